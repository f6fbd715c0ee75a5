-- papecp_audit against papecp's own plans and against brute force.  sql/audit.sql has each violation.
BEGIN;
SELECT plan(9);
\ir solve_setup.psql

TRUNCATE papecp_vehicles CASCADE;
INSERT INTO papecp_vehicles (vehicle, capacity, volume, max_stops, available, cost_per_km, cost_per_stop)
VALUES ('van', 100, 9, 6, 4, 1.5, 4), ('truck', 250, 30, NULL, NULL, 5, 6);
CREATE TABLE day AS
SELECT id, customer AS customer_id, 'C' || (1 + id % 6) AS category, 1 + id % 40 AS quantity,
       id % 4 * 0.7 AS volume, CASE WHEN id IN (1, 31) THEN 'loaded' END AS locked_route,
       polar(5 + 40 * draw('r', customer), 360 * draw('a', customer)) AS geom
FROM generate_series(1, 90) id, LATERAL (SELECT id % 30) AS c (customer);
CREATE TABLE driven AS
SELECT day.*, route_id, stop_seq, vehicle
FROM day JOIN papecp_solve('day', options => '{"effort": 0.05}') ON order_id = id;
CREATE TABLE routes AS SELECT * FROM papecp_routes('day', options => '{"effort": 0.05}');

SELECT results_eq(
    $$SELECT route_id, vehicle, orders, stops, quantity, volume, utilization, categories, angle,
             max_distance, route_length, freight, geom, violations FROM papecp_audit('driven')$$,
    $$SELECT route_id, vehicle, orders, stops, quantity, volume, utilization, categories, angle,
             max_distance, route_length, freight, geom, '{}'::text[] FROM routes$$,
    'the audit of a plan repeats its routes, with no violation');
SELECT ok(sum(cardinality(violations)) = 0 AND sum(freight) <= (SELECT sum(freight) FROM routes),
          'without the vehicle column it finds a valid fleet that is no dearer')
FROM papecp_audit('driven', options => '{"columns": {"vehicle": null, "stop_seq": null}}');

UPDATE driven SET geom = NULL WHERE id % 7 = 0;
UPDATE driven SET route_id = NULL WHERE id % 11 = 0;
UPDATE driven SET quantity = -1, category = 'toys' WHERE id % 13 = 0;
SELECT bag_eq($$SELECT unnest(order_keys)::int FROM papecp_audit('driven')$$, 'SELECT id FROM day',
              'each order appears once, whatever is wrong with it');
SELECT throws_ok($$SELECT * FROM papecp_audit('driven', options => '{"strict": true}')$$, '22000');
SELECT throws_ok($$SELECT * FROM papecp_audit('day')$$, '42703');
DELETE FROM driven;
SELECT is_empty($$SELECT * FROM papecp_audit('driven')$$, 'no orders give no routes');

TRUNCATE papecp_vehicles CASCADE;
CREATE TABLE square (id int, route_id date, stop_seq int, quantity int, geom geometry);
INSERT INTO square VALUES (1, 'epoch', 1, 1, ST_Point(0, 30)), (2, 'epoch', 3, 1, ST_Point(40, 30)),
                          (3, 'epoch', 2, 1, ST_Point(40, 0));
SELECT is(route_length, 160::float8, 'the tour follows stop_seq') FROM papecp_audit('square', capacity => 9);
ALTER TABLE square DROP stop_seq;
SELECT is(route_length, 140::float8, 'and without it is a short one') FROM papecp_audit('square', capacity => 9);

-- Five routes and three types: does the audit find the cheapest fleet if there is one?
CREATE TABLE five (id int, route_id int, quantity int, geom geometry);
CREATE FUNCTION fleet_is_cheapest(seed int) RETURNS boolean LANGUAGE plpgsql AS $$
DECLARE
    cheapest numeric;
BEGIN
    DELETE FROM papecp_vehicles;
    INSERT INTO papecp_vehicles (vehicle, capacity, available, fixed_cost, cost_per_km)
    SELECT t, 10 * t, 1 + floor(3 * draw('available' || t, seed)), floor(200 * draw('fixed' || t, seed)),
           floor(9 * draw('km' || t, seed))
    FROM generate_series(1, 3) t;
    DELETE FROM five;
    INSERT INTO five
    SELECT r, r, ceil(30 * draw('quantity' || r, seed) ^ 2), ST_Point(0, ceil(50 * draw('distance' || r, seed)))
    FROM generate_series(1, 5) r;

    SELECT min(cost) INTO cheapest
    FROM (SELECT sum(cost)
          FROM (SELECT choice, sum(fixed_cost + cost_per_km * ST_Y(geom)::numeric),
                       count(*) <= available AND max(quantity) <= capacity
                FROM generate_series(0, 242) choice, five, papecp_vehicles
                WHERE vehicle::int = 1 + choice / (3 ^ (id - 1))::int % 3
                GROUP BY choice, vehicle) AS types (choice, cost, valid)
          GROUP BY choice HAVING bool_and(valid)) AS fleets (cost);

    RETURN (SELECT CASE WHEN cheapest IS NULL THEN sum(cardinality(violations)) > 0
                        ELSE sum(cardinality(violations)) = 0 AND sum(freight) = cheapest END
            FROM papecp_audit('five'));
END $$;
SELECT is_empty('SELECT seed FROM generate_series(1, 200) seed WHERE fleet_is_cheapest(seed) IS NOT TRUE',
                'the fleet is the cheapest of all 243, in 200 seeded cases');

SELECT * FROM finish();
ROLLBACK;
