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


def copy_as_archive(source, target, folder, *selection, jobs=1, restore=()):
    run("pg_dump", "--format=custom", f"--file={folder}/dump", *selection, env=source.environment)
    run("pg_restore", f"--jobs={jobs}", *restore, f"--dbname={target.name}", folder / "dump",
        env=target.environment)


def copy_in_parallel(source, target, folder):
    copy_as_archive(source, target, folder, jobs=4)


def copy_in_the_worst_order(source, target, folder):
    """Whether parallel jobs load a table too early is a matter of luck. This always does."""
    run("pg_dump", "--format=custom", f"--file={folder}/dump", env=source.environment)
    entries = run("pg_restore", "--list", folder / "dump").stdout.splitlines()
    places = [i for i, entry in enumerate(entries) if "TABLE DATA public papecp_" in entry]
    referred = ("papecp_plans ", "papecp_vehicles ", "papecp_categories ", "papecp_depots ")
    data = sorted((entries[i] for i in places),
                  key=lambda entry: [name in entry for name in reversed(referred)])
    for place, entry in zip(places, data):
        entries[place] = entry
    (folder / "list").write_text("\n".join(entries))
    run("pg_restore", f"--use-list={folder}/list", f"--dbname={target.name}", folder / "dump",
        env=target.environment)


def copy_in_one_transaction(source, target, folder):
    copy_as_archive(source, target, folder, restore=["--single-transaction"])


def copy_one_schema(source, target, folder):
    target.query("DROP SCHEMA public")
    copy_as_archive(source, target, folder,
                    "--schema=public", "--extension=papecp", "--extension=postgis")
    target.query("GRANT USAGE ON SCHEMA public TO PUBLIC")


@pytest.mark.parametrize("copy", [copy_as_script, copy_in_parallel, copy_in_the_worst_order,
                                  copy_in_one_transaction, copy_one_schema])
def test_dump_and_restore(demo, new_database, tmp_path, copy):
    demo.psql(example("docs/plans.md", "grants"))
    demo.query("""
        UPDATE papecp_categories SET description = 'Bebidas' WHERE category = 'C4';
        INSERT INTO papecp_categories VALUES ('frozen', 'Congelados');
        DELETE FROM papecp_compatibility WHERE 'C3' IN (category_a, category_b);
        CREATE VIEW today AS SELECT * FROM papecp_solve('orders_today', method => 'cw_par');

        -- Zone rates outlast by_zone, so a restore must take those that an INSERT would refuse.
        INSERT INTO papecp_vehicles (vehicle, capacity, by_zone, depot_id)
        SELECT 'by town', 1, true, min(depot_id) FROM papecp_depots;
        INSERT INTO papecp_zone_rates VALUES ('by town', 'Osasco', 300);
        UPDATE papecp_vehicles SET by_zone = false;
    """)
    kept = demo.as_role("planner").value(PLAN)
    demo.query("UPDATE papecp_vehicles SET speed = 30")
    demo.query("SELECT papecp_plan('orders_today', time_limit => '1 ms')")
    demo.query("UPDATE papecp_vehicles SET speed = NULL")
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


def test_foreign_keys_rest_only_for_a_restores_own_statement(database):
    orphan = "INSERT INTO public.papecp_rates VALUES ('none', 1, 1);"
    as_a_dump = "SET check_function_bodies = off; SELECT set_config('search_path', '', false);"
    database.query("CREATE ROLE buyer LOGIN; GRANT ALL ON papecp_rates TO buyer")
    for role, script in (("postgres", "SET check_function_bodies = off;" + orphan),
                         ("postgres", as_a_dump + "BEGIN;" + orphan),
                         ("buyer", as_a_dump + orphan)):
        assert "foreign key" in database.as_role(role).psql(script, check=False).stderr
    assert "origin" in database.psql(as_a_dump + orphan + "SHOW session_replication_role").stdout


def test_a_backup_role_must_bypass_row_security(demo):
    demo.query(PLAN + "; CREATE ROLE backup LOGIN IN ROLE pg_read_all_data")
    backup = demo.as_role("backup").environment
    assert "row-level security" in run("pg_dump", env=backup, check=False).stderr
    demo.query("ALTER ROLE backup BYPASSRLS")
    assert "COPY public.papecp_plan_orders" in run("pg_dump", env=backup).stdout
