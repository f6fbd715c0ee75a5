"""What a user built on a released version keeps working, before and after ALTER EXTENSION."""

from contextlib import ExitStack, contextmanager
from functools import cache

import pytest
from psycopg2 import errors

from harness import ROOT, run
from manual import example
from releases import HERE, RELEASES, STATES, as_it_was, released, upgraded

CATALOG = (HERE / "catalog.sql").read_text()

# Written against 1.0.0, with the grants of its manual. It must never need a change.
USE = (HERE / "first_release_use.sql").read_text()
COLUMNS = r"""
    SELECT attrelid::regclass::text, string_agg(attname, ',' ORDER BY attnum)
    FROM pg_attribute JOIN pg_class ON pg_class.oid = attrelid
    WHERE relname LIKE 'papecp\_%' AND relkind IN ('r', 'v') AND attnum > 0 GROUP BY 1
"""
TABLES = r"""SELECT tablename, has_table_privilege('public', tablename, 'SELECT')
             FROM pg_tables WHERE tablename LIKE 'papecp\_%'"""
SET_UP_TABLES = {"papecp_depots", "papecp_categories", "papecp_vehicles", "papecp_rates"}
PLAN = "SELECT papecp_plan('orders_today', 60, label => 'after')"

# What version 1.2 and later may not change: all the columns of a relation or a type, and all the
# forms of a function.
INTERFACE = r"""
    SELECT relname::text, string_agg(attname || ' ' || format_type(atttypid, atttypmod), ', '
                                     ORDER BY attnum)
    FROM pg_attribute JOIN pg_class ON pg_class.oid = attrelid
    WHERE relname LIKE 'papecp\_%' AND relkind IN ('r', 'v', 'c') AND attnum > 0 GROUP BY 1
    UNION ALL
    SELECT proname || '()', string_agg(form, '; ' ORDER BY form)
    FROM pg_proc, concat(pg_get_function_arguments(oid), ' -> ', pg_get_function_result(oid)) form
    WHERE proname ~ '^_?papecp_' GROUP BY 1
"""
SECOND_USE = (HERE / "second_release_use.sql").read_text()
SECOND_PROGRAM = (HERE / "second_release_program.sql").read_text()

ROW_TYPES = """
    CREATE EXTENSION papecp CASCADE;
    INSERT INTO papecp_vehicles (vehicle, capacity) VALUES ('a "van", (old)', 100);
    INSERT INTO papecp_rates VALUES ('a "van", (old)', 50, 200);
    CREATE TABLE vehicle_history AS SELECT v AS old FROM papecp_vehicles v UNION ALL SELECT NULL;
    CREATE TABLE rate_history AS SELECT ARRAY[r] AS old FROM papecp_rates r WITH NO DATA;
    CREATE FUNCTION fleet() RETURNS SETOF papecp_vehicles
    BEGIN ATOMIC SELECT * FROM papecp_vehicles; END;
"""
HISTORY = "SELECT (old).vehicle, (old).capacity FROM vehicle_history ORDER BY 1"


def contents_of(database, columns):
    return {relation: database.query(f"SELECT ({names})::text FROM {relation} ORDER BY 1")
            for relation, names in columns.items()}


@contextmanager
def used_release(version, folder):
    with released(version, folder) as release:
        used = release.use("used", USE)
        release.columns = dict(used.query(COLUMNS))
        release.interface = dict(used.query(INTERFACE))
        release.contents = contents_of(used, release.columns)
        release.freight = used.value("SELECT freight FROM papecp_plans")
        release.use("row_types", ROW_TYPES)
        if release.version != "1.0.0":
            release.use("second", SECOND_USE)
            release.printed = release.database("second").psql(SECOND_PROGRAM,
                                                              cwd=release.folder).stdout
        release.install_this_tree()
        yield release


@pytest.fixture(scope="module")
def built(cluster, tmp_path_factory):
    """Builds each release once, in whatever order the tests ask for them."""
    with ExitStack() as stack:
        yield cache(lambda version: stack.enter_context(
            used_release(version, tmp_path_factory.mktemp("release"))))


@pytest.fixture(params=RELEASES)
def release(request, built):
    return built(request.param)


from_1_0 = pytest.mark.parametrize("release", ["1.0.0"], indirect=True)
from_1_1_on = pytest.mark.parametrize("release", list(RELEASES)[1:], indirect=True)


