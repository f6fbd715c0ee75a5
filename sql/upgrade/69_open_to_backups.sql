
-- A role that could dump every table must be able to dump the new ones, or its backups would fail.
-- It gets them through default privileges, which unlike a GRANT do not count as the extension's own.
DO $$
DECLARE
    backup_roles text := (
        SELECT string_agg(quote_ident(r.rolname), ', ')
        FROM pg_roles r
        WHERE r.rolbypassrls AND NOT pg_has_role(r.oid, 'pg_read_all_data', 'USAGE')
          AND (SELECT bool_and(has_table_privilege(r.oid, dumped, 'SELECT'))
               FROM pg_extension, unnest(extconfig) AS dumped WHERE extname = 'papecp')
          -- The REVOKE after the tables must not take away a default that was there before.
          AND NOT EXISTS (SELECT FROM pg_default_acl, aclexplode(defaclacl)
                          WHERE pg_get_userbyid(defaclrole) = current_user
                            AND defaclnamespace = '@extschema@'::regnamespace AND defaclobjtype = 'r'
                            AND grantee = r.oid AND privilege_type = 'SELECT'));
BEGIN
    PERFORM set_config('papecp_upgrade.backup_roles', coalesce(backup_roles, ''), true);
    IF backup_roles IS NOT NULL THEN
        EXECUTE 'ALTER DEFAULT PRIVILEGES IN SCHEMA @extschema@ GRANT SELECT ON TABLES TO '
                || backup_roles;
    END IF;
END
$$;
