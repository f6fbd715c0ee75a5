-- A user's database that uses all that version 1.1.0 added, with the grants of its manual.
CREATE EXTENSION papecp CASCADE;
INSERT INTO papecp_depots VALUES ('rio', ST_Point(-43.378, -22.806, 4326), '06:00', '20:00');
INSERT INTO papecp_categories VALUES ('dry', 'tins', NULL), ('fish', NULL, '{cold}');
INSERT INTO papecp_compatibility VALUES ('dry', 'fish');
INSERT INTO papecp_vehicles VALUES
    ('van', 100, NULL, 3, 4, 10, 1.5, 2, 20, '{cold}', 'rio', 30, '5 min', '9 h', 300, true, 0, 1, 0, 0, false),
    ('carrier', 200, NULL, NULL, 1, 0, 1, 0, 0, NULL, NULL, 40, NULL, NULL, NULL, false, 0, 0, 0, 0, true);
INSERT INTO papecp_rates VALUES ('van', 20, 60, 0, NULL), ('van', 'Infinity', 95, 0, 0.1);
INSERT INTO papecp_zone_rates VALUES ('carrier', 'west', 70, NULL);

-- From "windows" on, the columns have names that later versions know, and values that they refuse.
CREATE TABLE orders_today (
    order_id int, customer_id int, category text, quantity numeric, lon float8, lat float8, zone text,
    window_end time, windows text DEFAULT 'double glazed', ready_at text DEFAULT 'soon',
    pickup text DEFAULT 'no', pickup_volume int DEFAULT -1, place text DEFAULT 'first',
    day text DEFAULT 'Monday', shift text DEFAULT 'night', duty text DEFAULT 'paid', trip int DEFAULT -1);
INSERT INTO orders_today VALUES
    (1, 1, 'fish', 90, -43.182, -22.971, 'south', '10:00'), (2, 2, 'dry', 70, -43.233, -22.925, 'south', NULL),
    (3, 3, 'dry', 150, -43.561, -22.903, 'west', NULL), (4, 4, 'dry', 999, -43.2, -22.9, 'south', NULL);
CREATE TABLE roads AS SELECT 'rio' AS origin, '1' AS destination, interval '50 min' AS duration;
CREATE VIEW timetable AS SELECT * FROM papecp_schedule('orders_today', options => '{"travel": "roads"}');
CREATE VIEW one_each AS SELECT *, order_id AS route_id FROM orders_today WHERE order_id < 4;

CREATE ROLE timekeeper LOGIN;
GRANT SELECT ON orders_today, roads, timetable, one_each TO timekeeper;
GRANT SELECT ON papecp_depots, papecp_vehicles, papecp_rates, papecp_zone_rates, papecp_categories,
                papecp_compatibility TO timekeeper;
GRANT SELECT, INSERT ON papecp_plans, papecp_plan_routes, papecp_plan_orders, papecp_plan_depots,
                        papecp_plan_stops TO timekeeper;
GRANT DELETE, UPDATE (label, plan_date) ON papecp_plans TO timekeeper;

CREATE ROLE accountant LOGIN;
GRANT SELECT ON papecp_plans, papecp_plan_routes, papecp_plan_orders, papecp_plan_depots,
                papecp_plan_stops TO accountant;
INSERT INTO papecp_plan_readers VALUES ('accountant', 'timekeeper');

CREATE ROLE fleet_manager LOGIN;
GRANT ALL ON papecp_depots, papecp_vehicles, papecp_rates, papecp_zone_rates TO fleet_manager;

SET ROLE timekeeper;
SELECT papecp_plan('orders_today', options => '{"travel": "roads"}', label => 'before');
RESET ROLE;

-- Each table and view gets a copy, a history that holds its row type, and a function that returns it.
SELECT format('CREATE TABLE copy_of_%1$s AS TABLE %1$s', relname),
       format('CREATE TABLE history_of_%1$s AS SELECT r FROM %1$s r', relname),
       format('CREATE FUNCTION all_%1$s() RETURNS SETOF %1$s BEGIN ATOMIC SELECT * FROM %1$s; END', relname)
FROM pg_class WHERE relname LIKE 'papecp\_%' AND relkind IN ('r', 'v') \gexec
CREATE TABLE kept_visits AS SELECT v FROM papecp_schedule('orders_today') v;

-- A dump names each function whose rights were changed.
SELECT format('GRANT EXECUTE ON FUNCTION %s TO timekeeper', oid::regprocedure)
FROM pg_proc WHERE proname ~ '^_?papecp_' \gexec
