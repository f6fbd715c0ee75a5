-- One line for each thing that the extension defines, free of OIDs, to compare two installs.
WITH members AS (
    SELECT classid, objid FROM pg_depend
    WHERE deptype = 'e' AND refobjid = (SELECT oid FROM pg_extension WHERE extname = 'papecp')
), relations AS (
    SELECT * FROM pg_class c WHERE EXISTS (SELECT FROM members WHERE objid IN (c.oid, c.reltype))
), definitions (classid, objid, objsubid, definition) AS (
    SELECT classid, objid, 0, '' FROM members
    UNION ALL
    SELECT tableoid, oid, 0, (pg_get_functiondef(oid), proacl)::text
    FROM pg_proc WHERE oid IN (SELECT objid FROM members)
    UNION ALL
    SELECT 'pg_class'::regclass, oid, 0,
           (relkind, relacl, reloptions, relrowsecurity, relreplident, pg_get_viewdef(oid))::text
    FROM relations
    UNION ALL
    SELECT 'pg_class'::regclass, attrelid, attnum,
           (rank() OVER (PARTITION BY attrelid ORDER BY attnum), format_type(atttypid, atttypmod),
            attnotnull, attidentity, attacl, pg_get_expr(adbin, adrelid))::text
    FROM pg_attribute LEFT JOIN pg_attrdef ON (adrelid, adnum) = (attrelid, attnum)
    WHERE attrelid IN (SELECT oid FROM relations) AND attnum > 0 AND NOT attisdropped
    UNION ALL
    SELECT tableoid, oid, 0, pg_get_constraintdef(oid)
    FROM pg_constraint WHERE conrelid IN (SELECT oid FROM relations)
    UNION ALL
    SELECT 'pg_class'::regclass, indexrelid, 0, pg_get_indexdef(indexrelid)
    FROM pg_index WHERE indrelid IN (SELECT oid FROM relations)
    UNION ALL
    SELECT tableoid, oid, 0, (pg_get_triggerdef(oid), tgenabled)::text
    FROM pg_trigger WHERE tgrelid IN (SELECT oid FROM relations) AND NOT tgisinternal
    UNION ALL
    SELECT tableoid, oid, 0, (polcmd, polpermissive, polroles, pg_get_expr(polqual, polrelid),
                              pg_get_expr(polwithcheck, polrelid))::text
    FROM pg_policy WHERE polrelid IN (SELECT oid FROM relations)
    UNION ALL
    SELECT 'pg_class'::regclass, config, 0, 'dumped ' || condition
    FROM pg_extension, unnest(extconfig, extcondition) AS dumped (config, condition)
    WHERE extname = 'papecp'
    UNION ALL
    SELECT tableoid, oid, 0, extversion FROM pg_extension WHERE extname = 'papecp'
)
SELECT concat_ws(': ', pg_describe_object(classid, objid, o.objsubid), definition, description)
FROM definitions o
LEFT JOIN pg_description d ON (d.classoid, d.objoid, d.objsubid) = (classid, objid, o.objsubid)
