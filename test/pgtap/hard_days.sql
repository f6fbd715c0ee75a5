-- Small days on which a plan or a claim is easily wrong.
BEGIN;
SELECT plan(14);
\ir shifts_setup.psql
UPDATE papecp_vehicles SET fixed_cost = 200, stop_time = NULL;

INSERT INTO day (id, customer_id, geom, window_start, window_end)
VALUES (1, 1, ST_Point(0, 30), '09:00', '13:00'), (2, 1, ST_Point(0, 30), '13:00', '18:00'),
       (3, 2, ST_Point(0, 36), '09:00', '13:00'), (4, 2, ST_Point(0, 36), '13:00', '18:00');
SELECT is(ARRAY[routes, freight, lower_bound], '{1,236,236}', 'windows that touch need not be one visit') FROM planned_day();

DELETE FROM day;
UPDATE papecp_vehicles SET capacity = 2, cost_per_km = 0;
INSERT INTO day (id, geom, window_start, window_end)
SELECT id, ST_Point(4 * side, 25 + late), opens, opens + '1 hour'
FROM (VALUES (1, -1, 0), (2, -1, 1), (3, 1, 0), (4, 1, 1)) AS listed (id, side, late),
     LATERAL (SELECT interval '09:00' + late * interval '9 hours') AS hours (opens);
SELECT is(riders(), '1 3 | 2 4', 'at equal freight, drivers do not wait all day to save a few km');

DELETE FROM day;
UPDATE papecp_vehicles SET capacity = 100, cost_per_km = 1.0, available = 1;
INSERT INTO day (id, geom, quantity, priority, window_start, window_end)
VALUES (1, polar(30, 0), 50, NULL, '10:00', '10:00'), (2, polar(30, 180), 0, 3, '10:00', '10:00');
SELECT is(riders(), '1 no_vehicle | 2', 'urgent papers go first, though they weigh nothing');

DELETE FROM day;
UPDATE papecp_vehicles SET available = NULL, max_duration = '100 min';
INSERT INTO day (id, customer_id, geom) VALUES (1, 1, polar(25, 0)), (2, 2, polar(30, 10));
CREATE TABLE roads (origin text, destination text, duration interval, distance float8);
INSERT INTO roads VALUES ('main', '1', '3 hours'), ('1', 'main', '35 min'), ('main', '2', '40 min'), ('2', 'main', '40 min'),
                         ('2', '1', '12 min'), ('1', '2', '12 min');
SELECT is(times('{"travel": "roads"}'), '1 08:52:00, 2 08:40:00', 'an order out of reach alone is served by way of another');

-- A full day's tour over one-way roads, which leaves no minute to spare.
CREATE FUNCTION tight_route_fault(seed int) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    by_road jsonb := '{"travel": "roads"}';
    took interval;
BEGIN
    DELETE FROM day;
    DELETE FROM roads;
    UPDATE papecp_vehicles SET max_duration = NULL, stop_time = '4 min';
    INSERT INTO day (id, customer_id, geom)
    SELECT id, id, polar(12 * sqrt(draw('far' || id, seed)), 360 * draw('way' || id, seed)) FROM generate_series(1, 16) id;
    WITH places (key, geom) AS (SELECT id::text, geom FROM day UNION ALL SELECT depot_id, geom FROM papecp_depots)
    INSERT INTO roads
    SELECT a.key, b.key, ceil(line * (1.5 + 2 * draw(a.key || 'slow' || b.key, seed))) * interval '1 min',
           line * (1 + draw(a.key || 'long' || b.key, seed))
    FROM places a, places b, ST_Distance(a.geom, b.geom) line;

    -- Paid by the hour, the quickest tour is planned, which is not the shortest.
    INSERT INTO papecp_shifts (shift, vehicle, cost_per_hour) VALUES ('hourly', 'van', 600);
    WITH quickest AS (SELECT * FROM papecp_schedule('day', 360, options => by_road)),
    timed AS (UPDATE day SET window_start = service_start - interval '1 hour', window_end = service_start + interval '1 hour'
              FROM quickest WHERE order_id = id AND id % 3 = 0)
    SELECT max(route_end - route_start) INTO took FROM quickest;
    DELETE FROM papecp_shifts;
    UPDATE papecp_vehicles SET max_duration = took;

    UPDATE day SET route_id = 'a', locked_route = 'a';
    RETURN coalesce(nullif(faults(by_road), ''), nullif((planned_day(by_road)).unassigned, 0)::text);
