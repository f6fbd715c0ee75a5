-- What papecp_audit chooses where the routes name no vehicle or no order of visits.
BEGIN;
SELECT plan(9);
\ir day_setup.psql

-- The shortest tour is 1 2 3, and only 2 1 3 keeps the windows.
UPDATE papecp_vehicles SET speed = 60;
INSERT INTO day (id, geom, window_start, window_end, route_id, stop_seq)
VALUES (1, ST_Point(0, 10), '00:30', '00:30', 'a', 1), (2, ST_Point(0, 20), NULL, '00:20', 'a', 2),
       (3, ST_Point(0, 30), NULL, NULL, 'a', 3);
SELECT is(violations, '{"window: order \"2\" at stop 2 is 00:20:00 late for 00:20:00"}', 'stop_seq is followed') FROM audited();
SELECT results_eq($$SELECT order_keys, violations FROM audited('{"columns": {"stop": null}}')$$,
                  $$VALUES ('{2,1,3}'::text[], '{}'::text[])$$, 'without it, an order that is on time is found');
UPDATE day SET stop_seq = NULL;
SELECT is(order_keys, '{2,1,3}', 'as it is where all are null') FROM audited();
UPDATE day SET window_end = '00:15' WHERE id = 2;
SELECT is(violations, '{"window: order \"2\" at stop 1 is 00:05:00 late for 00:15:00"}',
          'a route that cannot be on time is as little late as it can be') FROM audited();
INSERT INTO papecp_vehicles (vehicle, capacity, cost_per_km, speed) VALUES ('racer', 100, 5, 80), ('rocket', 100, 9, 200);
SELECT results_eq('SELECT vehicle, freight, violations FROM audited()', $$VALUES ('racer', 150.0, '{}'::text[])$$,
                  'the cheapest type that can be on time gets it');

-- Routes of 4 to 24 stops, whose windows are cut to a tour in the order of the ids.
CALL start_afresh();
INSERT INTO papecp_vehicles (vehicle, capacity, speed) VALUES ('van', 100, 60);
INSERT INTO day (id, route_id, stop_seq, geom)
SELECT id, route, stop, polar(40 * draw('r', id), 59 * draw('a', id))
FROM generate_series(4, 24) route, generate_series(1, route) stop, LATERAL (SELECT 100 * route + stop) AS i (id);
UPDATE day SET window_start = greatest(minutes - 90 * draw('early', id), 0) * interval '1 min',
               window_end = (minutes + 1 + 90 * draw('late', id)) * interval '1 min'
FROM (SELECT id, sum(leg) OVER (PARTITION BY route_id ORDER BY id)
      FROM (SELECT id, route_id, ST_Distance(geom, lag(geom, 1, ST_Point(0, 0)) OVER (PARTITION BY route_id ORDER BY id))
            FROM day) AS legs (id, route_id, leg)) AS arrivals (stop, minutes)
WHERE stop = id;
SELECT is(sum(cardinality(violations)), 0::bigint, 'planted tours are on time') FROM audited();
SELECT is(sum(cardinality(violations)), 0::bigint, 'and so are those that the audit finds for them')
FROM audited('{"columns": {"stop": null}}');

-- The free trucks go to the farthest routes, which come last, and so each pushes an earlier one off.
CALL start_afresh();
INSERT INTO papecp_vehicles (vehicle, capacity, available, cost_per_km)
VALUES ('free', 9, 500, 0), ('cheap', 9, 500, 1), ('dear', 9, NULL, 3);
INSERT INTO day (id, route_id, geom) SELECT id, id, ST_Point(0, id) FROM generate_series(1, 2000) id;
SELECT is(sum(freight), 3 * 500500 + 625250.0, 'the cheapest fleet for many routes') FROM audited();
UPDATE papecp_vehicles SET available = 999 WHERE vehicle = 'dear';
SELECT is(count(*), 501::bigint, 'with one too few, only one type is overused') FROM audited() WHERE violations <> '{}';

SELECT * FROM finish();
ROLLBACK;
