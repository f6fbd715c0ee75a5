-- The relation of road times.
BEGIN;
SELECT plan(20);
\ir input_setup.psql
CREATE EXTENSION citext;

CREATE TABLE day (id int, customer_id int, geom geometry, window_end time, quantity int DEFAULT 1, depot_id text);
INSERT INTO day VALUES (1, 7, polar(10, 0), '00:45'), (2, 8, polar(20, 0), NULL);
CREATE TABLE roads (origin text, destination varchar(9), duration interval, distance numeric);
INSERT INTO roads VALUES ('main', '7', '40 min', 14), ('7', '8', '25 min', NULL), ('8', '7', '9 h', 300),
                         ('8', 'main', '30 min', 27), ('7', '7', '0', 0), ('7', '99', '-1 h', -1), (NULL, '7', '1 h', 1);
CREATE FUNCTION by_road(relation text DEFAULT 'roads') RETURNS text LANGUAGE sql
RETURN served_at('day', jsonb_build_object('travel', relation));

SELECT throws_ok('SELECT by_road()', '55000', 'option "travel" needs a speed, but vehicle "van" has none');
UPDATE papecp_vehicles SET speed = 60;
SELECT is(by_road(), '1 00:40:00, 2 01:05:00', 'legs take their own time, and other customers'' rows are not read');
SELECT is(format('%s %s', route_length, freight), '51 20.0',
          'a leg with no distance has the straight line''s, and the farthest distance stays')
FROM papecp_routes('day', options => '{"travel": "roads"}');

CREATE VIEW holes AS SELECT origin, destination, nullif(duration, '25 min') AS duration FROM roads;
SELECT is(by_road('holes'), '1 00:40:00, 2 00:50:00', 'a null duration is a missing leg');
CREATE VIEW shouted AS SELECT upper(origin)::citext AS origin, destination, duration FROM roads;
SELECT is(by_road('shouted'), '1 00:40:00, 2 01:05:00', 'each column''s own equality finds the keys');
CREATE VIEW numbered AS SELECT 7::smallint AS origin, 8.0 AS destination, time '00:02' AS duration;
SELECT is(by_road('numbered'), '1 00:10:00, 2 00:12:00', 'they may be numbers, which no named depot is');
CREATE VIEW decimal_keys AS SELECT id, customer_id::numeric(5, 2), geom, window_end, quantity FROM day;
SELECT is(served_at('decimal_keys', '{"travel": "roads"}'), '1 00:40:00, 2 01:05:00', 'customer 7.00 is 7');

CREATE FUNCTION with_leg(origin text, destination text, duration interval, distance numeric DEFAULT NULL)
RETURNS text LANGUAGE sql AS $$
    INSERT INTO roads VALUES (origin, destination, duration, distance);
    SELECT by_road();
$$;
SELECT throws_ok($$SELECT with_leg('main', '8', '-5 min')$$, '22023',
                 'the leg from "main" to "8" in relation "roads" has a duration of -00:05:00');
SELECT throws_ok($$SELECT with_leg('main', '8', '5 min', -2)$$, '22023',
                 'the leg from "main" to "8" in relation "roads" has a distance of -2');
SELECT throws_ok($$SELECT with_leg('main', '8', '5 min', 'NaN')$$, '22023');
SELECT throws_ok($$SELECT with_leg('main', '8', '5 min', 'Infinity')$$, '22023');
SELECT throws_ok($$SELECT with_leg('7', '8', '25 min')$$, '23505',
                 'the leg from "7" to "8" in relation "roads" is there more than once');
SELECT throws_ok($$SELECT by_road('day')$$, '42703', 'relation "day" has no column "origin"');
CREATE VIEW in_minutes AS SELECT origin, destination, 5 AS duration FROM roads;
SELECT throws_ok($$SELECT by_road('in_minutes')$$, '42804');
CREATE VIEW as_json AS SELECT to_json(origin) AS origin, destination, duration FROM roads;
SELECT throws_ok($$SELECT by_road('as_json')$$, '42804');
SELECT throws_ok($$SELECT solved('SELECT id, quantity, geom FROM day', options => '{"travel": "roads"}')$$,
                 '42703', 'the orders query has no customer column');

CREATE VIEW crowd AS SELECT id, id AS customer_id, 1 AS quantity, polar(id, 0) FROM generate_series(1, 60) id;
CREATE VIEW matrix AS
SELECT a.id AS origin, b.id AS destination, interval '1 min' AS duration FROM crowd a, crowd b;
SET LOCAL papecp.max_memory = '64kB';
SELECT throws_ok($$SELECT served_at('crowd', '{"travel": "matrix"}')$$, '53400',
                 'the legs of relation "matrix" need more than papecp.max_memory (64 kB)');
RESET papecp.max_memory;

INSERT INTO papecp_depots VALUES ('east', ST_Point(0, 0));
INSERT INTO roads VALUES ('east', '8', '3 h');
UPDATE day SET depot_id = CASE id WHEN 1 THEN 'main' ELSE 'east' END;
SELECT is(by_road(), '1 00:40:00, 2 03:00:00', 'each depot has its own legs');
INSERT INTO papecp_depots VALUES ('8', ST_Point(5, 5));
SELECT throws_like('SELECT by_road()', 'the leg from %"8"% in relation "roads" is ambiguous');
SELECT is(service_start, '00:10:00', 'the depot argument has no name, and so no legs')
FROM papecp_schedule('day', depot => ST_Point(0, 0), options => '{"travel": "roads"}') WHERE order_id = 1;

SELECT * FROM finish();
ROLLBACK;
