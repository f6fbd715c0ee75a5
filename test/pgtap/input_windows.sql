-- Windows as text and as timestamps, the margin, and when a route leaves.
BEGIN;
SELECT plan(43);
\ir shifts_setup.psql
INSERT INTO day (id, geom) VALUES (1, polar(30, 0));

-- The window that a saved plan shows for a van that can be there at 08:30.
CREATE FUNCTION window_of(typed text, options jsonb DEFAULT '{}') RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    saved papecp_plans;
BEGIN
    UPDATE day SET windows = typed;
    saved := planned_day(options);
    RETURN (SELECT coalesce(unassigned, format('%s-%s', window_start, window_end))
            FROM papecp_plan_orders LEFT JOIN papecp_plan_stops USING (plan_id, route_id, stop_seq)
            WHERE plan_id = saved.plan_id);
END $$;

SELECT is(window_of(typed), '14:00:00-18:30:00', typed)
FROM unnest(ARRAY['06:00-08:00, 14:00-18:30', '14-18:30;6-8', ' 6h-8h / 14h–18h30 ', 'das 6h às 8h e das 14h até 18h30min',
                  '0600-0800 1400-1830', '6am to 8am and 2pm to 6:30 PM', '6-8 a.m., 2-6.30 p.m.', E'6:00:00 - 8:00\n14:00 - 18:30,',
                  '14-16, 15-17, 17-18:30']) typed;
SELECT is(window_of(typed), 'invalid_window', typed)
FROM unnest(ARRAY['mornings', '8', '8-', '-12', '12-8', '8-12, 14', '8:60-12', '8:5-12', '13pm-14pm', '8-12 mon-fri', '12345-2',
                  '8--12', repeat('8-9,', 49)]) typed;
SELECT is(window_of('8-12, noon'), 'invalid_window', 'one bad part spoils the text');
SELECT is(warnings[1], 'the windows "8-12, noon" of order "1" cannot be read', 'which the warning quotes') FROM planned_day();
SELECT is(window_of(' '), '-', 'blank is no window');
SELECT is(window_of('22:00-26:00'), '22:00:00-26:00:00', 'a window may pass midnight');
UPDATE day SET window_end = '16:00';
SELECT is(window_of('6-8, 14-18'), '14:00:00-16:00:00', 'window_end holds as well');
SELECT is(window_of('17-18'), 'invalid_window', 'and must leave something');
UPDATE day SET window_end = NULL;

SELECT is(window_of('7-8:45, 14-18', '{"margin": "15 min"}'), '07:00:00-08:45:00', 'results show the true window');
SELECT is(window_of('7-8:45, 14-18', '{"margin": "16 min"}'), '14:00:00-18:00:00', 'but the margin is kept');
SELECT is(window_of('9-9:05', '{"margin": "1 hour"}'), '09:00:00-09:05:00', 'a short window is served at its start');

CREATE TABLE customers (customer_id int, windows text[]);
INSERT INTO customers VALUES (7, '{6-8,11-12}');
UPDATE day SET customer_id = 7;
SELECT is(window_of(NULL), '11:00:00-12:00:00', 'an order takes its customer''s windows, which may be an array');
SELECT is(window_of('15-16'), '15:00:00-16:00:00', 'unless it has its own');
DROP TABLE customers;

DELETE FROM day;
INSERT INTO day (id, geom, window_start, window_end) VALUES (1, polar(30, 0), '09:00', '11:00'), (2, polar(40, 0), '13:00', '17:00');
SELECT is(times(), '1 11:00:00, 2 13:00:00', 'a route leaves late, to be short');
SELECT is(times('{"margin": "30 min"}'), '1 10:30:00, 2 13:00:00', 'but not within the margin');
SELECT is(times('{"leave": "early"}'), '1 09:00:00, 2 13:00:00', 'or it leaves early');
SELECT is(min(route_start), '08:30', 'with no wait at its first stop')
FROM papecp_schedule('day', options => '{"leave": "early"}');
UPDATE papecp_vehicles SET max_duration = '4 hours';
SELECT is(times('{"leave": "early"}'), '1 10:20:00, 2 13:00:00', 'and within max_duration');
UPDATE papecp_vehicles SET max_duration = NULL;

SET LOCAL timezone = 'Europe/Berlin';
CREATE VIEW stamped AS
SELECT *, 1 AS quantity, polar(30, 0)
FROM (VALUES (1, timestamp '2027-03-28 10:00', timestamptz '2027-03-28 10:00+02'), (2, '2027-03-29 09:00', 'infinity'),
             (3, '-infinity', '2027-03-27 12:00')) AS listed (id, window_start, window_end);
SELECT is(string_agg(coalesce(unassigned, service_start::text), ' ' ORDER BY order_id), '10:00:00 33:00:00 invalid_window',
          'timestamps count from the plan''s midnight, by the wall clock')
FROM papecp_schedule('stamped', options => '{"plan_date": "2027-03-28"}');

DELETE FROM day;
INSERT INTO day (id, geom) VALUES (1, polar(30, 0));
UPDATE papecp_depots SET opens = '01:30';
CREATE FUNCTION told_on(day date) RETURNS text[] LANGUAGE sql AS $$
    DELETE FROM papecp_plans;
    SELECT warnings FROM planned_day(jsonb_build_object('plan_date', day));
$$;
SELECT is(told_on('2027-03-28'), ARRAY['the clocks of time zone Europe/Berlin change before route 1 is done'],
          'a route that ends in the hour skipped');
SELECT is(cardinality(told_on('2027-10-31')), 1, 'or in the hour repeated');
UPDATE papecp_depots SET opens = '00:30';
SELECT is(told_on('2027-03-28'), '{}', 'but not one that is back before');
UPDATE papecp_depots SET opens = '03:00';
SELECT is(told_on('2027-03-28'), '{}', 'or that leaves after');

SELECT * FROM finish();
ROLLBACK;
