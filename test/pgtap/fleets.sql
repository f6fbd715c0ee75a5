-- Mixed and limited fleets: who gets which vehicle, who is served, and what the caller is told.
BEGIN;
SELECT plan(24);
\ir day_setup.psql

CREATE VIEW totals AS
SELECT count(*) - count(route_id) AS left_behind, sum(freight_share) AS freight, max(lower_bound) AS bound
FROM deliveries();

CALL start_afresh();
INSERT INTO papecp_vehicles (vehicle, capacity, minimum_freight)
VALUES ('a lorry', 9000, 70), ('moped', 40, 70), ('pickup', 700, 70);
INSERT INTO day (id, quantity, geom, route_id) VALUES (1, 41, polar(5, 0), 'a'), (2, 3, polar(5, 180), 'b');
SELECT is(array_agg(vehicle ORDER BY quantity), '{moped,pickup}', 'among equal prices, the smallest vehicle') FROM routes();
SELECT is(array_agg(vehicle ORDER BY quantity), '{moped,pickup}', 'in the audit too') FROM audited();

CALL start_afresh();
INSERT INTO papecp_vehicles (vehicle, capacity, available, fixed_cost, cost_per_km)
VALUES ('ours', 100, 1, 0, 0), ('theirs', 100, NULL, 50, 2);
INSERT INTO day (id, geom, locked_route, route_id)
SELECT id, polar(id * 3, 180 * (id > 9)::int), id > 9, id > 9 FROM generate_series(1, 16) id;
SELECT results_eq('TABLE totals', 'VALUES (0::bigint, 104.0, 104.0)', 'the free truck takes the farther lock');
SELECT is(sum(freight), 104.0, 'as the audit finds') FROM audited();
UPDATE day SET locked_vehicle = 'ours' WHERE id = 1;
SELECT results_eq('TABLE totals', 'VALUES (0::bigint, 146.0, 146.0)', 'unless the nearer one is loaded on it');
SELECT is(sum(freight), 146.0, 'which the audit knows too') FROM audited();
UPDATE day SET locked_vehicle = 'ours';
SELECT throws_like('TABLE totals', 'no vehicle is left for lock%', 'two locks cannot stay on one truck');

-- 300 in all, of which the two free trucks hold 200.
DELETE FROM day;
UPDATE papecp_vehicles SET available = 2 WHERE vehicle = 'ours';
INSERT INTO day (id, quantity, geom)
SELECT id, 5, polar(10 + 20 * draw('r', id), 150 * draw('a', id)) FROM generate_series(1, 60) id;
SELECT cmp_ok(bound, '>=', 70.0, 'free trucks do not bring the bound to zero') FROM totals;

CALL start_afresh();
INSERT INTO papecp_vehicles (vehicle, capacity, available, fixed_cost) VALUES ('big', 400, 1, 500), ('small', 100, NULL, 30);
INSERT INTO day (id, customer_id, quantity, geom) VALUES (1, 7, 70, polar(20, 0)), (2, 7, 80, polar(20, 0));
SELECT results_eq('SELECT freight, warnings FROM saved()',
                  $$VALUES (520.0, ARRAY['option "together" raises the freight: the orders of customer "7" would cost less on separate vehicles'])$$,
                  'a customer''s orders stay together, with a notice where that is dear');
SELECT results_eq($$SELECT freight, warnings FROM saved('{"together": false}')$$, $$VALUES (100.0, '{}'::text[])$$,
                  'and part if they may');
UPDATE day SET route_id = id;
SELECT is(count(*), 2::bigint, 'the audit faults the parting') FROM audited() WHERE violations[1] LIKE 'split_customer:%';
SELECT is_empty($$SELECT * FROM audited('{"together": false}') WHERE violations <> '{}'$$, 'unless it is allowed');

UPDATE day SET locked_route = 'loaded' WHERE id = 1;
SELECT results_eq('TABLE totals', 'VALUES (0::bigint, 100.0, 100.0)', 'a late order moves no lock to a bigger vehicle');
INSERT INTO day (id, customer_id, quantity, geom, route_id) VALUES (3, 8, 390, polar(20, 180), 3);
SELECT is(riders(), '1 | 2 | 3', 'nor takes the only truck from an order that needs it');
UPDATE day SET locked_route = NULL;
SELECT is(riders(), '1 | 2 | 3', 'and no order stays behind to keep a customer''s together');
SELECT is_empty($$SELECT * FROM audited() WHERE violations <> '{}'$$, 'the audit accepts that, with the truck in use');

-- Three loads near the depot and three far from it, for three trucks.
CALL start_afresh();
INSERT INTO papecp_vehicles (vehicle, capacity, available) VALUES ('van', 100, 3);
INSERT INTO day (id, quantity, geom)
SELECT id, 10 * (1 + id % 4), polar(CASE WHEN id < 12 THEN 10 ELSE 90 END, id / 4 * 61) FROM generate_series(0, 23) id;
SELECT results_eq('SELECT freight, unassigned, warnings[2] FROM saved()',
                  $$VALUES (30.0, 12, 'It is proved that no plan serves more with this fleet. More means quantity, by priority, and not orders. 3 more vehicles would carry the rest: 3 "van". That takes a new plan for the whole day, and fewer may do.')$$,
                  'a short fleet serves the most as cheaply as it can, and says what it lacks');
UPDATE day SET priority = 1 WHERE id >= 20;
SELECT results_eq('SELECT sum(freight), sum(quantity) FROM routes()', 'VALUES (110.0, 300.0)', 'priority comes before freight');

-- Ten loads of 97 to 100, each within 20 degrees, for ten trucks.
DELETE FROM day;
UPDATE papecp_vehicles SET available = 10;
INSERT INTO day (id, quantity, geom)
SELECT id, floor(100 * weight / sum(weight) OVER (PARTITION BY id / 7)),
       polar(20 + 20 * draw('r', id), id / 7 * 14 + 20 * draw('a', id))
FROM generate_series(0, 69) id, draw('weight', id) weight;
SELECT is(count(route_id), 70::bigint, 'just enough trucks are enough') FROM papecp_solve('day', 20);

CALL start_afresh();
INSERT INTO papecp_depots VALUES ('east', ST_Point(50, 0));
INSERT INTO papecp_vehicles (vehicle, capacity, cost_per_km, features, depot_id)
VALUES ('dry', 100, 2, NULL, NULL), ('cold', 100, 3, '{cold}', 'main'), ('bargain', 100, 1, NULL, 'east');
INSERT INTO day (id, depot_id, geom, requires)
VALUES (1, 'main', polar(10, 0), '{cold}'), (2, 'main', polar(10, 180), NULL), (3, 'east', ST_Point(50, 9), NULL),
       (4, 'east', ST_Point(50, 9), '{cold}');
SELECT is(array_agg(coalesce(vehicle, unassigned) ORDER BY order_id), '{cold,dry,bargain,no_feature}',
          'features and depots decide the vehicle, by ' || method)
FROM unnest('{auto,mspt,ccp}'::text[]) method, papecp_solve('day', method => method) GROUP BY method;

DELETE FROM day;
INSERT INTO day (id, geom, locked_route) VALUES (1, polar(10, 0), 'gone'), (2, polar(9, 0), NULL);
SELECT is(riders(), '1 2', 'a free order may join a lock');
UPDATE day SET lock_closed = true WHERE id = 1;
SELECT is(riders(), '1 | 2', 'but not a closed one');

SELECT * FROM finish();
ROLLBACK;