END $$;
SELECT is_empty('SELECT * FROM generate_series(1, 12) seed, tight_route_fault(seed) fault WHERE fault IS NOT NULL',
                'a route that can be on time is not blamed by an audit, nor refused as a lock');

-- Three vans, each with a day of appointments that fills it, and as many others to tempt them.
CREATE FUNCTION short_fleet_fault(seed int, urgent int) RETURNS numeric LANGUAGE plpgsql AS $$
BEGIN
    DELETE FROM day;
    UPDATE papecp_vehicles SET max_duration = NULL, stop_time = '10 min', available = 3, capacity = 130;
    INSERT INTO day (id, geom, quantity, priority, window_start, window_end)
    SELECT id, polar(10 + 20 * draw('far' || id, seed), 120 * (id % 3) + 60 * draw('way' || id, seed)),
           5 + floor(15 * draw('load' || id, seed)), CASE WHEN id < 21 THEN urgent END, opens, opens
    FROM generate_series(0, 41) id,
         LATERAL (SELECT interval '09:00' + CASE WHEN id < 21 THEN id / 3 ELSE 6 * draw('at' || id, seed) END * interval '45 min')
         AS hours (opens);
    UPDATE papecp_vehicles SET capacity = (SELECT max(sum) FROM (SELECT sum(quantity) FROM day WHERE id < 21 GROUP BY id % 3) van);
    RETURN (SELECT sum(quantity) FILTER (WHERE order_id < 21)
                   - sum(quantity) FILTER (WHERE route_id IS NOT NULL AND (order_id < 21 OR urgent = 0))
            FROM papecp_solve('day', 90, options => all_rules()));
END $$;
SELECT is_empty('SELECT * FROM generate_series(1, 8) seed, short_fleet_fault(seed, 1) missed WHERE missed > 0',
                'a short fleet serves every urgent order that a known plan does');
SELECT is_empty('SELECT * FROM generate_series(1, 8) seed, short_fleet_fault(seed, 0) missed WHERE missed > 0',
                'and as much quantity');

DELETE FROM day;
UPDATE papecp_vehicles SET available = NULL, capacity = 100, stop_time = '20 min';
INSERT INTO day (id, customer_id, place, geom, window_start, window_end, service_time)
SELECT id, id, 'market', polar(30, 0), '09:00', '10:00', '2 min' FROM generate_series(1, 9) id;
SELECT is(ARRAY[routes, freight], '{1,230}', 'the shops of one market are served from one parking') FROM planned_day();
SELECT cmp_ok(routes, '>', 1, 'but only if it is named') FROM planned_day('{"columns": {"place": null}}');

-- From here on there is no clock.
DELETE FROM day;
UPDATE papecp_vehicles SET speed = NULL, stop_time = NULL, returns = false;
INSERT INTO day (id, geom) VALUES (1, ST_Point(-5, 12)), (2, ST_Point(5, 12)), (3, ST_Point(5, 42)), (4, ST_Point(-5, 22));
SELECT is(order_keys, '{2,1,4,3}', 'a route that stays out is not ordered as a loop') FROM routes();
UPDATE day SET route_id = 'a';
SELECT is(order_keys, '{2,1,4,3}', 'nor is it by an audit') FROM audited('{"columns": {"stop": null}}');

DELETE FROM day;
UPDATE papecp_vehicles SET returns = true, fixed_cost = 40, cost_per_km = 0, cost_per_km_driven = 1;
INSERT INTO day (id, geom, spot_freight) SELECT id, ST_Point(0, 70 + id / 2.0), 20 FROM generate_series(1, 14) id;
SELECT is(ARRAY[routes, freight], '{1,194}', 'a village pays for a route that none of its orders would') FROM saved();

DELETE FROM day;
INSERT INTO day (id, geom, quantity, pickup) VALUES (1, ST_Point(0, 10), 0, 90), (2, ST_Point(0, 20), 90, 0), (3, ST_Point(0, 5), 1, 101);
SELECT is(order_keys, '{2,1}', 'a van delivers before it collects what would not fit')
FROM routes('{"columns": {"pickup": "pickup"}}');
SELECT is(riders('{"columns": {"pickup": "pickup"}}'), '1 2 | 3 over_capacity', 'and no van holds some pick-ups');

SELECT * FROM finish();
ROLLBACK;
