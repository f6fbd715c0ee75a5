-- Each violation, on a route that is named after it.
BEGIN;
SELECT papecp_load_default_categories();
INSERT INTO papecp_depots VALUES ('main', ST_Point(0, 0));
INSERT INTO papecp_vehicles (vehicle, capacity, volume, max_stops, available)
VALUES ('van', 100, 5, 2, NULL), ('truck', 100, 5, 2, 1);
INSERT INTO papecp_rates VALUES ('van', 50, 300), ('truck', 50, 500);

CREATE TABLE driven (
    id integer GENERATED ALWAYS AS IDENTITY, route_id text, customer_id integer, category text DEFAULT 'C2',
    quantity numeric DEFAULT 1, volume numeric DEFAULT 0, locked_route text, vehicle text, depot_id text,
    geom geometry DEFAULT ST_Point(0, 10));
INSERT INTO driven (route_id, quantity) VALUES ('valid', 100), ('capacity', 50), ('capacity', 50.01);
INSERT INTO driven (route_id, volume) VALUES ('volume', 5.5);
INSERT INTO driven (route_id, customer_id) VALUES ('stops', 1), ('stops', 2), ('stops', 3);
INSERT INTO driven (route_id, geom)
VALUES ('rate', ST_Point(0, 51)), ('angle', ST_Point(-10, 10)), ('angle', ST_Point(10, 10));
INSERT INTO driven (route_id, category) VALUES ('categories', 'C1'), ('categories', 'C2');
INSERT INTO driven (route_id, locked_route)
VALUES ('two locks', 'a'), ('two locks', 'b'), ('lock 1', 'c'), ('lock 2', 'c');
INSERT INTO driven (route_id, customer_id, quantity)
VALUES ('customer 1', 4, 10), ('customer 2', 4, 10), ('too much 1', 5, 60), ('too much 2', 5, 60);
INSERT INTO driven (route_id, vehicle)
VALUES ('fleet 1', 'truck'), ('fleet 2', 'truck'), ('no such type', 'bike'),
       ('two types', 'van'), ('two types', 'truck');
INSERT INTO driven (route_id, category, quantity, geom)
VALUES ('bad rows', 'C1', 1, ST_Point(0, 5)), ('bad rows', 'toys', NULL, ST_Point(0, 20)),
       ('bad rows', 'C1', 7, NULL), ('all bad', 'C1', 1, NULL);
INSERT INTO driven (route_id, depot_id) VALUES ('elsewhere', 'west');
INSERT INTO driven (route_id) SELECT NULL FROM generate_series(1, 7);

SELECT route_key, vehicle, orders, quantity, max_distance, freight, violation
FROM papecp_audit('driven') LEFT JOIN LATERAL unnest(violations) violation ON true
ORDER BY route_key COLLATE "C", violation COLLATE "C";

-- The orders with no route come last.
SELECT route_id, route_key, order_keys FROM papecp_audit('driven') WHERE route_key IS NULL;
ROLLBACK;
