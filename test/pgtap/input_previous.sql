-- Finding today's orders, depots and vehicles in a saved plan.
BEGIN;
SELECT plan(11);
\ir input_setup.psql
INSERT INTO papecp_vehicles (vehicle, capacity, cost_per_km) VALUES ('truck', 500, 3);

-- Locks make a plan that no search would, so that it shows whether a route was kept.
CREATE TABLE day (id numeric(4, 1), locked_route text, locked_vehicle text, geom geometry, quantity int DEFAULT 1,
                  depot_id text DEFAULT 'main');
INSERT INTO day VALUES (1, 'a', 'van', polar(10, 10)), (2, 'b', 'truck', polar(10, 20)), (3, 'c', 'van', polar(10, 30));
SELECT papecp_plan('day', options => '{"columns": {"locked_vehicle": "locked_vehicle"}}') AS morning \gset
UPDATE day SET locked_route = NULL;
SELECT jsonb_build_object('previous', :morning, 'min_saving', 1) AS keep \gset

CREATE FUNCTION seats(options jsonb, depot geometry DEFAULT NULL, capacity numeric DEFAULT NULL) RETURNS text
LANGUAGE sql
RETURN (SELECT string_agg(concat_ws(':', order_id, route_id, vehicle), ' ' ORDER BY order_id)
        FROM papecp_solve('day', depot => depot, capacity => capacity, options => options));

SELECT is(seats('{}'), '1:1:van 2:1:van 3:1:van', 'a fresh plan has one route');
SELECT is(seats(:'keep'), '1:1:van 2:2:truck 3:3:van', 'the saved routes are found by the orders'' keys');
SELECT is(seats(:'keep', depot => ST_Point(0, 0)), '1:1:van 2:2:truck 3:3:van', 'the depot argument stands for the depot');
SELECT is(seats(:'keep', capacity => 9), '1:1 2:2 3:3', 'and the capacity argument for any vehicle');

DELETE FROM day WHERE id = 3;
INSERT INTO day VALUES (4, NULL, NULL, polar(10, 200));
SELECT is(seats(:'keep'), '1:1:van 2:2:truck 4:4:van', 'a new route does not take the number of a cancelled one');
DELETE FROM day WHERE id = 4;
INSERT INTO papecp_depots VALUES ('east', ST_Point(1, 0));
UPDATE day SET depot_id = 'east' WHERE id = 2;
SELECT is(seats(:'keep'), '1:1:van 2:4:van', 'an order that changed depot is a new one');
UPDATE day SET depot_id = 'main';
DELETE FROM papecp_vehicles WHERE vehicle = 'truck';
SELECT is(carried_by('day', :'keep'), '1.0 van, 2.0 van', 'a type of vehicle may be gone');

UPDATE day SET id = id + 10;
SELECT is((told('day', :'keep'))[1], format('plan %s of option "previous" has none of these orders', :morning));
SELECT throws_ok($$SELECT seats('{"previous": 987654321}')$$, 'P0002', 'plan 987654321 of option "previous" does not exist');

CREATE ROLE stranger;
GRANT SELECT ON day, papecp_depots, papecp_vehicles, papecp_rates TO stranger;
SET ROLE stranger;
SELECT throws_ok(format('SELECT seats(%L)', :'keep'), '42501', NULL, 'the plan is read with the caller''s rights');
RESET ROLE;
GRANT SELECT ON papecp_plans, papecp_plan_orders TO stranger;
SET ROLE stranger;
SELECT throws_ok(format('SELECT seats(%L)', :'keep'), 'P0002', NULL, 'and under its policies');
RESET ROLE;

SELECT * FROM finish();
ROLLBACK;
