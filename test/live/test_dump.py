"""pg_dump and pg_restore keep everything that a user put into the extension's tables."""

import pytest

from harness import run
from manual import example

TABLES = r"SELECT tablename FROM pg_tables WHERE tablename LIKE 'papecp\_%'"
PLAN = "SELECT papecp_plan('orders_today', method => 'cw_par', label => 'São Paulo')"


def contents(database):
    return {table: database.query(f"SELECT t::text FROM {table} t ORDER BY 1")
            for (table,) in database.query(TABLES)}


def copy_as_script(source, target, folder):
    target.psql(run("pg_dump", env=source.environment).stdout)


def copy_as_archive(source, target, folder, *selection, jobs=1, **environment):
    run("pg_dump", "--format=custom", f"--file={folder}/dump", *selection, env=source.environment)
    run("pg_restore", f"--jobs={jobs}", f"--dbname={target.name}", folder / "dump",
        env=target.environment | environment)


def copy_in_parallel(source, target, folder):
    copy_as_archive(source, target, folder, jobs=4,
                    PGOPTIONS="-c session_replication_role=replica")


def copy_one_schema(source, target, folder):
    target.query("DROP SCHEMA public")
    copy_as_archive(source, target, folder,
                    "--schema=public", "--extension=papecp", "--extension=postgis")
    target.query("GRANT USAGE ON SCHEMA public TO PUBLIC")


@pytest.mark.parametrize(
    "copy", [copy_as_script, copy_as_archive, copy_in_parallel, copy_one_schema]
)
def test_dump_and_restore(demo, new_database, tmp_path, copy):
    demo.psql(example("docs/plans.md", "grants"))
    demo.query("""
        UPDATE papecp_categories SET description = 'Bebidas' WHERE category = 'C4';
        INSERT INTO papecp_categories VALUES ('frozen', 'Congelados');
        DELETE FROM papecp_compatibility WHERE 'C3' IN (category_a, category_b);
        CREATE VIEW today AS SELECT * FROM papecp_solve('orders_today', method => 'cw_par');
    """)
    kept = demo.as_role("planner").value(PLAN)
    demo.value(PLAN)
    deleted = demo.value(PLAN)
    demo.query("DELETE FROM papecp_plans WHERE plan_id = %s", (deleted,))
    before = contents(demo)
    assert all(before.values()), "every table must have rows for this test to cover it"

    restored = new_database()
    copy(demo, restored, tmp_path)

    assert contents(restored) == before
    for statement in ("TABLE today", f"SELECT papecp_map({kept})"):
        assert restored.query(statement) == demo.query(statement)
    assert restored.as_role("finance").query("SELECT plan_id FROM papecp_plans") == [(kept,)]
    assert restored.as_role("planner").value(PLAN) == deleted + 1


def test_a_backup_role_must_bypass_row_security(demo):
    demo.query(PLAN + "; CREATE ROLE backup LOGIN IN ROLE pg_read_all_data")
    backup = demo.as_role("backup").environment
    assert "row-level security" in run("pg_dump", env=backup, check=False).stderr
    demo.query("ALTER ROLE backup BYPASSRLS")
    assert "COPY public.papecp_plan_orders" in run("pg_dump", env=backup).stdout