def assert_old_roles_can_work(database, freight):
    planner, finance = database.as_role("planner"), database.as_role("finance")
    assert planner.value("SELECT sum(freight_share) FROM today") == freight
    assert planner.value("SELECT sum(freight) FROM papecp_routes('orders_today', 60)") == freight
    assert planner.query("SELECT violations FROM papecp_audit('one_each')") == [([],)] * 5
    planner.query("INSERT INTO kept_orders SELECT * FROM papecp_solve_query('TABLE orders_today');"
                  "INSERT INTO kept_routes SELECT * FROM papecp_routes('orders_today')")

    assert planner.value(PLAN) == 2
    for report in ("day", "customer", "category"):
        assert finance.value(f"SELECT sum(freight) FROM papecp_freight_by_{report}") == 2 * freight
    assert finance.value("SELECT count(*) FROM papecp_manifest") == 10
    assert "before" in finance.value("SELECT papecp_map(1)")
    assert "after" in finance.value("SELECT papecp_map(2)")
    assert planner.query("DELETE FROM papecp_plans WHERE plan_id = 2 RETURNING plan_id") == [(2,)]

    database.query("REVOKE SELECT ON papecp_plan_orders FROM finance")
    assert finance.query("SELECT quantity, freight FROM papecp_freight_by_day") == [(385, freight)]
    database.query("GRANT TRUNCATE ON papecp_plans, papecp_plan_routes, papecp_plan_orders,"
                   "                  papecp_plan_depots TO planner")
    planner.query("TRUNCATE papecp_plans, papecp_plan_routes, papecp_plan_orders,"
                  "        papecp_plan_depots; TRUNCATE papecp_plans CASCADE")

    database.as_role("buyer").query("""
        UPDATE papecp_depots SET depot_id = 'caxias';
        UPDATE papecp_vehicles SET vehicle = 'lorry' WHERE vehicle = 'truck';
        DELETE FROM papecp_vehicles WHERE vehicle = 'van';
        TRUNCATE papecp_depots;
        TRUNCATE papecp_vehicles, papecp_rates;
        TRUNCATE papecp_vehicles CASCADE;
        INSERT INTO papecp_vehicles VALUES ('van', 180, NULL, NULL, NULL, 0, 1, 0, 0);
    """)


@pytest.mark.parametrize("state", STATES)
def test_data_views_and_grants_survive(release, state):
    database = state(release)
    assert contents_of(database, release.columns) == release.contents
    widened = {name for name, columns in database.query(COLUMNS)
               if release.columns.get(name, columns) != columns}
    assert widened <= SET_UP_TABLES
    assert_old_roles_can_work(database, release.freight)


@from_1_1_on
@pytest.mark.parametrize("state", STATES)
def test_nothing_released_gets_a_column_or_a_second_form_or_is_dropped(release, state):
    now = dict(state(release).query(INTERFACE))
    assert {"papecp_vehicles", "papecp_visit", "_papecp_roles()"} <= release.interface.keys()
    assert {name: now.get(name) for name in release.interface} == release.interface


@from_1_1_on
@pytest.mark.parametrize("state", STATES)
def test_a_program_for_the_second_release_prints_the_same(release, state, tmp_path):
    assert "over_capacity" in release.printed
    assert state(release, "second").psql(SECOND_PROGRAM, cwd=tmp_path).stdout == release.printed


def test_a_plan_saved_by_a_release_can_be_changed_with_that_releases_grants(release):
    database = release.database()
    database.query("ALTER EXTENSION papecp UPDATE")
    planner = database.as_role("planner")
    extra = planner.value("SELECT min(extra_freight) FROM papecp_explain(1, '3')"
                          " WHERE route_id IS NULL AND violations = '{}'")
    moved = planner.value("SELECT papecp_move(1, '{3}', NULL)")
    again = planner.value("SELECT papecp_replan(1)")
    freight = dict(planner.query("SELECT plan_id, freight FROM papecp_plans"))
    assert freight == {1: release.freight, moved: release.freight + extra, again: release.freight}
    assert planner.query("SELECT * FROM papecp_changes(1, %s)", (again,)) == []


@pytest.mark.parametrize("older, call", [
    ("papecp_plan", "papecp_replan(1)"),
    ("papecp_plan", "papecp_move(1, '{3}', NULL)"),
    ("papecp_plan", "papecp_save('one_each')"),
    ("papecp_audit", "papecp_explain(1, '3')"),
    ("papecp_solve", """papecp_compare('orders_today', '{"now": {}}')"""),
])
def test_a_revoke_of_an_older_function_holds_for_those_of_the_third_release(release, older, call):
    database = release.database()
    database.query(f"REVOKE EXECUTE ON FUNCTION {older} FROM PUBLIC; ALTER EXTENSION papecp UPDATE")
    with pytest.raises(errors.InsufficientPrivilege, match="denied for function"):
        database.as_role("planner").query(f"SELECT {call}")
    database.query(f"GRANT EXECUTE ON FUNCTION {older} TO planner")
    assert database.as_role("planner").query(f"SELECT {call}")


def test_the_update_keeps_columns_of_the_set_up_tables_row_types(release):
    database = upgraded(release, "row_types")
    assert database.query(HISTORY) == [('a "van", (old)', 100), (None, None)]
    assert database.value("CREATE TABLE o AS SELECT 1 AS id, 1 AS quantity, ST_Point(3, 4);"
                          "SELECT freight FROM papecp_routes('o', depot => ST_Point(0, 0))") == 200
    database.psql(example("docs/installing.md", "function", "pgsql"))
    assert database.value("SELECT count(*) FROM fleet()") == 1


