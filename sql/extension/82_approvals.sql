
-- The plan that runs: approving it, keeping it as it is, and counting it in the reports.

CREATE FUNCTION @extschema@._papecp_saved_plan(plan bigint) RETURNS @extschema@.papecp_plans
LANGUAGE plpgsql STABLE PARALLEL SAFE
SET search_path = pg_catalog, pg_temp
AS $$
DECLARE
    saved @extschema@.papecp_plans;
BEGIN
    IF plan IS NULL THEN
        RAISE null_value_not_allowed USING MESSAGE = 'the id of a plan must not be null';
    END IF;
    SELECT * INTO saved FROM @extschema@.papecp_plans p WHERE p.plan_id = plan;
    IF NOT FOUND THEN
        RAISE no_data_found USING
            MESSAGE = format('plan %s does not exist', plan),
            HINT = 'It may have been deleted, or be another role''s that you may not read.';
    END IF;
    RETURN saved;
END
$$;

COMMENT ON FUNCTION @extschema@._papecp_saved_plan IS
    'internal: a plan that the current role may read, or else an error';

GRANT EXECUTE ON FUNCTION @extschema@._papecp_saved_plan TO PUBLIC;

CREATE FUNCTION @extschema@.papecp_approve(plan_id bigint, approved boolean DEFAULT true)
RETURNS void
LANGUAGE plpgsql VOLATILE
SET search_path = pg_catalog, pg_temp
AS $$
DECLARE
    plan @extschema@.papecp_plans := @extschema@._papecp_saved_plan(plan_id);
    blocked boolean := false;
BEGIN
    IF approved IS NULL THEN
        RAISE null_value_not_allowed USING MESSAGE = 'argument "approved" must not be null';
    END IF;

    -- The lock takes the right to update the plan, and keeps a concurrent DELETE waiting.
    SELECT * INTO plan FROM @extschema@.papecp_plans p WHERE p.plan_id = plan.plan_id FOR SHARE;
    IF NOT FOUND THEN
        RAISE insufficient_privilege USING
            MESSAGE = format('permission denied to approve plan %s', plan_id),
            DETAIL = 'Only the role that saved a plan, and its members, may change it.';
    END IF;
    IF NOT approved THEN
        DELETE FROM @extschema@.papecp_plan_approvals a WHERE a.plan_id = plan.plan_id;
        RETURN;
    END IF;

    -- The INSERT waits for a concurrent approval, which the next round then replaces.
    LOOP
        DELETE FROM @extschema@.papecp_plan_approvals a
        WHERE a.plan_date = plan.plan_date AND a.label IS NOT DISTINCT FROM plan.label;
        IF blocked AND NOT FOUND THEN
            RAISE insufficient_privilege USING
                MESSAGE = format('permission denied to approve plan %s', plan_id),
                DETAIL = 'Another role''s plan is approved for that day and label.',
                HINT = 'Ask that role to withdraw it, or use a label of your own.';
        END IF;
        INSERT INTO @extschema@.papecp_plan_approvals (plan_id, plan_date, label)
        VALUES (plan.plan_id, plan.plan_date, plan.label)
        ON CONFLICT DO NOTHING;
        EXIT WHEN FOUND;
        blocked := true;
    END LOOP;
END
$$;

COMMENT ON FUNCTION @extschema@.papecp_approve IS
    'marks the plan that the reports count for its day and label, or withdraws that mark';

CREATE FUNCTION @extschema@._papecp_keep_approved() RETURNS trigger
LANGUAGE plpgsql
SET search_path = pg_catalog, pg_temp
AS $$
DECLARE
    plan bigint;
BEGIN
    -- Until something is approved, changing a plan takes no right to read it.
    IF pg_relation_size('@extschema@.papecp_plan_approvals') = 0 THEN
        NULL;
    ELSIF TG_OP = 'TRUNCATE' THEN
        SELECT min(a.plan_id) INTO plan FROM @extschema@.papecp_plan_approvals a;
    ELSIF TG_LEVEL = 'STATEMENT' THEN
        SELECT min(a.plan_id) INTO plan FROM @extschema@.papecp_plan_approvals a
        WHERE a.plan_id IN (SELECT c.plan_id FROM changed c);
    -- created_by must be able to follow a role that is renamed.
    ELSIF TG_OP = 'DELETE' OR to_jsonb(NEW) - 'created_by' <> to_jsonb(OLD) - 'created_by' THEN
        SELECT a.plan_id INTO plan FROM @extschema@.papecp_plan_approvals a
        WHERE a.plan_id = OLD.plan_id;
    END IF;

    IF plan IS NOT NULL THEN
        RAISE object_not_in_prerequisite_state USING
            MESSAGE = format('plan %s is approved, and cannot be deleted or changed', plan),
            HINT = format('Withdraw the approval first: SELECT papecp_approve(%s, false).', plan);
    END IF;
    RETURN CASE TG_OP WHEN 'DELETE' THEN OLD ELSE NEW END;
END
$$;

COMMENT ON FUNCTION @extschema@._papecp_keep_approved IS
    'internal: refuses to delete or change an approved plan';

CREATE TRIGGER keep_approved BEFORE UPDATE OR DELETE ON @extschema@.papecp_plans
FOR EACH ROW EXECUTE FUNCTION @extschema@._papecp_keep_approved();

CREATE TRIGGER keep_approved_from_truncate BEFORE TRUNCATE ON @extschema@.papecp_plans
EXECUTE FUNCTION @extschema@._papecp_keep_approved();

-- No policy lets the parts be changed, but their owner and superusers pass every policy.
DO $$
DECLARE
    part text;
    event text;
BEGIN
    FOREACH part IN ARRAY ARRAY['papecp_plan_routes', 'papecp_plan_orders', 'papecp_plan_stops'] LOOP
        FOREACH event IN ARRAY ARRAY['update', 'delete'] LOOP
            EXECUTE format($trigger$
                CREATE TRIGGER keep_approved_from_%3$s AFTER %3$s ON %2$s.%1$I
                REFERENCING OLD TABLE AS changed
                EXECUTE FUNCTION %2$s._papecp_keep_approved()
            $trigger$, part, '@extschema@'::text, event);
        END LOOP;
    END LOOP;
END
$$;

CREATE OR REPLACE VIEW @extschema@.papecp_daily_plans WITH (security_invoker) AS
SELECT DISTINCT ON (plan_date, label)
       plan_id, label, plan_date, created_at, created_by, source, parameters, freight, lower_bound,
       gap, orders, unassigned, routes, duration, warnings
FROM @extschema@.papecp_plans
ORDER BY plan_date, label,
         plan_id IN (SELECT a.plan_id FROM @extschema@.papecp_plan_approvals a) DESC, plan_id DESC;

COMMENT ON VIEW @extschema@.papecp_daily_plans IS
    'the plans that the freight reports count: for each day and label the approved one, or else the one saved last';

COMMENT ON COLUMN @extschema@.papecp_plans.label IS
    'the operation planned; the reports count one plan for each label and date';
