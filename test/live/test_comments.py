"""Everything that the extension creates describes itself."""

OBJECTS = """
    WITH members AS (
        SELECT classid, objid FROM pg_depend
        WHERE deptype = 'e' AND refobjid = (SELECT oid FROM pg_extension WHERE extname = 'papecp')
          -- Newer servers also list the array and row types that come with other objects.
          AND NOT EXISTS (SELECT FROM pg_depend part WHERE part.deptype = 'i'
                          AND part.classid = 'pg_type'::regclass AND part.objid = pg_depend.objid)
    ), objects AS (
        SELECT classid, objid, 0 AS objsubid FROM members
        UNION ALL
        SELECT c.tableoid, c.oid, a.attnum
        FROM pg_class c JOIN pg_attribute a ON a.attrelid = c.oid
        WHERE c.relkind IN ('r', 'c') AND a.attnum > 0 AND NOT a.attisdropped
          AND EXISTS (SELECT FROM members WHERE objid IN (c.oid, c.reltype))
        UNION ALL
        SELECT tableoid, oid, 0 FROM pg_policy WHERE polrelid IN (SELECT objid FROM members)
    )
    SELECT pg_describe_object(o.classid, o.objid, o.objsubid), d.description
    FROM objects o
    LEFT JOIN pg_description d ON (d.classoid, d.objoid, d.objsubid) = (classid, objid, o.objsubid)
"""


def test_every_object_and_column_has_a_comment(database):
    comments = dict(database.query(OBJECTS))
    assert {"function papecp_map(bigint)", "view papecp_manifest",
            "column gap of table papecp_plans"} <= comments.keys()
    assert [name for name, comment in comments.items() if not comment] == []
