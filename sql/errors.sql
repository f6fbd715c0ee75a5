-- The wording of the errors.  test/pgtap has their SQLSTATEs and more cases of each.
\set ON_ERROR_ROLLBACK on
BEGIN;
CREATE TABLE day (order_id integer, quantity numeric, geom geometry);
INSERT INTO day VALUES (1, 60, ST_Point(0, 10)), (2, 60, ST_Point(20, 0));

-- Set-up
SELECT * FROM papecp_solve('day');
INSERT INTO papecp_depots VALUES ('main', 'POINT EMPTY');
SELECT * FROM papecp_solve('day');
INSERT INTO papecp_vehicles (vehicle, capacity, volume) VALUES ('van', 100, 5);
SELECT * FROM papecp_solve('day');
UPDATE papecp_vehicles SET volume = NULL;
SELECT * FROM papecp_solve('day');
UPDATE papecp_depots SET geom = ST_Point(0, 0);
SELECT * FROM papecp_solve_query($$SELECT *, 'C1' AS category FROM day$$);
INSERT INTO papecp_categories VALUES ('C1'), (E'\tC1');
SELECT * FROM papecp_solve_query($$SELECT *, 'C1' AS category FROM day$$);
DELETE FROM papecp_categories;
INSERT INTO papecp_rates VALUES ('van', 10, 300), ('van', 30, 250);
SELECT * FROM papecp_solve('day');
DELETE FROM papecp_rates;
INSERT INTO papecp_vehicles (vehicle, capacity) VALUES ('ship', 1e30);
SELECT * FROM papecp_solve_query('SELECT order_id, 1e29 AS quantity, geom FROM day');
DELETE FROM papecp_vehicles WHERE vehicle = 'ship';

-- Arguments
SELECT * FROM papecp_solve('day', 400);
SELECT * FROM papecp_solve('day', capacity => 0);
SELECT * FROM papecp_solve('day', method => 'fast');
SELECT * FROM papecp_solve('day', time_limit => '-1 s');
SELECT * FROM papecp_solve('day', options => '{"efort": 2}');
SELECT * FROM papecp_solve('day', options => '{"effort": -1}');
SELECT * FROM papecp_solve('day', options => '{"columns": {"weight_kg": "quantity"}}');
SELECT * FROM papecp_solve_query('DELETE FROM day');
SET LOCAL papecp.max_orders = 1;
SELECT * FROM papecp_solve('day');
RESET papecp.max_orders;

-- Columns and ids
SELECT * FROM papecp_solve_query('SELECT quantity, geom FROM day');
SELECT * FROM papecp_solve_query('SELECT order_id, geom FROM day');
SELECT * FROM papecp_solve_query('SELECT order_id, quantity, 1 AS customer_id FROM day');
SELECT * FROM papecp_solve_query('SELECT order_id, quantity, geom AS shop, geom AS store FROM day');
SELECT * FROM papecp_solve_query('SELECT order_id, quantity::text AS "Quantity", geom FROM day');
SELECT * FROM papecp_solve_query('SELECT 7 AS order_id, quantity, geom FROM day');
SELECT * FROM papecp_solve_query('SELECT NULL AS order_id, quantity, geom FROM day');
SELECT * FROM papecp_solve('day', depot => ST_Point(-43, -22, 4326));
CREATE TABLE customers AS SELECT 7 AS id, geom FROM day;
SELECT * FROM papecp_solve_query($$SELECT order_id, quantity, '007' AS customer_id FROM day$$);
SELECT * FROM papecp_solve_query('SELECT order_id, quantity, 7 AS customer_id FROM day');

-- Locks and fleets
SELECT * FROM papecp_solve_query($$SELECT *, 'truck 1' AS locked_route FROM day$$);
UPDATE papecp_vehicles SET available = 0;
SELECT * FROM papecp_solve_query('SELECT *, order_id AS locked_route FROM day WHERE order_id = 2');
SELECT * FROM papecp_solve('day', method => 'mspt');
INSERT INTO papecp_depots VALUES ('north', ST_Point(0, 50));
SELECT * FROM papecp_solve('day');
SELECT * FROM papecp_solve_query(
    $$SELECT *, 1 AS locked_route, (ARRAY['main', 'north'])[order_id] AS depot_id FROM day$$);
DELETE FROM papecp_depots WHERE depot_id = 'north';
UPDATE papecp_vehicles SET available = NULL;
CREATE VIEW loaded AS SELECT *, 1 AS locked_route, 'lorry' AS truck FROM day;
SELECT * FROM papecp_solve('loaded', options => '{"columns": {"locked_vehicle": "truck"}}');
SELECT * FROM papecp_solve('day', options => '{"previous": 404}');

-- Tariffs
INSERT INTO papecp_rates VALUES ('van', 10, 300, 5, NULL), ('van', 30, 320, 0, NULL);
SELECT * FROM papecp_solve('day');
UPDATE papecp_rates SET price_per_km = 0, price_per_quantity = 30 / up_to_km::integer;
SELECT * FROM papecp_solve('day');
DELETE FROM papecp_rates;
UPDATE papecp_vehicles SET fixed_cost = 500;
SELECT count(*) FROM papecp_solve('day');
UPDATE papecp_vehicles SET fixed_cost = 0, by_zone = true;
SELECT * FROM papecp_solve('day');
UPDATE papecp_vehicles SET by_zone = false;

-- The clock
CREATE VIEW timed AS SELECT *, order_id AS customer_id, 540 AS window_end FROM day;
CREATE TABLE roads AS SELECT 'main' AS origin, 1 AS destination, interval '-1 h' AS duration;
SELECT count(*) FROM papecp_solve('timed');
SELECT * FROM papecp_solve('timed', options => '{"travel": "roads"}');
UPDATE papecp_vehicles SET speed = 40;
SELECT * FROM papecp_solve('timed');
SELECT * FROM papecp_solve('timed', options => '{"travel": "roads", "columns": {"window_end": null}}');
UPDATE papecp_depots SET depot_id = '2';
UPDATE roads SET origin = '2';
SELECT * FROM papecp_solve('timed', options => '{"travel": "roads", "columns": {"window_end": null}}');
ROLLBACK;
