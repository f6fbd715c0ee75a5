-- The times that papecp_schedule returns and papecp_plan saves.  At a speed of 60, a unit is a minute.
BEGIN;
SELECT plan(25);
\ir day_setup.psql

INSERT INTO day (id, customer_id, geom, window_start, window_end, service_time)
VALUES (1, 1, ST_Point(0, 30), '08:00', '09:00', '4 min'), (2, 1, ST_Point(0, 30), '07:00', '08:30', '6 min'),
       (3, 2, ST_Point(40, 30), '10:00', NULL, NULL);
CREATE VIEW times AS
SELECT order_id::int, concat_ws(' ', route_start, arrival, service_start, departure, route_end) AS times
FROM papecp_schedule('day') ORDER BY order_id;

SELECT is(string_agg(times, ''), '', 'with no speed there are no times') FROM times;
SELECT saved() IS NULL AS ignored \gset
SELECT is_empty('SELECT * FROM papecp_plan_stops', 'and none are saved');

UPDATE papecp_vehicles SET speed = 60, stop_time = '5 min';
UPDATE papecp_depots SET opens = '06:00';
SELECT results_eq('TABLE times', $$VALUES (1, '08:00:00 08:30:00 08:30:00 08:45:00 10:55:00'),
                                          (2, '08:00:00 08:30:00 08:30:00 08:45:00 10:55:00'),
                                          (3, '08:00:00 09:25:00 10:00:00 10:05:00 10:55:00')$$,
                  'the route leaves as late as its first window allows, and waits for its second');
SELECT bag_eq($$SELECT to_jsonb(s) - '{route_start,arrival,service_start,departure,route_end}'::text[]
                FROM papecp_schedule('day') s$$,
              'SELECT to_jsonb(d) FROM deliveries() d', 'the other columns are those of papecp_solve');
