-- Moving orders by hand, explaining, saving one's own routes, and repairing.
BEGIN;
SELECT plan(57);
\ir day_setup.psql

CREATE FUNCTION routes_of(plan bigint) RETURNS text LANGUAGE sql RETURN (
    SELECT string_agg(line, ' | ' ORDER BY route_id, line)
    FROM (SELECT route_id, format('%s %s: %s', route_id, vehicle, array_to_string(order_keys, ' '))
          FROM papecp_plan_routes WHERE plan_id = plan
          UNION ALL
          SELECT NULL, order_key || ' ' || unassigned FROM papecp_plan_orders WHERE plan_id = plan AND route_id IS NULL
    ) AS lines (route_id, line));
CREATE FUNCTION told(plan bigint) RETURNS text[] LANGUAGE sql RETURN (SELECT warnings FROM papecp_plans WHERE plan_id = plan);
CREATE FUNCTION broken(plan bigint) RETURNS text[] LANGUAGE sql
RETURN ARRAY(SELECT route_id || ' ' || unnest(violations) FROM papecp_plan_routes WHERE plan_id = plan ORDER BY 1);

UPDATE papecp_vehicles SET capacity = 10, fixed_cost = 100, returns = false, cost_per_km_driven = 0.01, available = 3;
INSERT INTO papecp_vehicles (vehicle, capacity, fixed_cost, returns) VALUES ('truck', 30, 500, false);
INSERT INTO day (id, quantity, geom) VALUES (1, 3, polar(10, 0)), (2, 3, polar(30, 0)), (3, 3, polar(20, 63)), (4, 3, polar(40, 90));
SELECT papecp_plan('day', label => 'main', options => all_rules('{"freight_decimals": 2, "plan_date": "2100-01-01"}')) AS first \gset
SELECT is(routes_of(:first), '1 van: 1 2 | 2 van: 3 4');

SELECT results_eq(format($$SELECT * FROM papecp_explain(%s, '3')$$, :first), $$VALUES
    (1, 'van', 2, 0.21, '{"angle: 63 degrees exceed 60"}'::text[]), (2, 'van', 1, 0, '{}'),
    (NULL, 'truck', 1, 519.96, '{}'), (NULL, 'van', 1, 120.16, '{}')$$, 'a row for each route, and for each type');
SELECT papecp_move(:first, '{3}', 1) AS moved \gset
SELECT is(routes_of(:moved), '1 van: 1 3 2 | 2 van: 4', 'an order moves to its best stop');
SELECT is(broken(:moved), '{"1 angle: 63 degrees exceed 60"}', 'over a rule');
SELECT is(told(:moved), '{"rules are broken on 1 route"}');
SELECT is(routes_of(:first), '1 van: 1 2 | 2 van: 3 4', 'the old plan stays');
SELECT results_eq(format('SELECT label, plan_date, lower_bound, parameters -> %L FROM papecp_plans WHERE plan_id = %s', 'changed_from', :moved),
                  format($$VALUES ('main', date '2100-01-01', NULL::numeric, '%s'::jsonb)$$, :first));
SELECT results_eq(format('SELECT * FROM papecp_changes(%s, %s)', :first, :moved), $$VALUES ('2', 'stop', 1, 1), ('3', 'route', 2, 1), ('4', 'stop', 2, 2)$$);
SELECT is(problems, '{violations}') FROM papecp_status('2100-01-01', '2100-01-01');

SELECT is(routes_of(papecp_move(:first, '{3,4}', 1, 2)), '1 van: 1 3 4 2', 'to a given stop, leaving a route empty');
SELECT is(routes_of(papecp_move(:first, '{3}', NULL)), '1 van: 1 2 | 2 van: 4 | 3 van: 3', 'to a new route');
SELECT is(routes_of(papecp_move(papecp_move(:first, '{3}', NULL), '{1}', NULL)), '1 van: 2 | 2 van: 4 | 3 van: 3 | 4 truck: 1',
          'on the cheapest type that is free');
