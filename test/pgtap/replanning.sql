-- The `previous` option: what stays, how routes are numbered, and what the caller is told.
BEGIN;
SELECT plan(21);
\ir day_setup.psql

CREATE FUNCTION replanned(previous bigint, options jsonb DEFAULT '{}') RETURNS papecp_plans LANGUAGE sql
RETURN saved(options || jsonb_build_object('previous', previous));

-- Each route's number and orders: '1: 4 5 | 3: 6'.
CREATE FUNCTION numbers(plan papecp_plans) RETURNS text LANGUAGE plpgsql AS $$
BEGIN
    RETURN (SELECT string_agg(route_id || ': ' || keys, ' | ' ORDER BY route_id)
            FROM (SELECT route_id, string_agg(order_key, ' ' ORDER BY order_id)
                  FROM papecp_plan_orders WHERE plan_id = plan.plan_id GROUP BY route_id) AS routes (route_id, keys));
END $$;

INSERT INTO day (id, quantity, geom)
VALUES (1, 60, polar(10, 10)), (2, 30, polar(12, 20)), (3, 60, polar(10, 130)), (4, 60, polar(10, 250));
SELECT plan_id AS first FROM saved() \gset

SELECT is(warnings, ARRAY[format('plan %s was repaired: 0 of its 4 orders changed route', :first)],
          'with nothing new, nothing moves') FROM replanned(:first);
DELETE FROM day WHERE id = 3;
SELECT is(numbers(replanned(:first)), '1: 1 2 | 3: 4', 'a cancelled route leaves a gap');
INSERT INTO day (id, quantity, geom) VALUES (5, 90, polar(10, 0));
SELECT is(numbers(replanned(:first)), '1: 1 2 | 3: 4 | 4: 5', 'which a new route does not fill');
SELECT is(array_agg(route_id), '{1,3,4}', 'rows come by their numbers') FROM routes(jsonb_build_object('previous', :first));
UPDATE day SET quantity = 50 WHERE id = 2;
SELECT matches(warnings[1], 'repaired: 1 of its 3 orders changed route', 'an overloaded route sheds one order')
FROM replanned(:first);
SELECT throws_ok(format($$SELECT * FROM papecp_solve('day', method => 'mspt', options => '{"previous": %s}')$$, :first),
                 '0A000', 'method "mspt" cannot obey the "previous" option');

-- Routes 1 and 2 are worth merging once their orders shrink.  Route 3 has left.
DELETE FROM day;
INSERT INTO day (id, quantity, geom)
VALUES (1, 60, polar(10, 10)), (2, 60, polar(10, 20)), (3, 60, polar(10, 130)), (4, 60, polar(10, 250));
SELECT plan_id AS second FROM saved() \gset
UPDATE day SET quantity = 40;
UPDATE day SET locked_route = 'gone', lock_closed = true WHERE id = 3;
SELECT is(numbers(replanned(:second, '{"min_saving": 0.5}')), '1: 1 | 2: 2 | 3: 3 | 4: 4', 'a small saving moves nothing');
SELECT is(freight, 30.0, 'a large one is taken') FROM replanned(:second);

INSERT INTO papecp_depots VALUES ('east', ST_Point(50, 0));
INSERT INTO day (id, depot_id, geom) VALUES (5, 'east', ST_Point(50, 5));
SELECT is(numbers(replanned(:second, '{"min_saving": 0.5}')), '1: 1 | 2: 2 | 3: 3 | 4: 4 | 5: 5',
          'a new depot''s routes take no number from the others');

CALL start_afresh();
INSERT INTO papecp_vehicles (vehicle, capacity, available, cost_per_km) VALUES ('ours', 100, 7, 1.0), ('theirs', 100, NULL, 2);
INSERT INTO day (id, customer_id, quantity, geom)
SELECT id, id, 3 + floor(15 * draw('q', id)), polar(5 + 40 * draw('r', id), 360 * draw('a', id))
FROM generate_series(1, 80) id;
SELECT plan_id AS third, freight AS before FROM saved() \gset
INSERT INTO day (id, customer_id, quantity, geom)
SELECT 999, customer_id, 1, o.geom
FROM papecp_plan_orders o JOIN papecp_plan_routes r USING (plan_id, route_id)
WHERE plan_id = :third ORDER BY r.quantity, order_id LIMIT 1;
SELECT plan_id AS fourth, freight AS after FROM replanned(:third) \gset
PREPARE seats AS SELECT order_id, route_id, vehicle FROM papecp_plan_orders WHERE plan_id = $1 AND order_id <> 999;
SELECT bag_eq(format('EXECUTE seats(%s)', :fourth), format('EXECUTE seats(%s)', :third), 'one late kilo moves no other order');
SELECT is(:after, :before, 'and costs nothing');

