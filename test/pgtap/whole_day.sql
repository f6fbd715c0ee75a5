-- A day as it runs: a plan, late orders, a breakdown, a failed delivery, and a move by hand.
BEGIN;
SELECT plan(33);
\ir whole_day.psql

CREATE FUNCTION stops_of(plan bigint, route int) RETURNS text LANGUAGE sql RETURN (
    SELECT string_agg(order_key || '@' || to_char(service_start, 'HH24:MI'), ' ' ORDER BY stop_seq)
    FROM sheets WHERE plan_id = plan AND route_id = route);

UPDATE papecp_depots SET opens = '06:00';
UPDATE papecp_vehicles SET capacity = 3, available = 5, fixed_cost = 100, speed = 10, cost_per_km_driven = 0.1;
INSERT INTO papecp_carriers VALUES ('van', 'Rapido');
INSERT INTO day (id, customer_id, geom, window_start, window_end) VALUES
    (1, 1, polar(10, 0), '07:00', '07:00'), (2, 2, polar(20, 0), '08:00', '08:00'), (3, 3, polar(50, 0), '11:00', '20:00'),
    (4, 4, polar(10, 120), '08:00', '08:00'), (5, 5, polar(20, 120), '09:00', '09:00'), (6, 6, polar(10, 240), '15:00', '16:00');
SELECT papecp_plan('day', label => 'main', options => all_rules('{"freight_decimals": 2}')) AS morning \gset
SELECT is(stops_of(:morning, 1), '1@07:00 2@08:00 3@11:00');

INSERT INTO day (id, customer_id, geom) VALUES (7, 7, polar(5, 120)), (8, 8, polar(5, 240));
UPDATE day SET quantity = 2 WHERE id = 4;
DELETE FROM day WHERE id = 1;
SELECT papecp_replan(:morning, '08:30') AS late \gset
SELECT is(fault_at('08:30', :morning, :late), NULL, 'late orders leave the routes that are out alone');
SELECT ok('routes that have left keep 2 deleted or changed orders as planned' = ANY (warnings)) FROM papecp_plans WHERE plan_id = :late;
SELECT is(stops_of(:late, 4), '7@09:00', 'a new route leaves now');
SELECT results_eq(format('SELECT order_key, change, new_route_id FROM papecp_changes(%s, %s) WHERE change = %L', :morning, :late, 'new'),
                  $$VALUES ('8', 'new', 3), ('7', 'new', 4)$$);
SELECT is(stops_of(papecp_move(papecp_replan(:late), '{8}', 4), 4) ~ '8@', true, 'and has not left in a plan of the same moment');

SELECT papecp_replan(:late, '09:30', '{"stopped": [1], "failed": ["5"]}') AS broken \gset
SELECT is(fault_at('09:30', :late, :broken, 1), NULL, 'after a breakdown');
SELECT is(stops_of(:broken, 1) || ' | ' || stops_of(:broken, 5), '1@07:00 2@08:00 | 3@14:30', 'the rest goes again from the depot');
SELECT results_eq(format('SELECT freight, route_length, ST_NPoints(geom) FROM papecp_plan_routes WHERE (plan_id, route_id) = (%s, 1)', :broken),
                  format('SELECT sum(freight_share), 20::float8, 3 FROM papecp_plan_orders WHERE plan_id = %s AND order_id < 3', :late),
                  'and the stops that were begun are owed');
SELECT is(array_agg(order_key), '{5}') FROM papecp_plan_marks WHERE plan_id = :broken AND mark = 'failed';

SELECT results_eq(format($$SELECT route_id, extra_freight IS NULL, violations[1] FROM papecp_explain(%s, '8') WHERE route_id < 3$$, :broken),
                  $$VALUES (1, true, 'stopped: route 1 has broken down'), (2, true, 'departed: route 2 left at 07:00:00')$$);
SELECT throws_ok(format(call, :broken), state::char(5), format(message, :broken), call) FROM (VALUES
    ($$SELECT papecp_move(%s, '{8}', 2)$$, '55000', 'route 2 has left'),
    ($$SELECT papecp_move(%s, '{5}', 3)$$, '55000', 'route 2 has left'),
    ($$SELECT papecp_replan(%s, '09:00')$$, '22023', 'now is earlier than the time at which plan %s was made'),
    ($$SELECT papecp_replan(%s, '-1 s')$$, '22023', 'now must be from zero to 366 days'),
    ($$SELECT papecp_replan(%s, options => '{"stopped": [9]}')$$, 'P0002', 'plan %s has no route 9'),
    ($$SELECT papecp_replan(%s, options => '{"stopped": ["x"]}')$$, '22023', 'option "stopped" must list route numbers, not x'),
    ($$SELECT papecp_replan(%s, options => '{"failed": [99]}')$$, 'P0002', 'plan %s has no order "99"'),
    ($$SELECT papecp_replan(%s, options => '{"failed": [6]}')$$, '22023', 'order "6" cannot have failed, since it is on no truck at 09:30:00')
) AS cases (call, state, message);

