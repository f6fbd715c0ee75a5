-- Plans with shifts: trips, breaks, pay, and what is saved of them.
BEGIN;
SELECT plan(15);
\ir shifts_setup.psql
UPDATE papecp_vehicles SET available = 0;
INSERT INTO papecp_shifts (shift, vehicle, available, ends, max_trips, reload_time, cost_per_shift, cost_per_hour)
VALUES ('day', 'van', 2, '18:00', 2, '20 min', 100, 60);
INSERT INTO day (id, geom, quantity, window_end, pickup)
VALUES (1, polar(30, 0), 100, '08:30', NULL), (2, polar(60, 90), 100, NULL, 7);

CREATE FUNCTION duties(options jsonb DEFAULT '{}') RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    saved papecp_plans := planned_day(options);
BEGIN
    RETURN (SELECT string_agg(concat_ws(' ', order_keys, shift, duty || '.' || trip, route_start, duty_cost::int, break_start),
                              ' | ' ORDER BY route_id)
            FROM papecp_plan_routes JOIN papecp_plan_stops USING (plan_id, route_id)
            LEFT JOIN papecp_plan_duties USING (plan_id, route_id)
            WHERE plan_id = saved.plan_id AND stop_seq = 1);
END $$;

SELECT is(duties(), '{1} day 1.1 08:00:00 112 | {2} day 1.2 09:30:00 208', 'one driver makes two trips, whatever the type has available');
SELECT is(ARRAY[freight, (SELECT sum(freight) FROM papecp_freight_by_day)], '{410,410}', 'and the reports count the pay')
FROM papecp_plans;
SELECT results_eq('SELECT order_key, pickup FROM papecp_plan_pickups', $$VALUES ('2', 7::numeric)$$, 'pick-ups are saved');
SELECT is(sum(freight_share), 410.0, 'the orders share it') FROM papecp_solve('day', options => whole_day());

UPDATE day SET ready_at = '13:00' WHERE id = 2;
SELECT is(duties(), '{1} day 1.1 08:00:00 170 | {2} day 2.1 13:00:00 230', 'a long wait costs more than another driver');
UPDATE papecp_shifts SET available = 1, break_time = '1 hour', break_after = '6 hours', break_earliest = '11:00';
SELECT alike(duties(), '{1} day 1.1 08:00:00 % | {2} day 1.2 13:00:00 % 11:00:00', 'the break falls in that wait');
UPDATE papecp_shifts SET max_trips = 1;
SELECT alike(times(), '%no_vehicle%', 'a shift limits the trips');
SELECT alike(array_to_string(warnings, ' '), '%1 more vehicle would carry the rest%they are drivers.', 'and the advice counts drivers')
FROM planned_day();
UPDATE papecp_shifts SET max_trips = 2, ends = '15:00';
SELECT is(times(), '1 08:30:00, 2 unreachable', 'an order that fits no shift is unreachable');

UPDATE papecp_shifts SET ends = NULL, cost_per_hour = 0, break_time = NULL;
UPDATE day SET window_start = '09:00', window_end = '12:00' WHERE id = 1;
SELECT is(times(), '1 12:00:00, 2 14:00:00', 'a duty is as short as it can be');
SELECT is(times('{"leave": "early"}'), '1 09:00:00, 2 14:00:00', 'or leaves early');
UPDATE papecp_shifts SET overtime_after = '5 hours', overtime_per_hour = 1;
SELECT is(times('{"leave": "early"}'), '1 10:40:00, 2 14:00:00', 'as far as that costs nothing');

-- A day with every rule at once.
ALTER TABLE day ADD category text;
CREATE PROCEDURE draw_day(seed int) LANGUAGE sql AS $$
    CALL start_afresh();
    INSERT INTO papecp_vehicles (vehicle, capacity, fixed_cost, cost_per_km_driven, cost_per_stop, speed, stop_time, max_duration, returns)
    VALUES ('van', 40, 0, 0.3, 1, 60, '8 min', '9 hours', seed % 3 > 0), ('hired', 70, 250, 0, 0, 50, '10 min', NULL, false);
    INSERT INTO papecp_shifts (shift, vehicle, available, starts, ends, max_trips, reload_time, break_time, break_after,
                               break_earliest, break_latest, cost_per_shift, cost_per_hour, overtime_after, overtime_per_hour)
    VALUES ('early', 'van', 2, '08:00', '16:00', 3, '15 min', '45 min', '4 hours', '11:00', '13:00', 80, 17, '6 hours', 9),
           ('late', 'van', 1, '11:00', '21:00', 4, '10 min', '30 min', '0', NULL, NULL, 60, 0, NULL, NULL);
    INSERT INTO day (id, customer_id, category, place, geom, quantity, pickup, service_time, ready_at, windows)
    SELECT id, customer, 'C' || (2 + 2 * floor(2 * draw('kind' || id, seed))), CASE WHEN customer < 3 THEN 'mall' END,
           polar(10 + 25 * draw('far' || greatest(customer, 2), seed), 200 * draw('way' || greatest(customer, 2), seed)),
           floor(20 * draw('load' || id, seed)), CASE WHEN id % 4 = 0 THEN ceil(25 * draw('back' || id, seed)) END,
           ceil(9 * draw('stay' || id, seed)) * interval '1 min', CASE WHEN id % 7 = 0 THEN interval '11:30' END,
           (ARRAY['8-12, 14-18', '9-11, 13-14, 16-17', '12-15', NULL])[1 + floor(4 * draw('open' || id, seed))]
    FROM generate_series(1, 24) id, LATERAL (SELECT id % 16) AS drawn (customer);
