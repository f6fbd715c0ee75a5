
-- For this script alone, which drops it at its end.
CREATE PROCEDURE @extschema@._papecp_add_plan_part(part text)
LANGUAGE plpgsql
AS $$
BEGIN
    EXECUTE format($statements$
        ALTER TABLE %2$s.%1$I ENABLE ROW LEVEL SECURITY;
        CREATE POLICY visible ON %2$s.%1$I FOR SELECT
            USING (plan_id IN (SELECT p.plan_id FROM %2$s.papecp_plans p));
        COMMENT ON POLICY visible ON %2$s.%1$I IS 'whoever sees a plan sees its parts';
        CREATE POLICY own ON %2$s.%1$I FOR INSERT
            WITH CHECK (plan_id IN (SELECT p.plan_id FROM %2$s.papecp_plans p
                                    WHERE p.created_by IN (SELECT %2$s._papecp_roles())));
        COMMENT ON POLICY own ON %2$s.%1$I IS 'a role adds parts only to its own plans';
    $statements$, part, '@extschema@'::text);
    PERFORM pg_extension_config_dump(format('%s.%I', '@extschema@'::text, part)::regclass, '');
END
$$;