SELECT papecp_move(:broken, '{8}', 5) AS moved \gset
SELECT is(fault_at('09:30', :broken, :moved), NULL, 'after a move');
INSERT INTO day (id, customer_id, geom) VALUES (9, 9, polar(5, 130));
SELECT papecp_replan(:moved, '12:00') AS noon \gset
SELECT is(fault_at('12:00', :moved, :noon), NULL, 'and at noon');
SELECT is(unassigned, 'no_vehicle', 'when the truck that broke down is still out') FROM papecp_plan_orders WHERE (plan_id, order_id) = (:noon, 9);
SELECT ok('1 of 9 orders is unassigned: 1 no_vehicle' = ANY (warnings), 'of all the day''s orders') FROM papecp_plans WHERE plan_id = :noon;
SELECT is(array_agg(order_key || ' ' || mark ORDER BY order_key), '{"5 failed","8 by_hand"}') FROM papecp_plan_marks WHERE plan_id = :noon;
SELECT is(ARRAY[(SELECT sum(freight) FROM papecp_freight_by_day), (SELECT sum(freight) FROM papecp_freight_by_customer),
                (SELECT sum(freight) FROM papecp_freight_by_category),
                (SELECT sum(freight) FROM papecp_freight_by_carrier WHERE carrier = 'Rapido')],
          array_fill(freight, '{4}'), 'the reports add up')
FROM papecp_plans WHERE plan_id = :noon;
SELECT lives_ok(format('SELECT papecp_map(%1$s), papecp_driver_sheets(%1$s)', :noon));

DELETE FROM day WHERE id <> 5;
SELECT is(warnings, '{}', 'a failed order may go again tomorrow') FROM saved(jsonb_build_object('plan_date', current_date + 1));
SELECT is(count(*), 0::bigint) FROM papecp_status(current_date, current_date + 1) WHERE 'repeated' = ANY (problems);

-- The `previous` option, with a truck that has left as a closed lock.
DELETE FROM day;
INSERT INTO day (id, geom, window_start, window_end) VALUES
    (1, polar(10, 0), '07:00', '09:00'), (2, polar(30, 0), '13:00', '17:00'), (3, polar(40, 9), '13:00', '17:00');
SELECT plan_id AS sent, stops_of(plan_id, 1) AS as_sent FROM saved() \gset
SELECT min(route_start) AS left_at FROM sheets WHERE plan_id = :sent \gset
UPDATE day SET locked_route = 'gone', lock_closed = true;
DELETE FROM day WHERE id = 1;
SELECT plan_id AS shorter FROM saved(jsonb_build_object('previous', :sent)) \gset
SELECT is(array_agg(DISTINCT route_start), ARRAY[:'left_at'::interval], 'a closed lock keeps its departure') FROM sheets WHERE plan_id = :shorter;
SELECT is('1@09:00 ' || stops_of(:shorter, 1), :'as_sent', 'and its stops');
INSERT INTO day (id, geom, window_start, window_end, locked_route, lock_closed) VALUES (1, polar(10, 0), '07:00', '09:00', 'gone', true);
UPDATE day SET locked_route = NULL, lock_closed = NULL WHERE id > 1;
SELECT is(stops_of((saved(jsonb_build_object('previous', :sent))).plan_id, 1), '1@09:00', 'and its number');
UPDATE day SET route_id = 1, stop_seq = 7 * id % 3, window_start = NULL, window_end = NULL, locked_route = NULL, lock_closed = NULL;
SELECT papecp_save('day', options => all_rules()) AS zigzag \gset
UPDATE day SET locked_route = 'gone', lock_closed = true;
SELECT is(stops_of((saved(jsonb_build_object('previous', :zigzag))).plan_id, 1), stops_of(:zigzag, 1), 'even in a poor order');
SELECT is(stops_of(papecp_replan(:zigzag), 1), stops_of(:zigzag, 1));

SELECT * FROM finish();
ROLLBACK;
