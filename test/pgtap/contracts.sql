-- Vehicles, rates, volume and contract distances.
BEGIN;
SELECT plan(39);
\ir solve_setup.psql

CREATE FUNCTION at_distances(VARIADIC distances numeric[]) RETURNS text LANGUAGE sql
RETURN format('SELECT id, 1 AS quantity, polar(d, 0) AS geom FROM unnest(%L::numeric[]) WITH ORDINALITY o (d, id)',
              distances);

UPDATE papecp_vehicles SET fixed_cost = 80.10, cost_per_km = 2.35, cost_per_stop = 7.05;
SELECT is(freight(at_distances(10.1, 5, 5)), 80.10 + 2.35 * 10.1 + 2 * 7.05, 'freight follows the formula');
SELECT is(freight(at_distances(10.1), capacity => 5), 10.1, 'the capacity argument replaces the contract');
UPDATE papecp_vehicles SET minimum_freight = 150;
SELECT is(freight(at_distances(10.1)), 150.0, 'the minimum applies');
UPDATE papecp_vehicles SET fixed_cost = NULL, cost_per_km = NULL, cost_per_stop = NULL, minimum_freight = NULL;
SELECT is(freight(at_distances(10.1)), 10.1, 'a null price is the default');

INSERT INTO papecp_rates VALUES ('van', 50.1000009, 300), ('van', 10.3, 100), ('van', 10.3000001, 200);
SELECT is(freight(at_distances(distance)), price, format('%s km pays %s', distance, price))
FROM (VALUES (0, 100.0), (10.3, 100), (10.300001, 300), (50.1, 300)) AS bands (distance, price);
SELECT is(solved(at_distances(5, 50.100001)), '1 | 2 no_rate', 'beyond the last band there is no rate');
INSERT INTO papecp_rates VALUES ('van', 'Infinity', 900);
SELECT is(freight(at_distances(1e6)), 900.0, 'unless the band is open');

CREATE TABLE customers (id int PRIMARY KEY, geom geometry, contract_distance numeric);
INSERT INTO customers VALUES (1, polar(5, 0), 12), (2, polar(5, 90), NULL), (3, polar(5, 180), -1);
CREATE TABLE day (id int, customer_id int REFERENCES customers, quantity int);
INSERT INTO day VALUES (1, 1, 1), (2, 2, 1), (3, 3, 1);
CREATE VIEW billed AS
SELECT string_agg(coalesce(unassigned, concat_ws('/', distance, route_freight, route_length)), ' ' ORDER BY order_id)
FROM papecp_solve('day');
SELECT is((TABLE billed), '12/300/10 5/100/10 invalid_location',
          'a contract distance is billed, and the tour stays as the crow flies');
ALTER TABLE day ADD geom geometry DEFAULT polar(4, 0);
UPDATE day SET geom = polar(4, 90) WHERE id = 2;
SELECT is((TABLE billed), '12/300/8 4/100/8 invalid_location', 'also where the orders have the location');
ALTER TABLE day DROP geom, ADD contract_distance real;
UPDATE day SET contract_distance = 10.3 WHERE id > 1;
SELECT is((TABLE billed), '12/300/10 10.3/100/10 10.3/100/10', 'an order''s own comes first');

TRUNCATE papecp_vehicles CASCADE;
INSERT INTO papecp_vehicles (vehicle, capacity, volume, max_stops, fixed_cost, cost_per_km)
VALUES ('van', 10, 0.3, 2, 100, 0), ('truck', 30, NULL, NULL, 250, 0);
CREATE FUNCTION fleet_for(tuples text) RETURNS text LANGUAGE sql
RETURN (SELECT string_agg(used, ' ' ORDER BY used)
        FROM (SELECT DISTINCT route_id, coalesce(vehicle, unassigned)
              FROM papecp_solve_query(listed('id, quantity, volume, geom', tuples))) AS routes (id, used));
SELECT is(fleet_for(tuples), expected, name)
FROM (VALUES
    ('volumes add exactly', '(1, 1, 0.1, polar(5, 0)), (2, 1, 0.2, polar(6, 0))', 'van'),
    ('volume binds', '(1, 1, 0.11, polar(5, 0)), (2, 1, 0.2, polar(6, 0))', 'van van'),
    ('a vehicle without a volume limit takes any', '(1, 1, 1e99, polar(5, 0))', 'truck'),
    ('the stop limit binds', '(1, 1, 0, polar(5, 0)), (2, 1, 0, polar(6, 0)), (3, 1, 0, polar(7, 0))', 'van van'),
    ('one truck beats three vans', '(1, 9, 0, polar(5, 0)), (2, 9, 0, polar(6, 0)), (3, 9, 0, polar(7, 0))', 'truck'),
    ('no vehicle holds it', '(1, 31, 0, polar(5, 0))', 'over_capacity'),
    ('a volume is needed', '(1, 1, NULL, polar(5, 0)), (2, 1, -1, polar(5, 0))', 'invalid_quantity')
) AS cases (name, tuples, expected);

CREATE TABLE bulky AS SELECT 1 AS id, 2 AS quantity, 0.15 AS volume, polar(5, 0) AS geom;
SELECT results_eq($$SELECT vehicle, quantity, volume, utilization FROM papecp_routes('bulky')$$,
                  $$VALUES ('van', 2.0, 0.15, 0.5)$$, 'utilization is that of the fuller limit');

UPDATE papecp_vehicles SET volume = NULL, available = (vehicle = 'van')::int;
SELECT is(solved(listed('id, quantity, volume, geom', '(1, 6, NULL::int, polar(5, 0)), (2, 7, 1, polar(90, 0))')),
          '1 no_vehicle | 2', 'a small fleet serves the most quantity, and needs no volume without a limit');
SELECT throws_ok($$SELECT * FROM papecp_solve('bulky', method => 'mspt')$$, '0A000');

SELECT throws_ok(format('UPDATE papecp_vehicles SET %s', nonsense), '23514', NULL, nonsense || ' is refused')
FROM unnest(ARRAY['capacity = 0', $$capacity = 'NaN'$$, 'volume = 0', 'max_stops = 0', 'available = -1',
                  'fixed_cost = -1', $$cost_per_km = 'Infinity'$$, $$cost_per_stop = 'NaN'$$,
                  'minimum_freight = -0.01']) nonsense;
SELECT throws_ok($$INSERT INTO papecp_rates VALUES ('van', 10, -1)$$, '23514');
SELECT throws_ok($$INSERT INTO papecp_rates VALUES ('van', 'NaN', 1)$$, '23514');
SELECT throws_ok($$INSERT INTO papecp_rates VALUES ('bike', 10, 1)$$, '23503');

ALTER TABLE papecp_vehicles DROP CONSTRAINT papecp_vehicles_fixed_cost_check, ALTER capacity TYPE integer;
SELECT is(planned('bulky'), '1', 'a set-up column of another number type is read as well');
UPDATE papecp_vehicles SET fixed_cost = -1 WHERE vehicle = 'van';
SELECT throws_like($$SELECT planned('bulky')$$, 'fixed_cost of vehicle "van" must be from 0 to %, not -1');
UPDATE papecp_vehicles SET fixed_cost = 0;
INSERT INTO papecp_vehicles (vehicle, capacity) SELECT n, n FROM generate_series(1, 62) n;
SELECT is(planned('bulky'), '1', '64 types of vehicle are taken');
INSERT INTO papecp_vehicles (vehicle, capacity) VALUES ('one more', 1);
SELECT throws_ok($$SELECT planned('bulky')$$, '54000');

SELECT * FROM finish();
ROLLBACK;