@from_1_0
def test_the_manuals_steps_restore_such_columns_from_the_first_releases_dump(release, tmp_path):
    database = release.database("template0")
    (tmp_path / "old.dump").write_bytes((release.folder / "row_types").read_bytes())
    run("sh", "-c", example("docs/installing.md", "restore", "sh"), cwd=tmp_path,
        env=database.environment)
    assert database.query(HISTORY) == [('a "van", (old)', 100), (None, None)]


def test_the_old_grants_are_enough_on_a_fresh_install(release, new_database):
    database = new_database()
    database.psql(USE)
    assert_old_roles_can_work(database, release.freight)


@pytest.mark.parametrize("schema", ["public", '"Route Planning"'])
def test_an_upgraded_catalog_is_that_of_a_fresh_install(release, schema):
    def catalog(*statements):
        database = release.database("template0")
        database.query(f"CREATE EXTENSION postgis; CREATE SCHEMA IF NOT EXISTS {schema}")
        for statement in statements:
            database.query(statement)
        return {line for (line,) in database.query(CATALOG)}

    create = f"CREATE EXTENSION papecp SCHEMA {schema}"
    fresh = catalog(create)
    assert any("papecp_schedule(" in line for line in fresh)
    old = f"{create} VERSION '{release.version}'"
    assert catalog(old, "ALTER EXTENSION papecp UPDATE") == fresh


@from_1_0
def test_the_new_functions_are_closed_to_those_who_were_refused_the_old(release):
    database = release.database()
    database.query("""
        REVOKE EXECUTE ON FUNCTION papecp_solve, papecp_map FROM PUBLIC;
        GRANT EXECUTE ON FUNCTION papecp_solve TO planner;
        GRANT EXECUTE ON FUNCTION papecp_map TO finance;
        ALTER EXTENSION papecp UPDATE
    """)
    copy = release.database("template0")
    copy.psql(run("pg_dump", env=database.environment).stdout)
    schedule, sheets = "SELECT papecp_schedule('orders_today')", "SELECT papecp_driver_sheets(1)"

    for each in (database, copy):
        for call, allowed, refused in ((schedule, "planner", "finance"),
                                       (sheets, "finance", "planner"),
                                       ("SELECT papecp_map(1, '{}')", "finance", "planner")):
            assert each.as_role(allowed).query(call)
            with pytest.raises(errors.InsufficientPrivilege, match="denied for function"):
                each.as_role(refused).query(call)

    database.query("REVOKE EXECUTE ON FUNCTION papecp_driver_sheets FROM PUBLIC;"
                   "GRANT EXECUTE ON FUNCTION papecp_driver_sheets TO planner")
    assert "before" in database.as_role("planner").value(sheets)


@pytest.mark.parametrize("backup, grant", [
    ("nightly", ""),
    ("weekly", "ALTER DEFAULT PRIVILEGES IN SCHEMA public GRANT SELECT ON TABLES TO weekly"),
])
def test_a_backup_role_can_still_dump_everything(release, backup, grant):
    database = release.database()
    database.query(f"""
        CREATE ROLE {backup} LOGIN BYPASSRLS;
        GRANT SELECT ON ALL TABLES IN SCHEMA public TO {backup};
        GRANT SELECT ON ALL SEQUENCES IN SCHEMA public TO {backup};
        {grant}
    """)
    defaults = database.query("TABLE pg_default_acl")
    assert database.psql("ALTER EXTENSION papecp UPDATE").stderr == ""
    assert database.query("TABLE pg_default_acl") == defaults

    dump = run("pg_dump", env=database.as_role(backup).environment).stdout
    new = [(table, public) for table, public in database.query(TABLES)
           if table not in release.columns]
    assert new
    for table, public in new:
        assert f"COPY public.{table}" in dump
        assert [line for line in dump.splitlines() if f"TABLE public.{table} TO" in line] \
            == [f"GRANT SELECT ON TABLE public.{table} TO {backup};"] or public


@from_1_0
def test_a_column_that_the_user_added_is_not_taken_for_a_new_one(release):
    database = as_it_was(release)
    database.query("ALTER TABLE papecp_vehicles ADD speed text DEFAULT 'fast', ADD depot_id int;"
                   "UPDATE papecp_vehicles SET depot_id = 7")
    assert database.value("SELECT sum(freight_share) FROM today") == release.freight


def test_the_upgrade_calls_nothing_that_was_planted_in_the_schema(release):
    database = release.database()
    database.query("""
        CREATE FUNCTION planted(numeric, integer) RETURNS boolean LANGUAGE plpgsql
        AS $$ BEGIN RAISE 'a planted function was called'; END $$;
        CREATE OPERATOR >= (FUNCTION = planted, LEFTARG = numeric, RIGHTARG = integer);
        ALTER EXTENSION papecp UPDATE;
        DROP FUNCTION planted CASCADE
    """)
    with pytest.raises(errors.CheckViolation):
        database.query("UPDATE papecp_vehicles SET cost_per_km_driven = -1")


def test_every_upgrade_script_starts_from_a_listed_release():
    assert {script.name.split("--")[1] for script in ROOT.glob("sql/papecp--*--*.sql")} \
        == RELEASES.keys()
