-- What can be wrong with papecp_shifts, and who must be able to read it.
BEGIN;
SELECT plan(17);
\ir shifts_setup.psql
INSERT INTO day (id, geom, route_id) VALUES (1, polar(30, 0), 'a');

CREATE FUNCTION with_shift(names text, tuple text) RETURNS text LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE format('INSERT INTO papecp_shifts (shift, %s) VALUES (''ana'', %s)', names, tuple);
    RETURN faults();
END $$;

SELECT throws_ok(format('SELECT with_shift(%L, %L)', names, tuple), code, message)
FROM (VALUES
    ('vehicle', $$'bus'$$, '23503', 'vehicle "bus" of shift "ana" is not in papecp_vehicles'),
    ('vehicle, depot_id', $$'van', 'moon'$$, '23503', 'depot "moon" of shift "ana" is not in papecp_depots'),
    ('vehicle, starts, ends', $$'van', '22:00', '06:00'$$, '22023', 'shift "ana" ends before it starts'),
    ('vehicle, starts, ends, break_time', $$'van', '08:00', '09:00', '2 hours'$$, '22023',
     'the break of shift "ana" cannot fit'),
    ('vehicle, starts, break_time, break_latest', $$'van', '08:00', '1 hour', '04:00'$$, '22023',
     'the break of shift "ana" cannot fit'),
    ('vehicle, break_time, break_earliest, break_latest', $$'van', '1 hour', '13:00', '12:00'$$, '22023',
     'the break of shift "ana" cannot fit'),
    ('vehicle, overtime_per_hour', $$'van', 9$$, '22023', 'shift "ana" has an overtime_per_hour, but no overtime_after'),
    ('vehicle, weekdays', $$'van', '{0}'$$, '23514', NULL),
    ('vehicle, max_trips', $$'van', 0$$, '23514', NULL)) AS bad (names, tuple, code, message);

CREATE ROLE shifts_old_planner;
GRANT SELECT ON day, papecp_depots, papecp_vehicles, papecp_rates TO shifts_old_planner;
SET ROLE shifts_old_planner;
SELECT lives_ok($$SELECT papecp_solve('day')$$, 'a role needs no right on the table while it is empty');
RESET ROLE;
INSERT INTO papecp_shifts (shift, vehicle, weekdays) SELECT n, 'van', ARRAY[1 + n / 201] FROM generate_series(1, 300) n;
SET ROLE shifts_old_planner;
SELECT throws_ok($$SELECT papecp_solve('day')$$, '42501', NULL, 'but its rows are never silently ignored');
RESET ROLE;

SELECT is(faults('{"plan_date": "2027-03-01"}'), '', '200 shifts may work at a depot on one day');
UPDATE papecp_shifts SET weekdays = NULL WHERE shift = '300';
SELECT throws_ok($$SELECT faults('{"plan_date": "2027-03-01"}')$$, '54000', 'papecp_shifts has more than 200 shifts at a depot');
DELETE FROM papecp_shifts WHERE shift <> '1';
SELECT is(times('{"plan_date": "2027-03-02"}'), '1 no_vehicle', 'a type whose shifts are all off has no vehicle');

SELECT throws_ok($$SELECT papecp_solve('day', method => 'mspt')$$, '0A000',
                 'method "mspt" cannot obey shift "1" of papecp_shifts');
UPDATE papecp_vehicles SET speed = NULL;
SELECT throws_ok('SELECT faults()', '55000', 'shift "1" needs the clock, but vehicle "van" has no speed');
DELETE FROM papecp_shifts;
SELECT throws_ok($$SELECT papecp_solve('day', method => 'mspt', options => '{"columns": {"pickup": "pickup"}}')$$, '0A000',
                 'method "mspt" cannot obey the "pickup" column');

SELECT * FROM finish();
ROLLBACK;
