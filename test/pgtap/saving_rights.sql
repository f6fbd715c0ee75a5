-- papecp_plan finds a missing right before it solves.  The day's lock is too heavy, so a call that
-- gets as far as solving fails with 23514.
BEGIN;
SELECT plan(10);
\ir day_setup.psql

INSERT INTO day (id, quantity, geom, locked_route) VALUES (1, 101, ST_Point(0, 10), 'heavy');
CREATE ROLE papecp_saver;
GRANT SELECT ON day, papecp_depots, papecp_categories, papecp_compatibility, papecp_vehicles, papecp_rates
    TO papecp_saver;
GRANT SELECT, INSERT ON papecp_plans, papecp_plan_depots, papecp_plan_routes, papecp_plan_orders TO papecp_saver;

-- The SQLSTATE of a call after some statements, which are then undone.
CREATE FUNCTION state_after(statements text) RETURNS text LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE statements;
    SET LOCAL ROLE papecp_saver;
    PERFORM papecp_plan('day');
    RAISE 'saved' USING ERRCODE = 'P0100';
EXCEPTION WHEN OTHERS THEN
    RETURN replace(SQLSTATE, 'P0100', 'saved');
END $$;

SELECT is(state_after(statements), state, statements) FROM (VALUES
    ('SELECT', '23514'),
    ('UPDATE day SET quantity = 1', 'saved'),
    ('REVOKE INSERT ON papecp_plan_depots FROM papecp_saver', '42501'),
    ('REVOKE INSERT ON papecp_plan_orders FROM papecp_saver; GRANT INSERT (plan_id) ON papecp_plan_orders TO papecp_saver', '42501'),
    ('REVOKE SELECT ON papecp_plans FROM papecp_saver', '42501'),
    ('REVOKE SELECT ON papecp_plans FROM papecp_saver; GRANT SELECT (plan_id) ON papecp_plans TO papecp_saver', '42501'),
    ('REVOKE SELECT ON papecp_plans FROM papecp_saver; GRANT SELECT (plan_id, created_by) ON papecp_plans TO papecp_saver', '23514'),
    ('REVOKE EXECUTE ON FUNCTION _papecp_roles FROM PUBLIC', '42501'),
    ('UPDATE papecp_vehicles SET speed = 50', '42501'),
    ('UPDATE papecp_vehicles SET speed = 50; GRANT INSERT ON papecp_plan_stops TO papecp_saver', '23514')
) AS cases (statements, state);

SELECT * FROM finish();
ROLLBACK;
