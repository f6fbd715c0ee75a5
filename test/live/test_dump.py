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


def copy_in_the_worst_order(source, target, folder, *options):
    """Whether parallel jobs load a table too early is a matter of luck. This always does."""
    run("pg_dump", "--format=custom", f"--file={folder}/dump", *options, env=source.environment)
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


def copy_as_inserts_in_the_worst_order(source, target, folder):
    copy_in_the_worst_order(source, target, folder, "--rows-per-insert=100")


def copy_in_one_transaction(source, target, folder):
    copy_as_archive(source, target, folder, restore=["--single-transaction"])


def copy_one_schema(source, target, folder):
    target.query("DROP SCHEMA public")
    copy_as_archive(source, target, folder,
                    "--schema=public", "--extension=papecp", "--extension=postgis")
    target.query("GRANT USAGE ON SCHEMA public TO PUBLIC")


@pytest.fixture
def plans(demo):
    """Puts rows into every table. Returns the planner's plan, and the last id that was used."""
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
    timed = demo.value("SELECT papecp_plan('orders_today', time_limit => '1 ms')")
    demo.query("""
        SELECT papecp_approve(%(plan)s);
        INSERT INTO papecp_plan_marks VALUES (%(plan)s, '1', 'by_hand');
        INSERT INTO papecp_carriers VALUES ('by town', 'Rápido');
        INSERT INTO papecp_plan_duties VALUES (%(plan)s, 1, 'Sundays', 1, 1, 0, NULL);
        INSERT INTO papecp_plan_pickups VALUES (%(plan)s, '1', 2, NULL);
    """, {"plan": timed})
    demo.query("UPDATE papecp_vehicles SET speed = NULL")
    deleted = demo.value(PLAN)
    demo.query("DELETE FROM papecp_plans WHERE plan_id = %s", (deleted,))
    demo.query("INSERT INTO papecp_shifts (shift, vehicle, depot_id, weekdays)"
               " SELECT 'Sundays', vehicle, depot_id, '{7}' FROM papecp_vehicles"
               " WHERE vehicle = 'by town'")
    assert not [table for table, rows in contents(demo).items() if not rows], "it must have rows"
    return kept, deleted


@pytest.mark.parametrize("copy", [copy_as_script, copy_in_parallel, copy_in_the_worst_order,
                                  copy_as_inserts_in_the_worst_order, copy_in_one_transaction,
                                  copy_one_schema])
def test_dump_and_restore(demo, plans, new_database, tmp_path, copy):
    kept, deleted = plans
    before = contents(demo)
    restored = new_database()
    copy(demo, restored, tmp_path)

    assert contents(restored) == before
    for database in (demo, restored):
        database.query("DELETE FROM papecp_shifts")  # It would need a clock.
    for statement in ("TABLE today", f"SELECT papecp_map({kept})"):
        assert restored.query(statement) == demo.query(statement)
    assert restored.as_role("finance").query("SELECT plan_id FROM papecp_plans") == [(kept,)]
    assert restored.as_role("planner").value(PLAN) == deleted + 1


@pytest.mark.parametrize("key, change", [
    ("plan_id", "DELETE FROM papecp_plans"),
    ("plan_id", "TRUNCATE papecp_plans CASCADE"),
    ("vehicle", "DELETE FROM papecp_vehicles"),
    ("vehicle", "TRUNCATE papecp_vehicles CASCADE"),
    ("vehicle", "UPDATE papecp_vehicles SET vehicle = 'new ' || vehicle"),
    ("depot_id", "UPDATE papecp_depots SET depot_id = 'new ' || depot_id"),
])
def test_every_table_follows_the_key_that_it_refers_to(demo, plans, key, change):
    demo.query("SELECT papecp_approve(plan_id, false) FROM papecp_plans;" + change)
    tables = [table for (table,) in demo.query(f"""{TABLES}
        AND starts_with(tablename, 'papecp_plan') = ('{key}' = 'plan_id') AND tablename IN (
            SELECT table_name FROM information_schema.columns WHERE column_name = '{key}')
    """)]
    assert len(tables) > 1
    assert [table for table in tables
            if demo.query(f"SELECT FROM {table} WHERE {key}::text NOT LIKE 'new %'")] == []


def test_a_backup_role_must_bypass_row_security(demo):
    demo.query(PLAN + "; CREATE ROLE backup LOGIN IN ROLE pg_read_all_data")
    backup = demo.as_role("backup").environment
    assert "row-level security" in run("pg_dump", env=backup, check=False).stderr
    demo.query("ALTER ROLE backup BYPASSRLS")
    assert "COPY public.papecp_plan_orders" in run("pg_dump", env=backup).stdout