SELECT is(broken(papecp_move(papecp_move(:first, '{3}', NULL), '{1}', NULL, vehicle => 'van')) , ARRAY(
    SELECT n || ' available: vehicle "van" is used 4 times, but the limit is 3' FROM generate_series(1, 4) n));
SELECT is(routes_of(papecp_move(papecp_move(:first, '{3,4}', 1), '{4}', NULL)), '1 van: 1 3 2 | 3 van: 4', 'a number is never reused');
SELECT is(routes_of(papecp_move(:first, '{}', 2, vehicle => 'truck')), '1 van: 1 2 | 2 truck: 3 4', 'a route changes its vehicle');
SELECT papecp_move(:first, '{2}', 0) AS held \gset
SELECT is(routes_of(:held), '1 van: 1 | 2 van: 3 4 | 2 held', 'an order is held');
SELECT ok(told(:held)::text LIKE format('%%plan %s was already changed into plan %%', :first), 'a second change of one plan is warned of');

SELECT count(*) AS plans FROM papecp_plans \gset
SELECT throws_ok(format(call, :first), state::char(5), format(message, :first), call) FROM (VALUES
    ($$SELECT papecp_move(%s, '{9}', 1)$$, 'P0002', 'relation "day" has no order "9"'),
    ($$SELECT papecp_move(%s, '{1}', 9)$$, 'P0002', 'plan %s has no route 9'),
    ($$SELECT papecp_move(%s, '{1}', -1)$$, 'P0002', 'plan %s has no route -1'),
    ($$SELECT papecp_move(%s, '{1}', 2, vehicle => 'bus')$$, 'P0002', 'depot "main" has no type of vehicle "bus"'),
    ($$SELECT papecp_move(-%s, '{1}', 2)$$, 'P0002', 'plan -%s does not exist'),
    ($$SELECT papecp_move(%s, '{1}', 2, 4)$$, '22023', 'stop_seq on route 2 must be from 1 to 3, not 4'),
    ($$SELECT papecp_move(%s, '{1}', 2, 0)$$, '22023', 'stop_seq on route 2 must be from 1 to 3, not 0'),
    ($$SELECT papecp_move(%s, NULL, NULL)$$, '22023', 'there is nothing to move'),
    ($$SELECT papecp_move(%s, '{NULL}', 1)$$, '22004', 'argument "order_keys" must not hold a null'),
    ($$SELECT papecp_explain(%s, '9')$$, 'P0002', 'relation "day" has no order "9"'),
    ($$SELECT papecp_changes(%s, -1)$$, 'P0002', 'plan -1 does not exist'),
    ($$SELECT papecp_replan(%s, '10:00')$$, '55000', 'now needs the clock, but no vehicle has a speed'),
    ($$SELECT papecp_replan(%s, options => '{"stopped": [1]}')$$, '22023', 'option "stopped" needs the argument now'),
    ($$SELECT papecp_replan(%s, options => '{"plan_date": "2030-01-01"}')$$, '22023', 'a re-plan takes neither "previous" nor "plan_date"'),
    ($$SELECT papecp_replan(%s, options => '[]')$$, '22023', 'options must be a JSON object'),
    ($$SELECT papecp_move(papecp_replan(%s, options => '{"strict": true}'), '{3}', 1)$$, '23514', '1 route would break a rule')
) AS cases (call, state, message);
SELECT is(count(*), :plans::bigint, 'none of which saves anything') FROM papecp_plans;

INSERT INTO day (id, quantity, geom) VALUES (5, 1, polar(20, 1)), (6, 1, NULL);
SELECT is(routes_of(papecp_move(:first, '{1}', 1)), '1 van: 1 2 | 2 van: 3 4 | 5 no_route | 6 no_location', 'a move places no late order');
SELECT is(routes_of(papecp_move(:first, '{5}', 1)), '1 van: 1 5 2 | 2 van: 3 4 | 6 no_location', 'unless it is asked to');
SELECT is(array_agg(violations::text), ARRAY[ARRAY['no_location: order "6"']::text]) FROM papecp_explain(:first, '6');
SELECT throws_ok(format($$SELECT papecp_move(%s, '{6}', 1)$$, :first), '22000', 'order "6" cannot go on a route: no_location');
DELETE FROM day WHERE id = 6;

