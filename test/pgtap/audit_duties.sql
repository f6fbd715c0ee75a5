-- An audit of drivers' days: trips, breaks, pay, pick-ups and margins.
BEGIN;
SELECT plan(31);
\ir shifts_setup.psql

INSERT INTO papecp_shifts (shift, vehicle, ends, max_trips, reload_time, cost_per_shift, cost_per_hour)
VALUES ('day', 'van', '18:00', 2, '20 min', 100, 60);

-- Trips of 70 and 130 minutes: with the reload, a duty of 220.
INSERT INTO day (id, geom, route_id, shift, duty, trip)
VALUES (1, polar(30, 0), 'b', 'day', 1, 1), (2, polar(60, 90), 'a', 'day', 1, 2);
SELECT is(faults(), '', 'two trips fit a shift');
SELECT is(billed(), '{268,142}', 'whose pay of 320 is shared by their durations');
UPDATE papecp_shifts SET overtime_after = '3 hours', overtime_per_hour = 30;
SELECT is(billed(), '{281,149}', 'overtime is paid on top');
UPDATE papecp_shifts SET cost_per_hour = 1, overtime_per_hour = 0;
SELECT is(billed(), '{127.383334,66.283333}', 'pay by the hour has six decimals, and its shares add up');
SELECT is(billed('{"freight_decimals": 2}'), '{127.39,66.28}', 'or those that the call asks for');
UPDATE papecp_shifts SET cost_per_hour = 60;

SELECT is(faults('{"columns": {"duty": null}}'), '', 'a shift of one driver needs no duty');
SELECT is(faults('{"columns": {"shift": null}}'), '', 'a duty with no shift named gets one');
SELECT alike(faults('{"columns": {"shift": null, "duty": null}}'),
             'a available: shift "day" has 2 duties, but the limit is 1 | b %', 'with neither, each route has a driver');

UPDATE day SET window_end = '09:00' WHERE id = 2;
SELECT is(faults(), 'a window: order "2" at stop 1 is 01:30:00 late for 09:00:00', 'a second trip waits for the first');
UPDATE day SET window_end = NULL, ready_at = CASE id WHEN 2 THEN interval '16:00' END;
SELECT is(faults(), 'a ends: ends at 18:10:00, but shift "day" ends at 18:00:00', 'and for its orders');
UPDATE day SET ready_at = NULL;

UPDATE papecp_vehicles SET max_duration = '3 hours', max_length = 150;
SELECT is(faults(), 'a max_duration: 03:40:00 exceeds 03:00:00 | a max_length: 180 exceeds 150',
          'the type''s limits hold for the whole duty');
UPDATE papecp_vehicles SET returns = false;
SELECT is(array_agg(route_length), '{60,60}', 'only the last trip stays out') FROM papecp_audit('day', options => whole_day());
UPDATE papecp_vehicles SET max_duration = NULL, max_length = NULL, returns = true;
UPDATE papecp_shifts SET max_trips = 1;
SELECT is(faults(), 'a max_trips: 2 trips exceed 1', 'a shift limits the trips');

UPDATE papecp_shifts SET max_trips = 2, break_time = '40 min', break_after = '220 min';
SELECT is(billed(), '{268,142}', 'a duty as long as break_after has no break');
UPDATE papecp_shifts SET break_after = '219 min';
SELECT is((SELECT sum(f) FROM unnest(billed()) f), 450.0, 'a longer one has, and it is paid');
UPDATE day SET window_start = '08:30', window_end = '08:30' WHERE id = 1;
UPDATE day SET window_start = '11:30' WHERE id = 2;
SELECT is((SELECT sum(f) FROM unnest(billed()) f), 470.0, 'a break in a wait costs nothing more');
UPDATE papecp_shifts SET break_latest = '08:35';
SELECT is(faults(), 'a break: a duty of 04:40:00 on shift "day" has no room for its break of 00:40:00',
          'but may not fall in a stay');
UPDATE papecp_shifts SET break_time = NULL, weekdays = '{1,7}';

SELECT is(faults('{"plan_date": "2027-03-07"}'), '', 'Sunday is 7');
SELECT alike(faults('{"plan_date": "2027-03-02"}'), 'a weekdays: shift "day" is not worked on the plan''s date | %');
UPDATE papecp_shifts SET weekdays = NULL;
UPDATE day SET shift = 'night';
SELECT alike(faults(), 'a shift: "night" is not in papecp_shifts | %');

-- The cheap shift can take either duty, but only the late one can wait for order 2.
INSERT INTO papecp_shifts (shift, vehicle, starts, cost_per_shift) VALUES ('late', 'van', '10:00', 500);
UPDATE day SET shift = NULL, duty = id;
SELECT is(billed(), '{560,200}', 'duties get the cheapest shifts that have drivers');
SELECT is(faults(), '', 'and none is blamed');
DELETE FROM papecp_shifts;

DELETE FROM day;
INSERT INTO day (id, geom, quantity, pickup, route_id, stop_seq)
VALUES (1, polar(10, 0), 0, 70, 'a', 1), (2, polar(20, 0), 60, 30, 'a', 2);
SELECT is(faults(), 'a pickup: quantity 130 after stop 1 exceeds 100', 'the load must fit after each stop');
UPDATE day SET stop_seq = 3 - id;
SELECT is(faults(), '', 'which depends on their order');
SELECT is(format('%s %s', quantity, utilization), '60 1.0000', 'a pick-up is not priced, but fills the vehicle')
FROM papecp_audit('day', options => whole_day());
UPDATE papecp_vehicles SET volume = 0.3;
UPDATE day SET volume = 0.1, pickup_volume = 0.1 * id + 0.001 * (id - 1);
SELECT is(faults(), 'a pickup_volume: 0.301 after stop 1 exceeds 0.3', 'volumes add exactly');
UPDATE day SET pickup_volume = NULL, pickup = -id + 1;
SELECT is(faults(), 'a invalid_quantity: order "2"', 'a pick-up cannot be negative');

UPDATE day SET pickup = NULL, stop_seq = id, windows = CASE id WHEN 1 THEN '8:00-8:15' ELSE '7-8, 8:20-8:40' END;
SELECT is(faults(), '', 'service begins in one of several windows');
SELECT is(faults('{"margin": "10 min"}'), 'a margin: order "1" at stop 1 is served at 08:10:00, too near to 08:15:00',
          'a margin is a rule of its own');
UPDATE papecp_vehicles SET stop_time = '30 min';
SELECT is(faults('{"margin": "5 min"}'), 'a window: order "2" at stop 2 is 00:10:00 late for 08:40:00',
          'and lateness is counted from the true window');
UPDATE day SET place = 'mall', windows = NULL;
UPDATE papecp_vehicles SET max_duration = '70 min';
SELECT is(faults(), '', 'stops in a row at one place park once');

SELECT * FROM finish();
ROLLBACK;
