-- Approving the plan that runs, and the status of each day.
BEGIN;
SELECT plan(32);
\ir plans_setup.psql

CREATE FUNCTION plan_on(day date, label text DEFAULT 'main', options jsonb DEFAULT '{}') RETURNS bigint
LANGUAGE sql AS $$
    SELECT papecp_plan('day', label => label, options => options || jsonb_build_object('plan_date', day))
$$;
CREATE FUNCTION counted() RETURNS bigint[] LANGUAGE sql
RETURN ARRAY(SELECT plan_id FROM papecp_freight_by_day ORDER BY 1);

SELECT plan_on('2030-04-01') AS ran \gset
SELECT plan_on('2030-04-01') AS trial \gset
SELECT is(counted(), ARRAY[:trial::bigint], 'with nothing approved, the plan saved last counts');
SELECT is(warnings, '{"1 of 5 orders is unassigned: 1 over_capacity"}', 'and repeats no order of the one that it replaces')
FROM papecp_plans WHERE plan_id = :trial;
DO $$ BEGIN PERFORM papecp_approve(min(plan_id)) FROM papecp_plans; END $$;
SELECT is(counted(), ARRAY[:ran::bigint], 'an approved plan counts instead');
SELECT is(max(plan_id), :trial::bigint, 'while the latest plan is still the latest') FROM papecp_latest_plans;
SELECT results_eq('SELECT plan_id, approved_by FROM papecp_plan_approvals',
                  format('VALUES (%s::bigint, current_user)', :ran));

SELECT throws_ok(format(statement, :ran), '55000', format('plan %s is approved, and cannot be deleted or changed', :ran), statement)
FROM unnest(ARRAY['DELETE FROM papecp_plans WHERE plan_id = %s', $$UPDATE papecp_plans SET label = 'x' WHERE plan_id = %s$$,
                  'UPDATE papecp_plan_orders SET freight_share = 0 WHERE plan_id = %s',
                  'DELETE FROM papecp_plan_routes WHERE plan_id = %s', 'TRUNCATE papecp_plans CASCADE']) statement;
SELECT lives_ok($$UPDATE papecp_plans SET created_by = 'renamed'$$, 'its role may be renamed');
SELECT lives_ok(format('SELECT papecp_approve(%s)', :trial));
SELECT is(array_agg(plan_id), ARRAY[:trial::bigint], 'an approval takes the place of an earlier one') FROM papecp_plan_approvals;
SELECT lives_ok(format('SELECT papecp_approve(%s, false); DELETE FROM papecp_plans', :trial), 'once withdrawn, it may go');
SELECT throws_ok('SELECT papecp_approve(-1)', 'P0002', 'plan -1 does not exist');
SELECT throws_ok('SELECT papecp_approve(NULL)', '22004');

-- A good day, the same orders again, no plan, and no orders.
DELETE FROM day WHERE order_id = 5;
SELECT plan_on('2030-04-01') AS good \gset
SELECT is(array_agg(problems::text), '{"{}"}', 'a good day has no problems') FROM papecp_status('2030-04-01', '2030-04-01');
INSERT INTO day VALUES (5, 30, 'C2', 11, 'POINT(30 -40)');
SELECT plan_on('2030-04-02') AS stale \gset
SELECT ok('4 of 5 orders are also served by a plan of another day or label' = ANY (warnings), 'stale orders get a warning')
FROM papecp_plans WHERE plan_id = :stale;
DELETE FROM day;
SELECT throws_ok($$SELECT plan_on('2030-04-04', options => '{"min_orders": 1}')$$, '22000',
                 'relation "day" has 0 orders, but option "min_orders" is 1');
SELECT plan_on('2030-04-04') AS empty \gset
SELECT lives_ok(format('SELECT papecp_approve(%s)', :good));
SELECT results_eq($$SELECT * FROM papecp_status('2030-04-01', '2030-04-05')$$, format($$VALUES
    (date '2030-04-01', 'main', %s::bigint, true, '{repeated}'::text[]), ('2030-04-02', 'main', %s, false, '{unassigned,repeated}'),
    ('2030-04-03', 'main', NULL, false, '{missing}'), ('2030-04-04', 'main', %s, false, '{empty}'),
    ('2030-04-05', 'main', NULL, false, '{missing}')$$, :good, :stale, :empty), 'the status shows each');
SELECT is(array_agg(label), '{main}', 'a label of the days before is still in use') FROM papecp_status('2030-04-06', '2030-04-06');
SELECT throws_ok($$SELECT papecp_status('-infinity')$$, '22023');
INSERT INTO day VALUES (1, 99, 'C2', 3, 'POINT(0 100)');
SELECT plan_on('2030-04-01', 'other') AS other \gset
SELECT is(warnings, '{}', 'another customer''s order of the same number is no repeat') FROM papecp_plans WHERE plan_id = :other;

CREATE ROLE papecp_planner;
CREATE ROLE papecp_finance;
GRANT SELECT ON day, papecp_depots, papecp_categories, papecp_compatibility, papecp_vehicles, papecp_rates TO papecp_planner;
GRANT SELECT, INSERT ON papecp_plans, papecp_plan_depots, papecp_plan_routes, papecp_plan_orders TO papecp_planner;
GRANT SELECT, UPDATE ON papecp_plans, papecp_plan_routes, papecp_plan_orders TO papecp_finance;
INSERT INTO papecp_plan_readers VALUES ('papecp_finance', 'papecp_planner');

SET LOCAL ROLE papecp_planner;
SELECT plan_on('2030-05-01') AS own \gset
SELECT plan_on('2030-04-01') AS rival \gset
SELECT throws_ok(format('SELECT papecp_approve(%s)', :own), '42501', NULL, 'approving takes the right to update plans');
SELECT throws_ok(format($$INSERT INTO papecp_plan_approvals VALUES (%s, '2030-05-01', 'main')$$, :own), '42501', NULL, 'by hand too');
RESET ROLE;
GRANT UPDATE (label) ON papecp_plans TO papecp_planner;
SET LOCAL ROLE papecp_planner;
SELECT lives_ok(format('SELECT papecp_approve(%s)', :own));
SELECT throws_ok(format('SELECT papecp_approve(%s)', :rival), '42501', NULL, 'and does not undo another role''s approval');
SELECT throws_ok(format('SELECT papecp_approve(%s)', :good), 'P0002');
SET LOCAL ROLE papecp_finance;
SELECT throws_ok(format('SELECT papecp_approve(%s, false)', :own), '42501', NULL, 'a reader cannot withdraw one');
SELECT is(array_agg(plan_id), ARRAY[:own::bigint], 'and sees those of the plans that it reads') FROM papecp_plan_approvals;
SELECT is((SELECT count(*) FROM papecp_plan_setup) || ' ' || (SELECT count(*) FROM papecp_plan_vehicles), '0 2',
          'it sees their vehicles, but not the rates that it may not read');
RESET ROLE;

SELECT * FROM finish();
ROLLBACK;