SELECT plan_id FROM saved() \gset
SELECT results_eq(
    format('SELECT stop_seq, concat_ws('' '', route_start, arrival, service_start, departure, route_end),
                   window_start, window_end FROM papecp_plan_stops WHERE plan_id = %s ORDER BY 1', :plan_id),
    $$VALUES (1, '08:00:00 08:30:00 08:30:00 08:45:00 10:55:00', interval '08:00', interval '08:30'),
             (2, '08:00:00 09:25:00 10:00:00 10:05:00 10:55:00', '10:00', NULL)$$,
    'a saved plan has each stop once, with what its windows have in common');

UPDATE papecp_vehicles SET returns = false;
SELECT is(times, '08:00:00 09:25:00 10:00:00 10:05:00 10:05:00', 'a route that does not return ends at its last stop')
FROM times WHERE order_id = 3;
SELECT results_eq('SELECT route_length, ST_AsText(geom) FROM routes()',
                  $$VALUES (70::float8, 'LINESTRING(0 0,0 30,40 30)')$$, 'and so do its length and its line');
UPDATE papecp_vehicles SET returns = true;

CREATE TABLE roads (origin text, destination text, duration interval, distance numeric);
INSERT INTO roads VALUES ('main', '1', '50 min', 33), ('2', 'main', '1 hour', NULL), ('1', 'main', '20 min', 30);
SELECT results_eq(
    $$SELECT DISTINCT route_start, route_end, route_length FROM papecp_schedule('day', options => '{"travel": "roads"}')$$,
    $$VALUES (interval '07:40', interval '11:05', 123::float8)$$, 'roads change times and lengths');
SELECT is(warnings, ARRAY['1 of 3 legs goes by the straight line, for want of a row in "travel"'],
          'one notice counts the legs that have none') FROM saved('{"travel": "roads"}');
INSERT INTO roads VALUES ('1', '2', '45 min', 44);
INSERT INTO day (id, customer_id, geom, window_start) VALUES (4, 2, ST_Point(40, 30), '12:00');
UPDATE day SET window_end = '11:00' WHERE id = 3;
SELECT is(array_agg(stop_seq ORDER BY order_id), '{1,1,2,3}', 'windows that do not meet are separate visits')
FROM deliveries();
SELECT is(warnings, '{}', 'between which no road is missing') FROM saved('{"travel": "roads"}');

DELETE FROM day;
INSERT INTO day (id, geom, window_start, window_end)
VALUES (1, ST_Point(0, 30), '25:00', '26:00'), (2, ST_Point(0, 30), NULL, '06:29'), (3, ST_Point(0, 30), '23:00', '02:00');
SELECT is(riders(), '1 | 2 unreachable | 3 invalid_window', 'the rest are planned');
SELECT results_eq('TABLE times', $$VALUES (1, '24:30:00 25:00:00 25:00:00 25:05:00 25:35:00'), (2, ''), (3, '')$$,
                  'times may pass midnight, and an order with no route has none');

DELETE FROM day;
INSERT INTO day (id, geom) VALUES (1, ST_Point(0, 30)), (2, ST_Point(40, 30));
UPDATE papecp_vehicles SET max_duration = '02:10';
SELECT is(riders(), '1 2', 'a shift may be filled exactly');
UPDATE papecp_vehicles SET max_duration = '02:09:59';
SELECT is(riders(), '1 | 2', 'but not passed');
UPDATE papecp_vehicles SET max_duration = NULL;
UPDATE papecp_depots SET closes = '07:44';
SELECT is(riders(), '1 | 2 unreachable', 'nor may the closing of the depot');
UPDATE day SET locked_route = 'dock';
CREATE FUNCTION detail_of(query text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    detail text;
BEGIN
    EXECUTE query;
    RETURN NULL;
EXCEPTION WHEN check_violation THEN
    GET STACKED DIAGNOSTICS detail = PG_EXCEPTION_DETAIL;
    RETURN detail;
END $$;
SELECT is(detail_of('SELECT riders()'),
          'As one route on vehicle "van", closes: ends at 08:10:00, but the depot closes at 07:44:00.',
          'a lock that cannot be run is an error that names the rule');

UPDATE day SET locked_route = NULL;
PREPARE by_the_paper AS SELECT * FROM papecp_solve('day', method => 'cw_seq');
SELECT throws_ok('by_the_paper', '0A000', 'method "cw_seq" cannot obey the "speed" of vehicle "van"');
SELECT throws_ok($$SELECT * FROM papecp_solve('day', method => 'ccp', options => '{"travel": "roads"}')$$, '0A000',
                 'method "ccp" cannot obey the "travel" option');
UPDATE papecp_vehicles SET speed = NULL, stop_time = NULL, max_length = 119;
SELECT throws_ok('by_the_paper', '0A000', 'method "cw_seq" cannot obey the "max_length" of vehicle "van"');
SELECT is(riders(), '1 | 2', 'a limit on the length needs no clock');
UPDATE papecp_vehicles SET max_length = NULL, cost_per_km_driven = 1;
SELECT throws_ok('by_the_paper', '0A000', 'method "cw_seq" cannot obey the "cost_per_km_driven" of vehicle "van"');
UPDATE papecp_vehicles SET cost_per_km_driven = 0, returns = false;
SELECT results_eq('SELECT route_length, ST_NPoints(geom) FROM routes()', 'VALUES (70::float8, 3)',
                  'nor does a route that ends at its last stop');

-- A loop with one stop at the depot and one beside it, and its mirror image.
UPDATE papecp_vehicles SET returns = true;
DELETE FROM day;
INSERT INTO day (id, quantity, geom)
VALUES (1, 20, ST_Point(0, 0)), (2, 5, polar(2, 10)), (3, 20, polar(200, 15)), (4, 20, polar(220, 60));
SELECT is(order_keys, '{1,2,3,4}', 'of the two ways round, the one that unloads sooner') FROM routes();
UPDATE day SET geom = ST_Scale(geom, -1, 1);
SELECT is(order_keys, '{1,2,3,4}', 'also where that is anticlockwise') FROM routes();

SELECT * FROM finish();
ROLLBACK;
