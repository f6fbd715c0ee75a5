-- A user's database, with a row in each of the tables of version 1.0.0.
CREATE EXTENSION papecp CASCADE;
SELECT papecp_load_default_categories();
INSERT INTO papecp_depots VALUES ('rio', ST_Point(-43.378, -22.806, 4326));
INSERT INTO papecp_vehicles VALUES ('van', 180, NULL, 3, NULL, 10, 1.5, 2, 20),
                                   ('truck', 900, NULL, NULL, 1, 0, 1, 0, 0);
INSERT INTO papecp_rates VALUES ('truck', 20, 60), ('truck', 'Infinity', 95);

-- The last four columns have names that later versions know, and values that would change the plan.
CREATE TABLE orders_today (order_id int, category text, quantity numeric, lon float8, lat float8,
                           priority text DEFAULT 'urgent', zone text DEFAULT 'nowhere',
                           requires text DEFAULT 'cold', spot_freight numeric DEFAULT 1);
INSERT INTO orders_today VALUES
    (1, 'C2', 90, -43.182, -22.971), (2, 'C4', 70, -43.233, -22.925), (3, 'C1', 15, -43.280, -22.902),
    (4, 'C2', 60, -43.561, -22.903), (5, 'C6', 150, -43.190, -22.950), (6, 'C2', NULL, -43.2, -22.9);

CREATE VIEW today AS SELECT * FROM papecp_solve('orders_today', 60);
CREATE VIEW one_each AS SELECT *, order_id AS route_id FROM orders_today WHERE quantity > 0;
CREATE VIEW my_report AS SELECT * FROM papecp_freight_by_day;
CREATE VIEW my_map AS SELECT papecp_map(1);
CREATE TABLE kept_orders AS TABLE today WITH NO DATA;
CREATE TABLE kept_routes AS SELECT * FROM papecp_routes('orders_today') WITH NO DATA;

CREATE ROLE planner LOGIN;
GRANT SELECT ON orders_today, today, one_each TO planner;
GRANT INSERT ON kept_orders, kept_routes TO planner;
GRANT SELECT ON papecp_depots, papecp_vehicles, papecp_rates, papecp_categories,
                papecp_compatibility TO planner;
GRANT SELECT, INSERT ON papecp_plans, papecp_plan_routes, papecp_plan_orders,
                        papecp_plan_depots TO planner;
GRANT DELETE, UPDATE (label, plan_date) ON papecp_plans TO planner;

CREATE ROLE finance LOGIN;
GRANT SELECT ON papecp_plans, papecp_plan_routes, papecp_plan_orders, papecp_plan_depots TO finance;
INSERT INTO papecp_plan_readers VALUES ('finance', 'planner');

CREATE ROLE buyer LOGIN;
GRANT ALL ON papecp_depots, papecp_vehicles, papecp_rates TO buyer;

SET ROLE planner;
SELECT papecp_plan('orders_today', 60, label => 'before');
