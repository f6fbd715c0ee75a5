-- Each violation of the rules on features, depots, zones, locks and the clock.
BEGIN;
INSERT INTO papecp_depots VALUES ('main', ST_Point(0, 0), '06:00', '12:00'), ('west', ST_Point(-99, 0), NULL, NULL);
INSERT INTO papecp_vehicles (vehicle, capacity, speed, max_duration, max_length, features, depot_id, by_zone)
VALUES ('van', 100, 60, '3 hours', 150, NULL, NULL, false), ('cold', 100, 60, NULL, NULL, '{cold}', 'west', false),
       ('carrier', 200, 60, NULL, NULL, NULL, NULL, true);
UPDATE papecp_vehicles SET cost_per_km = CASE WHEN NOT by_zone THEN 1.0 END;
INSERT INTO papecp_zone_rates VALUES ('carrier', 'north', 70);

CREATE TABLE driven (
    id integer GENERATED ALWAYS AS IDENTITY, route_id text, vehicle text DEFAULT 'van', stop_seq integer,
    depot_id text DEFAULT 'main', customer_id integer, quantity numeric DEFAULT 1, geom geometry DEFAULT ST_Point(0, 10),
    requires text, zone text, window_start time, window_end time, service_time interval,
    locked_route text, pin text, gone boolean, parcel numeric);
INSERT INTO driven (route_id, window_start, window_end) VALUES ('valid', '06:10', '06:10');
INSERT INTO driven (route_id, requires) VALUES ('feature', 'cold'), ('feature', 'cold'), ('feature', 'ramp');
INSERT INTO driven (route_id, vehicle) VALUES ('depot', 'cold');
INSERT INTO driven (route_id, vehicle, zone)
VALUES ('zone', 'carrier', 'north'), ('zone', 'carrier', 'south'), ('no zone', 'carrier', NULL);
INSERT INTO driven (route_id, stop_seq, geom, window_end)
VALUES ('late', 1, ST_Point(0, 30.001), '06:20'), ('late', 2, ST_Point(0, 20), '07:00'),
       ('late', 3, ST_Point(0, 10), '06:50');
INSERT INTO driven (route_id, window_start, window_end) VALUES ('closes', '11:55', NULL), ('bad window', '09:00', '08:00');
INSERT INTO driven (route_id, service_time) VALUES ('shift', '02:41');
INSERT INTO driven (route_id, geom) VALUES ('length', ST_Point(0, 75.5));
INSERT INTO driven (route_id, stop_seq, customer_id) VALUES ('back again', 1, 1), ('back again', 2, 2), ('back again', 3, 1);
INSERT INTO driven (route_id, locked_route, pin, gone)
VALUES ('pinned', 'a', 'carrier', NULL), ('closed', 'b', NULL, true), ('closed', NULL, NULL, NULL);
INSERT INTO driven (route_id, parcel) VALUES (NULL, 12.5), (NULL, 3), (NULL, NULL);

\set columns '"columns": {"locked_vehicle": "pin", "lock_closed": "gone", "spot_freight": "parcel"}'
\set options {:columns}
SELECT route_key, vehicle, freight, violation
FROM papecp_audit('driven', options => :'options') LEFT JOIN LATERAL unnest(violations) violation ON true
ORDER BY route_key COLLATE "C", violation COLLATE "C";

-- What the solving functions say of the same orders.
DELETE FROM driven WHERE route_id NOT IN ('valid', 'bad window');
CREATE TABLE roads AS SELECT 'main' AS origin, '9' AS destination, interval '5 min' AS duration;
UPDATE driven SET customer_id = 9;
\set options {:columns, '"travel": "roads"}'
SELECT orders, freight FROM papecp_routes('driven', options => :'options');
UPDATE driven SET geom = ST_Point(0, -10), customer_id = 8 WHERE parcel = 3;
\set options {:columns}
SELECT orders, freight FROM papecp_routes('driven', options => :'options');
SELECT count(arrival) FROM papecp_schedule('driven', capacity => 9);
ROLLBACK;