$$;

CREATE FUNCTION fault_of(seed int) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    options jsonb := whole_day(jsonb_build_object('effort', 0.02, 'margin', seed % 2 * 10 || ' min',
                                                  'freight_decimals', CASE WHEN seed % 4 < 2 THEN 2 END,
                                                  'leave', CASE WHEN seed % 5 = 0 THEN 'early' END));
    unnamed jsonb := CASE WHEN seed % 2 = 0 THEN '{"stop": null}' ELSE '{"stop": null, "shift": null}' END;
    first papecp_plans;
    again papecp_plans;
BEGIN
    CALL draw_day(seed);
    first := planned_day(options);
    UPDATE day SET route_id = o.route_id, stop_seq = o.stop_seq, vehicle = o.vehicle, shift = d.shift, duty = d.duty, trip = d.trip
    FROM papecp_plan_orders o LEFT JOIN papecp_plan_duties d USING (plan_id, route_id)
    WHERE plan_id = first.plan_id AND order_id = id;
    again := planned_day(options || jsonb_build_object('previous', first.plan_id, 'min_saving', 1));
    RETURN CASE
        WHEN first.unassigned > 0 THEN 'orders are left'
        WHEN faults(options) <> '' THEN faults(options)
        WHEN (SELECT sum(f) FROM unnest(billed(options)) f) <> first.freight THEN 'the audit has another freight'
        WHEN (SELECT sum(freight_share) FROM papecp_plan_orders WHERE plan_id = first.plan_id) <> first.freight THEN 'the shares are off'
        WHEN again.freight > first.freight OR array_to_string(again.warnings, ' ') NOT LIKE '%: 0 of its%' THEN 'a repair changes the plan'
        ELSE 'with no stop_seq, ' || nullif(faults(jsonb_set(options, '{columns}', options -> 'columns' || unnamed)), '') END;
END $$;
SELECT is_empty('SELECT * FROM generate_series(1, 30) seed, fault_of(seed) fault WHERE fault IS NOT NULL',
                'a plan with every rule passes its audit, and survives a repair');
SELECT ok(count(break_start) > 30 AND max(trip) > 2, 'and such days do have breaks and third trips') FROM papecp_plan_duties;

-- Some orders come in during the morning, when the drivers are out.
CREATE FUNCTION fault_of_late_orders(seed int) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    morning papecp_plans;
    noon bigint;
BEGIN
    CALL draw_day(seed);
    UPDATE papecp_vehicles SET max_length = CASE WHEN seed % 2 = 0 THEN 200 END;
    DELETE FROM day WHERE id % 4 = 1;
    morning := planned_day('{"effort": 0.02}');
    CALL draw_day(seed);
    UPDATE papecp_vehicles SET max_length = CASE WHEN seed % 2 = 0 THEN 200 END;
    noon := papecp_replan(morning.plan_id, interval '09:00' + seed % 7 * interval '40 min');
    UPDATE day SET route_id = o.route_id, stop_seq = o.stop_seq, vehicle = o.vehicle, shift = d.shift, duty = d.duty, trip = d.trip
    FROM papecp_plan_orders o LEFT JOIN papecp_plan_duties d USING (plan_id, route_id)
    WHERE plan_id = noon AND order_id = id;
    DELETE FROM day WHERE route_id IS NULL;
    RETURN coalesce((SELECT min(violations[1]) FROM papecp_plan_routes WHERE plan_id = noon), nullif(faults('{"together": false}'), ''));
END $$;
SELECT is_empty('SELECT * FROM generate_series(1, 30) seed, fault_of_late_orders(seed) fault WHERE fault IS NOT NULL',
                'after a re-plan, each whole duty still keeps every rule');

SELECT * FROM finish();
ROLLBACK;
