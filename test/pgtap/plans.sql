BEGIN;
SELECT plan(9);
\ir plans_setup.psql

SELECT papecp_plan('day', 45, label => 'north') AS first \gset
SELECT papecp_plan('day', 45, options => '{"plan_date": "2030-01-31"}') AS second \gset

SELECT results_eq(
    $$SELECT label, plan_date, created_by::text COLLATE "default", source, freight, lower_bound, gap,
             orders, unassigned, routes, parameters -> 'max_angle'
      FROM papecp_plans ORDER BY plan_id LIMIT 1$$,
    $$VALUES ('north', current_date, current_user::text COLLATE "default", 'public.day', 150.0, 150.0,
              0::float8, 5, 1, 2, '45'::jsonb)$$,
    'a plan records its call and its totals');
SELECT is(plan_date, '2030-01-31', 'a plan can count for another day')
FROM papecp_plans WHERE plan_id = :second;
SELECT matches(warnings::text, 'over_capacity', 'the warning is kept')
FROM papecp_plans WHERE plan_id = :first;

SELECT bag_eq(
    format($$SELECT to_jsonb(o) - 'plan_id' FROM papecp_plan_orders o WHERE plan_id = %s$$, :first),
    $$SELECT to_jsonb(o) FROM papecp_solve('day', 45) o$$,
    'the saved orders are the rows of papecp_solve');
SELECT bag_eq(
    format($$SELECT to_jsonb(r) - 'plan_id' FROM papecp_plan_routes r WHERE plan_id = %s$$, :first),
    $$SELECT to_jsonb(r) FROM papecp_routes('day', 45) r$$,
    'the saved routes are the rows of papecp_routes');

UPDATE papecp_depots SET geom = 'POINT(5 5)';
SELECT is(ST_AsText(geom), 'POINT(0 0)', 'a plan keeps its depot where it was')
FROM papecp_plan_depots WHERE plan_id = :first;

DELETE FROM papecp_plans WHERE plan_id = :first;
SELECT set_eq('SELECT plan_id FROM ' || part, ARRAY[:second::bigint], 'deleting a plan empties ' || part)
FROM unnest('{papecp_plan_orders,papecp_plan_routes,papecp_plan_depots}'::text[]) AS part;

SELECT * FROM finish();
ROLLBACK;
