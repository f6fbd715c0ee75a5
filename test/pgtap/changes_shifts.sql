-- Changing a plan whose drivers make several trips.
BEGIN;
SELECT plan(17);
\ir shifts_setup.psql
INSERT INTO papecp_shifts (shift, vehicle, ends, max_trips, reload_time, cost_per_shift, cost_per_hour)
VALUES ('ana', 'van', '18:00', 3, '20 min', 100, 60), ('bia', 'van', '18:00', 3, '20 min', 500, 60);

-- Trips of 70 and 130 minutes, from 08:00 and from 09:30.
INSERT INTO day (id, geom, quantity, route_id, shift, trip)
VALUES (1, polar(30, 0), 60, 'a', 'ana', 1), (2, polar(60, 90), 60, 'b', 'ana', 2);
CREATE FUNCTION as_given() RETURNS bigint LANGUAGE sql RETURN papecp_save('day', 60, options => whole_day());

-- '{1} ana 1.1 08:00:00 | ...', with the break if there is one.
CREATE FUNCTION trips(plan bigint) RETURNS text LANGUAGE plpgsql AS $$
BEGIN
    RETURN (SELECT string_agg(concat_ws(' ', order_keys, shift, duty || '.' || trip, route_start, 'break ' || break_start,
                                        nullif(violations, '{}')), ' | ' ORDER BY duty, trip)
            FROM papecp_plan_routes JOIN papecp_plan_stops USING (plan_id, route_id) JOIN papecp_plan_duties USING (plan_id, route_id)
            WHERE plan_id = plan AND stop_seq = 1);
END $$;
CREATE FUNCTION cost(plan bigint) RETURNS numeric LANGUAGE plpgsql AS $$
BEGIN
    RETURN (SELECT freight FROM papecp_plans WHERE plan_id = plan);
END $$;

SELECT as_given() AS morning \gset
SELECT is(trips(:morning), '{1} ana 1.1 08:00:00 | {2} ana 1.2 09:30:00', 'duties can be saved as they are given');
SELECT is(trips(papecp_move(:morning, '{1}', 0)), '{2} ana 1.1 08:00:00', 'a trip moves up when the one before it goes');

INSERT INTO day (id, geom, quantity) VALUES (3, polar(20, 180), 60);
SELECT papecp_move(:morning, '{3}', NULL) AS moved \gset
SELECT is(trips(:moved), '{1} ana 1.1 08:00:00 | {2} ana 1.2 09:30:00 | {3} ana 1.3 12:00:00', 'a new route is a further trip, if that is cheapest');
SELECT is(extra_freight, cost(:moved) - cost(:morning), 'at the price that was explained')
FROM papecp_explain(:morning, '3') WHERE route_id IS NULL;

SELECT papecp_replan(:morning, '10:00') AS late \gset
SELECT is(trips(:late), trips(:moved), 'a driver who is out takes a late order after coming back');
SELECT is(cost(:late), cost(:moved), 'for the same pay');
SELECT is(trips(papecp_replan(:morning, '17:30')), trips(:morning), 'but not past the shift');
SELECT is(trips(papecp_replan(:morning, '10:00', '{"stopped": [2]}')) ~ '^\{1\} ana 1.1 08:00:00 \| \{[23]\} bia .* bia ', true,
          'nor with a truck that has broken down');
SELECT papecp_replan(:morning, '10:00', '{"stopped": [2]}') AS towed \gset
SELECT alike(array_to_string(warnings, ' '), '%: 1 of its 2 orders changed route%', 'whose orders count as moved')
FROM papecp_plans WHERE plan_id = :towed;

UPDATE day SET ready_at = '17:00' WHERE id = 3;
UPDATE papecp_shifts SET cost_per_shift = 200 WHERE shift = 'bia';
SELECT alike(trips(papecp_replan(:morning, '10:00')), '%{3} bia 2.1 17:00:00', 'another driver is cheaper than a long wait');
UPDATE papecp_shifts SET cost_per_shift = 500 WHERE shift = 'bia';
UPDATE day SET ready_at = NULL;

UPDATE papecp_vehicles SET max_length = 220;
SELECT is(trips(papecp_replan(:morning, '09:00')) ~ '^\{1\} ana 1.1 08:00:00( \| \{[23]\} ana 1.[23] [0-9:]+){2}$', true,
          'later trips may use what is left of max_length');
UPDATE papecp_vehicles SET max_length = 219;
SELECT alike(trips(papecp_replan(:morning, '10:00')), '%{3} bia 2.1 10:00:00', 'and no more');
UPDATE papecp_vehicles SET max_length = NULL, max_duration = '289 min';
SELECT alike(trips(papecp_replan(:morning, '10:00')), '%{3} bia 2.1 10:00:00', 'the same holds for max_duration');
UPDATE papecp_vehicles SET max_duration = NULL;

UPDATE papecp_shifts SET break_time = '30 min', break_after = '5 hours', break_earliest = '14:00';
SELECT is(trips(papecp_replan(:morning, '10:00')), trips(:moved), 'a duty that stays short takes no break');
UPDATE papecp_shifts SET break_earliest = '11:00';
SELECT is(trips(papecp_replan(:morning, '10:00')), trips(:moved), 'even where it could');
UPDATE papecp_shifts SET break_after = '4 hours';
SELECT papecp_replan(:morning, '10:00') AS rested \gset
SELECT alike(trips(:rested), '%{3} ana 1.3 % break %', 'one that grows long does');
SELECT is(cost(:rested), cost(:moved) + 30, 'and it is paid');

SELECT * FROM finish();
ROLLBACK;