SELECT papecp_replan(:first) AS repaired \gset
SELECT is(routes_of(:repaired), '1 van: 1 5 2 | 2 van: 3 4', 'a repair does');
SELECT results_eq(format('SELECT label, plan_date, scale(freight), lower_bound <= freight FROM papecp_plans WHERE plan_id = %s', :repaired),
                  $$VALUES ('main', date '2100-01-01', 2, true)$$, 'with the label, the date and the options of the plan');
SELECT papecp_replan(:first, options => '{"freight_decimals": 0}') AS rounded \gset
SELECT is(scale(freight), 0, 'over which others may be laid') FROM papecp_plans WHERE plan_id = :rounded;
SELECT is(routes_of(papecp_replan(:held, options => '{"strict": true}')), '1 van: 1 5 | 2 van: 3 4 | 2 held', 'a held order stays held');
SELECT is(routes_of(papecp_replan(:moved, options => '{"min_saving": 0}')), '1 van: 1 3 2 | 2 van: 4 | 3 van: 5',
          'a route on which a rule was overruled stays as it is');
SELECT is(routes_of(papecp_replan(papecp_replan(papecp_move(:repaired, '{1}', NULL), options => '{"min_saving": 0}'))) ~ '3 van: 1', true,
          'an order that was placed by hand stays on its route');
SELECT is(routes_of(papecp_replan(papecp_move(:first, '{2}', 1, 1))), '1 van: 5 2 1 | 2 van: 3 4', 'and in its turn');

SELECT lives_ok(format('SELECT papecp_approve(%s)', :repaired));
SELECT ok('the new plan does not count until it is approved' = ANY (told(papecp_replan(:repaired))));
SELECT papecp_plan('day', options => all_rules('{"plan_date": "2020-01-01"}')) AS old \gset
DELETE FROM papecp_plan_setup WHERE plan_id = :old;
DELETE FROM papecp_plan_vehicles WHERE plan_id = :old;
SELECT is((told(papecp_replan(:old)))[1], format('the date of plan %s, 2020-01-01, has passed', :old), 'an old plan works, with a warning');
UPDATE papecp_vehicles SET fixed_cost = fixed_cost + 1;
SELECT ok((told(papecp_move(:repaired, '{1}', 1)))[1] LIKE 'with the orders and set-up as they are now, plan % costs %');

UPDATE day SET route_id = CASE WHEN id < 4 THEN '7' WHEN id = 4 THEN '3' END, stop_seq = -id;
SELECT papecp_save('day', label => 'own', options => all_rules()) AS own \gset
SELECT is(routes_of(:own), '3 van: 4 | 7 van: 3 2 1 | 5 no_route', 'one''s own routes are saved with their numbers and stops');
SELECT is(broken(:own), '{"7 angle: 63 degrees exceed 60"}');
SELECT is(routes_of(papecp_replan(:own)), '3 van: 4 | 7 van: 3 2 1 | 8 van: 5', 'and a repair keeps them');
UPDATE day SET route_id = 'north';
UPDATE day SET quantity = -1 WHERE id = 3;
SELECT is(routes_of(papecp_save('day', 360, options => all_rules())), '1 van: 5 4 2 1 | 3 invalid_quantity');
UPDATE day SET vehicle = 'bus';
SELECT throws_ok($$SELECT papecp_save('day')$$, 'P0002', 'route "north" is on vehicle "bus", which is no type of the fleet');

CREATE ROLE papecp_stranger;
GRANT SELECT, INSERT ON ALL TABLES IN SCHEMA public TO papecp_stranger;
SET LOCAL ROLE papecp_stranger;
SELECT throws_ok(format(call, :first), 'P0002', NULL, 'another role: ' || call)
FROM unnest(ARRAY['SELECT papecp_replan(%s)', $$SELECT papecp_explain(%s, '1')$$, 'SELECT papecp_changes(%1$s, %1$s)']) call;
RESET ROLE;

SELECT * FROM finish();
ROLLBACK;