UPDATE papecp_vehicles SET available = 6 WHERE vehicle = 'ours';
SELECT plan_id AS fifth FROM replanned(:fourth, '{"min_saving": 1}') \gset
SELECT results_eq(
    format($$SELECT count(route_id), count(DISTINCT route_id) FILTER (WHERE vehicle = 'ours')
             FROM papecp_plan_orders WHERE plan_id = %s$$, :fifth),
    'VALUES (81::bigint, 6::bigint)', 'a truck breaks down, and all is still served');
SELECT cmp_ok(count(*) FILTER (WHERE a.route_id <> b.route_id), '<=', 15::bigint, 'with few orders moved')
FROM papecp_plan_orders a JOIN papecp_plan_orders b USING (order_id) WHERE a.plan_id = :fourth AND b.plan_id = :fifth;

-- All orders move but those of route 1, which has left, so no repair comes near a fresh plan.
DELETE FROM day;
UPDATE papecp_vehicles SET available = NULL;
INSERT INTO day (id, quantity, geom)
SELECT id, 3 + floor(30 * draw('q', id)), polar(5 + 40 * draw('r', id), 360 * draw('a', id)) FROM generate_series(1, 150) id;
SELECT plan_id AS sixth, routes AS last_number FROM saved() \gset
UPDATE day SET locked_route = 'gone', lock_closed = true
FROM papecp_plan_orders o WHERE plan_id = :sixth AND o.route_id = 1 AND order_id = id;
UPDATE day SET geom = polar(5 + 40 * draw('new r', id), 360 * draw('new a', id)) WHERE locked_route IS NULL;
SELECT plan_id AS seventh, warnings[1] AS notice FROM replanned(:sixth, '{"min_saving": 0}') \gset
SELECT matches(:'notice'::text, '^a fresh plan was better than a repair of plan \d+: \d+ of its 150 orders changed route$',
               'the caller is told of a fresh plan');
SELECT is(route_id, 1, 'in which a lock keeps its number') FROM papecp_plan_routes WHERE plan_id = :seventh AND route_key = 'gone';
SELECT is_empty(
    format($$SELECT new.route_id FROM papecp_plan_orders new JOIN papecp_plan_orders old USING (order_id)
             WHERE new.plan_id = %s AND old.plan_id = %s GROUP BY 1
             HAVING new.route_id <= %s AND avg((new.route_id = old.route_id)::int) <= 0.5$$, :seventh, :sixth, :last_number),
    'and no old number passes to another route');
UPDATE day SET id = -id;
SELECT doesnt_match(warnings::text, 'changed route', 'nothing is said of moves where all orders are new')
FROM replanned(:sixth, '{"effort": 0.01}');

-- The manual's way to plan at 10:00, when route 1 has left at 06:30.
CALL start_afresh();
INSERT INTO papecp_vehicles (vehicle, capacity, speed) VALUES ('van', 100, 60);
INSERT INTO day (id, geom, window_start, window_end) VALUES (1, polar(30, 0), '07:00', '08:00'), (2, polar(20, 180), NULL, NULL);
SELECT plan_id AS eighth FROM saved() \gset
UPDATE day SET locked_route = 'gone', lock_closed = true WHERE id = 1;
UPDATE day SET window_start = greatest(window_start, '10:00' + ST_Distance(geom, ST_Point(0, 0)) / 60 * interval '1 hour')
WHERE lock_closed IS NOT TRUE;
SELECT is(array_agg(route_start ORDER BY route_id), '{06:30,10:00}', 'later windows keep a route from starting in the past')
FROM papecp_schedule('day', options => all_rules(jsonb_build_object('previous', :eighth)));

-- Orders 2 and 4 could share a call only at 11:00, when the van must be elsewhere for order 3.
DELETE FROM day;
INSERT INTO day (id, customer_id, quantity, geom, window_start, window_end)
VALUES (1, 1, 100, polar(10, 0), '06:00', '09:00'), (2, 1, 1, polar(10, 0), '08:00', '11:00'),
       (3, 2, 1, polar(20, 0), '11:00', '11:00'), (4, 1, 1, polar(10, 0), '11:00', '14:00');
SELECT plan_id AS ninth FROM saved() \gset
UPDATE day SET locked_route = 'loaded' WHERE id > 1;
SELECT is(order_keys, '{2,3,4}', 'a route that is locked keeps its separate calls at one customer')
FROM routes(jsonb_build_object('previous', :ninth)) WHERE route_key = 'loaded';

-- Order 2 went by parcel, and would ride for nothing beside the late order 3.
DELETE FROM day;
INSERT INTO day (id, geom, spot_freight) VALUES (1, polar(100, 0), NULL), (2, polar(20, 180), 0.5);
SELECT plan_id AS tenth FROM saved() \gset
INSERT INTO day (id, geom) VALUES (3, polar(21, 180));
SELECT is(riders(jsonb_build_object('previous', :tenth)), '1 | 2 spot | 3', 'a parcel stays a parcel');
SELECT is(riders(jsonb_build_object('previous', :tenth, 'min_saving', 0)), '1 | 2 3', 'unless the saving is worth a change');

SELECT * FROM finish();
ROLLBACK;
