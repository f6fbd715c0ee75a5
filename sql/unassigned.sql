-- Every reason for an order to have no route, and what the caller is told.
BEGIN;
SELECT papecp_load_default_categories();
INSERT INTO papecp_depots VALUES ('main', ST_Point(0, 0, 4326));
INSERT INTO papecp_vehicles (vehicle, capacity, available) VALUES ('van', 100, 1);
INSERT INTO papecp_rates VALUES ('van', 50, 300);

CREATE TABLE customers (id text, lon float8, lat float8);
INSERT INTO customers VALUES ('near', 0, 0.1), ('beside', 0, 0.2), ('far', 0, 1), ('abroad', 0, 50),
                             ('unmapped', NULL, NULL), ('off the map', 0, 91);
CREATE TABLE day (id integer, customer_id text, depot_id text, category text, quantity numeric);
INSERT INTO day VALUES
    (1, 'stranger', 'main', 'C1', 1), (2, 'unmapped', 'main', 'C1', 1),
    (3, 'off the map', 'main', 'C1', 1), (4, 'abroad', 'main', 'C1', 1),
    (5, 'near', 'main', 'C1', 'NaN'), (6, 'near', 'main', 'C2', 101),
    (7, 'near', 'main', 'toys', 1), (8, 'near', 'west', 'C1', 1), (9, 'far', 'main', 'C1', 1),
    (10, 'near', 'main', 'C1', 60), (11, 'beside', 'main', 'C1', 70), (12, NULL, 'main', 'C1', -1);

SELECT route_id, order_id, category, quantity, distance, depot_id, freight_share,
       ST_AsText(geom), unassigned
FROM papecp_solve('day');

SELECT papecp_plan('day') > 0 AS saved;
SELECT orders, unassigned, warnings FROM papecp_plans;

\set ON_ERROR_ROLLBACK on
DELETE FROM day WHERE id NOT IN (6, 11);
SELECT count(*) FROM papecp_solve('day', options => '{"strict": true}');

-- Dividing a customer's orders gets a notice.
SELECT count(DISTINCT route_id)
FROM papecp_solve_query($$SELECT id, 'near' AS customer_id, 60 AS quantity FROM generate_series(1, 2) id$$,
                        capacity => 100);

-- Degrees without an SRID get a warning, and a plane does not.
SELECT distance
FROM papecp_solve_query('SELECT 1 AS id, 1 AS quantity, ST_Point(-43.1, -22.5)', depot => ST_Point(-43.4, -22.9));
SELECT distance
FROM papecp_solve_query('SELECT 1 AS id, 1 AS quantity, ST_Point(3, 4)', depot => ST_Point(0, 0));
ROLLBACK;
