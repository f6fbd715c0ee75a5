-- A first use, on a day with one cheapest plan.  Either direction round a tour is as short as the
-- other, so stop_seq is not shown.
BEGIN;
SELECT papecp_version();
SELECT papecp_load_default_categories();
INSERT INTO papecp_depots (depot_id, geom) VALUES ('rio', ST_Point(-43.378, -22.806, 4326));
INSERT INTO papecp_vehicles (vehicle, capacity) VALUES ('van', 180);

CREATE TABLE customers (customer_id integer PRIMARY KEY, lon numeric, lat numeric);
INSERT INTO customers VALUES (1, -43.18, -22.97), (2, -43.23, -22.92), (3, -43.56, -22.90);
CREATE TABLE orders_today (order_id integer PRIMARY KEY, customer_id integer REFERENCES customers,
                           brand text, category text, quantity numeric);
INSERT INTO orders_today VALUES (1, 1, 'Sol', 'C2', 100), (2, 2, 'Sol', 'C4', 80),
                                (3, 2, 'Lua', 'C1', 20), (4, 3, 'Lua', 'C2', 50);

SELECT route_id, order_id, customer_id, category, quantity, distance, azimuth, depot_id, vehicle
FROM papecp_solve('orders_today', 60) ORDER BY order_id;

SELECT order_id, freight_share, route_freight, route_length, ST_AsEWKT(geom), unassigned
FROM papecp_solve('orders_today', 60) ORDER BY order_id;

SELECT o.brand, sum(r.freight_share)
FROM papecp_solve('orders_today', 60) r JOIN orders_today o USING (order_id)
GROUP BY o.brand ORDER BY o.brand;

SELECT route_id, orders, stops, quantity, utilization, categories, angle, max_distance, freight,
       ST_NPoints(geom), violations
FROM papecp_routes('orders_today', 60);

SELECT order_id, route_freight
FROM papecp_solve_query($$SELECT * FROM orders_today WHERE brand = 'Lua'$$);

SELECT papecp_plan('orders_today', 60, label => 'morning') > 0 AS saved;
SELECT label, source, orders, routes, freight, lower_bound, gap, warnings FROM papecp_plans;
ROLLBACK;
