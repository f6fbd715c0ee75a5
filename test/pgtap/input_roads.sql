-- Legs that are blocked or cannot be right, and the `place` that names a leg's end.
BEGIN;
SELECT plan(15);
\ir shifts_setup.psql
INSERT INTO day (id, customer_id, geom, route_id, stop_seq) VALUES (1, 7, polar(10, 0), 'a', 1), (2, 8, polar(20, 0), 'a', 2);
CREATE TABLE roads (origin text, destination text, duration interval, distance float8, blocked boolean);
CREATE PROCEDURE lay_roads() LANGUAGE sql AS $$
    DELETE FROM roads;
    INSERT INTO roads
    SELECT a.key, b.key, abs(a.at - b.at) * interval '90 s', abs(a.at - b.at) * 1.25
    FROM (VALUES ('main', 0), ('7', 10), ('8', 20)) a (key, at), (VALUES ('main', 0), ('7', 10), ('8', 20)) b (key, at);
$$;
CREATE FUNCTION doubts() RETURNS text[] LANGUAGE sql RETURN (planned_day('{"travel": "roads"}')).warnings;

CALL lay_roads();
SELECT is(doubts(), '{}', 'plausible legs pass in silence');
UPDATE roads SET distance = distance * 1000;
SELECT is(doubts(), ARRAY['"travel" has legs that are hundreds of times their straight line: 6'], 'metres for km');
CALL lay_roads();
UPDATE roads SET duration = duration * 1000;
SELECT alike((doubts())[1], '%hundreds of times%', 'milliseconds for seconds');
CALL lay_roads();
UPDATE roads SET distance = 2 WHERE destination = '8' AND origin = 'main';
SELECT is(doubts(), ARRAY['"travel" has legs that are far shorter than their straight line: 1'], 'a customer off the map');
UPDATE roads SET distance = NULL, duration = '0';
SELECT is(doubts(), ARRAY['every leg of "travel" has a duration or a distance of zero'], 'a table of zeros');

CALL lay_roads();
UPDATE roads SET distance = -0.0003, duration = '-0.1 s' WHERE origin = '7' AND destination = '8';
SELECT is(route_length, 37.5::float8, 'a tiny negative leg is zero') FROM papecp_audit('day', options => '{"travel": "roads"}');

CALL lay_roads();
UPDATE roads SET blocked = true, duration = NULL WHERE origin = '7' AND destination = '8';
SELECT is(faults('{"travel": "roads"}'), 'a blocked: there is no road to order "2" at stop 2', 'a leg may be blocked');
CALL lay_roads();
UPDATE roads SET duration = '1 year', distance = 'Infinity' WHERE origin = '8' AND destination = 'main';
SELECT is(faults('{"travel": "roads"}'), 'a blocked: there is no road back from order "2"', 'as one of a year is');
UPDATE roads SET duration = make_interval(secs => 2147483647) WHERE '8' IN (origin, destination);
SELECT is(times('{"travel": "roads"}'), '1 08:15:00, 2 unreachable', 'an island is unreachable, and the rest is planned');
SELECT is(cardinality(doubts()), 1, 'with no doubt of its legs');

CALL lay_roads();
UPDATE day SET customer_id = 7, window_end = CASE id WHEN 2 THEN interval '08:25' END;
SELECT is((doubts())[1], 'key "7" of "travel" has orders at two places', 'a second address would borrow the first one''s legs');
UPDATE day SET place = '8' WHERE id = 2;
SELECT is(times('{"travel": "roads"}'), '1 08:15:00, 2 unreachable', 'a place has its own, and the customer stands in for a null');
SELECT is(cardinality(doubts()), 1, 'and then there is no doubt');
UPDATE day SET place = id + 6, window_end = NULL, locked_route = id;
SELECT is(times('{"travel": "roads", "columns": {"customer": null}}'), '1 08:15:00, 2 08:30:00', 'places need no customers');
UPDATE day SET place = 'main';
SELECT throws_like($$SELECT times('{"travel": "roads"}')$$, '%is ambiguous', 'nor may one have a depot''s name');

SELECT * FROM finish();
ROLLBACK;
