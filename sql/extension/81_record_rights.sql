
-- Every plan writes these tables and the reports read them, also for roles whose grants name only
-- the older tables.  So they are open to all, and their policies follow the rights on the older ones.

GRANT SELECT ON @extschema@.papecp_carriers TO PUBLIC;
GRANT SELECT, INSERT ON @extschema@.papecp_plan_vehicles, @extschema@.papecp_plan_setup,
                        @extschema@.papecp_plan_marks, @extschema@.papecp_plan_approvals TO PUBLIC;
GRANT DELETE ON @extschema@.papecp_plan_approvals TO PUBLIC;

ALTER TABLE @extschema@.papecp_carriers ENABLE ROW LEVEL SECURITY;
CREATE POLICY with_vehicles ON @extschema@.papecp_carriers
    USING (has_any_column_privilege('@extschema@.papecp_vehicles'::regclass, 'SELECT'));
COMMENT ON POLICY with_vehicles ON @extschema@.papecp_carriers IS
    'whoever may read the vehicles may read their carriers';

CREATE POLICY with_routes ON @extschema@.papecp_plan_vehicles AS RESTRICTIVE FOR SELECT
    USING (has_column_privilege('@extschema@.papecp_plan_routes'::regclass, 'vehicle', 'SELECT'));
COMMENT ON POLICY with_routes ON @extschema@.papecp_plan_vehicles IS
    'it takes the right to read the routes'' vehicles';

CREATE POLICY with_orders ON @extschema@.papecp_plan_marks AS RESTRICTIVE FOR SELECT
    USING (has_column_privilege('@extschema@.papecp_plan_orders'::regclass, 'order_key', 'SELECT'));
COMMENT ON POLICY with_orders ON @extschema@.papecp_plan_marks IS
    'it takes the right to read the orders'' keys';

-- The name is resolved by the schema's OID, since the search path is the reader's.
CREATE POLICY confidential ON @extschema@.papecp_plan_setup AS RESTRICTIVE FOR SELECT
    USING (plan_id IN (SELECT p.plan_id FROM @extschema@.papecp_plans p
                       WHERE p.created_by IN (SELECT @extschema@._papecp_roles()))
           OR EXISTS (SELECT FROM pg_class setup, pg_class plans
                      WHERE plans.oid = '@extschema@.papecp_plans'::regclass
                        AND setup.relnamespace = plans.relnamespace
                        AND setup.relname = ('papecp_' || part)::name
                        AND has_table_privilege(setup.oid, 'SELECT')
                        AND NOT row_security_active(setup.oid)));
COMMENT ON POLICY confidential ON @extschema@.papecp_plan_setup IS
    'another role''s plan shows its set-up only to those who may read all of that set-up table';

CREATE POLICY approve ON @extschema@.papecp_plan_approvals AS RESTRICTIVE FOR INSERT
    WITH CHECK (has_any_column_privilege('@extschema@.papecp_plans'::regclass, 'UPDATE')
                AND approved_by = CURRENT_USER
                AND EXISTS (SELECT FROM @extschema@.papecp_plans p
                            WHERE p.plan_id = papecp_plan_approvals.plan_id
                              AND p.plan_date = papecp_plan_approvals.plan_date
                              AND p.label IS NOT DISTINCT FROM papecp_plan_approvals.label));
COMMENT ON POLICY approve ON @extschema@.papecp_plan_approvals IS
    'approving takes the right to change the plan';

CREATE POLICY withdraw ON @extschema@.papecp_plan_approvals FOR DELETE
    USING (has_any_column_privilege('@extschema@.papecp_plans'::regclass, 'UPDATE')
           AND plan_id IN (SELECT p.plan_id FROM @extschema@.papecp_plans p
                           WHERE p.created_by IN (SELECT @extschema@._papecp_roles())));
COMMENT ON POLICY withdraw ON @extschema@.papecp_plan_approvals IS
    'withdrawing an approval takes the right to change the plan';
