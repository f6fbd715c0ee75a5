-- Speeds, hours, windows and service times: where they come from, and what is wrong with them.
BEGIN;
SELECT plan(33);
\ir input_setup.psql

SELECT is(solved('SELECT 1 AS id, 1 AS quantity, polar(5, 0), 8 AS window_start, 9 AS window_start'), '1',
          'without a speed, two window columns of one name are no fault');

CREATE TABLE customers (id text, geom geometry, window_start time, window_end time, service_time interval);
INSERT INTO customers VALUES ('ana', polar(60, 0), '09:00', '11:00', '20 min'), ('bia', polar(30, 180), NULL, NULL, NULL);
CREATE TABLE day (id int, customer_id text, window_start interval, window_end interval, service_time interval,
                  quantity int DEFAULT 1, locked_route int, route_id int);
CREATE VIEW untimed AS SELECT id, customer_id, quantity FROM day;
INSERT INTO day VALUES (1, 'ana', '12:00', '10:00');

SELECT is(carried_by('day'), '1 van', 'without a speed, windows are not read');
SELECT is(told('day'), ARRAY['column "window_start" of relation "day" is ignored, since no vehicle has a speed']);
SELECT is(told('untimed'),
          ARRAY['column "window_start" of relation "customers" is ignored, since no vehicle has a speed']);
SELECT is(told('day', '{"columns": {"window_start": null, "window_end": null}}'), '{}', 'unless they are waived');
UPDATE papecp_depots SET opens = '07:00';
CREATE VIEW plain AS SELECT 1 AS id, 1 AS quantity, polar(9, 0);
SELECT is(told('plain'), ARRAY['the opening time of depot "main" is ignored, since no vehicle has a speed']);
UPDATE papecp_vehicles SET stop_time = '5 min';
SELECT is(told('plain'), ARRAY['the stop_time of vehicle "van" is ignored, since no vehicle has a speed']);

UPDATE papecp_vehicles SET speed = 60;
INSERT INTO papecp_vehicles (vehicle, capacity) VALUES ('bike', 5);
SELECT throws_ok($$SELECT planned('day')$$, '55000', 'vehicle "bike" has no speed, but other vehicles have one');
DELETE FROM papecp_vehicles WHERE vehicle = 'bike';

CREATE FUNCTION one_order(customer text, opening interval, closing interval, service interval DEFAULT NULL)
RETURNS text LANGUAGE sql AS $$
    DELETE FROM day;
    INSERT INTO day VALUES (1, customer, opening, closing, service);
    SELECT served_at('day');
$$;
SELECT is(one_order(customer, opening::interval, closing::interval), '1 ' || expected, description)
FROM (VALUES ('bia', NULL, NULL, '07:30:00', 'with no window, the van leaves when the depot opens'),
             ('ana', NULL, NULL, '09:00:00', 'the window is the customer''s'),
             ('ana', '14:00', '15:00', '14:00:00', 'unless the order has its own'),
             ('ana', '10:00', NULL, '10:00:00', 'each end on its own'),
             ('ana', '12:00', NULL, 'invalid_window', 'even where the two then disagree'),
             ('bia', '25:00', '1 day 02:00', '25:00:00', 'a window may lie after midnight'),
             ('bia', '-02:00', '100 years', '07:30:00', 'or reach beyond all hours'),
             ('bia', '08:00', '08:00', '08:00:00', 'or be one moment'),
             ('bia', '22:00', '02:00', 'invalid_window', 'but not end before it starts'),
             ('bia', NULL, '-01:00', 'invalid_window', 'or before the day does'),
             ('bia', NULL, '07:29', 'unreachable', 'a valid window may still be missed')
     ) AS cases (customer, opening, closing, expected, description);
SELECT is(one_order('bia', NULL, NULL, '-1 min'), '1 invalid_window', 'a service takes no negative time');

DELETE FROM day;
INSERT INTO day VALUES (1, 'ana', NULL, NULL, '3 min'), (2, 'ana', '10:00', '12:00', '4 min');
SELECT is(array_agg(format('%s %s %s', stop_seq, service_start, departure)),
          '{"1 10:00:00 10:32:00","1 10:00:00 10:32:00"}',
          'a stop has the common window, each order''s service, and the customer''s and the van''s once')
FROM papecp_schedule('day');
CREATE VIEW located AS SELECT id, customer_id, quantity, polar(6, 0), 6 AS contract_distance FROM day;
SELECT is(served_at('located'), '1 09:00:00, 2 09:00:00', 'orders that lack nothing else still get the window');

DELETE FROM day;
INSERT INTO day VALUES (1, 'bia', '08:00', '09:00'), (2, 'bia', '15:00', '16:00'), (3, 'bia', '08:30', '17:00'),
                       (4, 'bia', '14:00', '15:00');
SELECT is(array_agg(stop_seq ORDER BY order_id) FILTER (WHERE order_id <> 3) || max(stop_seq), '{1,2,2,2}', 'windows that do not meet make the fewest visits')
FROM papecp_schedule('day');
CREATE VIEW mixed AS
SELECT id, customer_id, quantity, window_start, window_end, CASE id WHEN 1 THEN 'C1' ELSE 'C2' END AS category FROM day;
SELECT is(array_agg(stops), '{1,1}', 'an order that could join either goes where its category does')
FROM papecp_routes('mixed');
UPDATE day SET locked_route = CASE id WHEN 1 THEN 1 ELSE 2 END, route_id = CASE id WHEN 1 THEN 1 ELSE 2 END;
SELECT is(array_agg(stops), '{1,1}', 'an order joins the visit of its own lock') FROM papecp_routes('day');
UPDATE day SET locked_route = NULL;
CREATE VIEW sequenced AS SELECT *, 1 AS stop_seq FROM day;
SELECT is(array_agg(stops), '{1,1}', 'or of its own stop in an audit') FROM papecp_audit('sequenced');
DELETE FROM day;
INSERT INTO day (id, customer_id, window_start, window_end, route_id)
VALUES (1, 'bia', '08:00', '09:00', NULL), (2, 'bia', '08:30', '11:00', 1), (3, 'bia', '10:00', '12:00', 2);
SELECT is(array_agg(violations::text), '{"{}","{}"}', 'an order left behind still parts the visits, as in the solve')
FROM papecp_audit('day') WHERE route_id IS NOT NULL;

SELECT throws_ok(format($$SELECT solved('SELECT *, %s FROM plain')$$, extra), '42804', NULL, extra)
FROM unnest(ARRAY['480 AS window_start', 'current_date AS window_end', 'now() AS service_time']) extra;
SELECT throws_ok($$SELECT planned('plain', options => '{"columns": {"window_end": "typo"}}')$$, '42703');

-- The clock's straight line is computed apart from PostGIS, and must agree with it.
UPDATE papecp_depots SET geom = ST_Point(179.5, -40, 4326), opens = NULL;
CREATE VIEW distant AS SELECT 1 AS id, 1 AS quantity, ST_Point(-178, -42, 4326);
SELECT ok(abs(extract(epoch FROM arrival) / 60 - distance) < 0.001, 'a leg of 300 km is the geodesic, to a metre')
FROM papecp_schedule('distant');
ALTER TABLE papecp_depots DROP CONSTRAINT papecp_depots_hours_check;
UPDATE papecp_depots SET opens = '22:00', closes = '06:00';
SELECT throws_ok($$SELECT planned('distant')$$, '22023', 'depot "main" closes before it opens');

SELECT * FROM finish();
ROLLBACK;
