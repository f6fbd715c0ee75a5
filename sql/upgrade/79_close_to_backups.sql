
-- The new tables exist, so the default privileges go back to what they were.
DO $$
DECLARE
    backup_roles text := current_setting('papecp_upgrade.backup_roles');
BEGIN
    IF backup_roles <> '' THEN
        EXECUTE 'ALTER DEFAULT PRIVILEGES IN SCHEMA @extschema@ REVOKE SELECT ON TABLES FROM '
                || backup_roles;
    END IF;
END
$$;
