"""What a user built on a released version keeps working, before and after ALTER EXTENSION."""

import os
import shutil
from pathlib import Path

import pytest
from psycopg2 import errors

from harness import ROOT, Cluster, public_directory, run
from sources import clone, has_commit, install

HERE = Path(__file__).parent
CATALOG = (HERE / "catalog.sql").read_text()
RELEASES = dict(line.split() for line in (HERE / "releases.txt").read_text().splitlines()
                if not line.startswith("#"))

# Written against 1.0.0, with the grants of its manual. It must never need a change.
USE = (HERE / "first_release_use.sql").read_text()
COLUMNS = r"""
    SELECT attrelid::regclass::text, string_agg(attname, ',' ORDER BY attnum)
    FROM pg_attribute JOIN pg_class ON pg_class.oid = attrelid
    WHERE relname LIKE 'papecp\_%' AND relkind IN ('r', 'v') AND attnum > 0 GROUP BY 1
"""
SET_UP_TABLES = {"papecp_depots", "papecp_categories", "papecp_vehicles", "papecp_rates"}
PLAN = "SELECT papecp_plan('orders_today', 60, label => 'after')"


class Released:
    """A server that was used under a release, and has since been given this tree's files."""

    def __init__(self, version, server, files, folder):
        self.version = version
        self.server = server
        self.copies = 0
        used = self.server.create_database("used")
        used.psql(USE)
        self.columns = dict(used.query(COLUMNS))
        self.contents = self.contents_of(used)
        self.freight = used.value("SELECT freight FROM papecp_plans")
        self.dump = folder / "dump"
        run("pg_dump", "--format=custom", f"--file={self.dump}", env=used.environment)
        run("cp", "--recursive", "--remove-destination", f"{os.environ['PAPECP_INSTALL']}/.", files)

    def contents_of(self, database):
        return {relation: database.query(f"SELECT ({columns})::text FROM {relation} ORDER BY 1")
                for relation, columns in self.columns.items()}

    def database(self, template="used"):
        self.copies += 1
        return self.server.create_database(f"copy_{self.copies}", f"TEMPLATE {template}")


@pytest.fixture(scope="module", params=RELEASES)
def release(request, cluster, tmp_path_factory):
    if not has_commit(RELEASES[request.param]):
        reason = f"the commit of {request.param} is not here: use a full git clone"
        assert not os.environ.get("CI"), reason
        pytest.skip(reason)
    folder, files = tmp_path_factory.mktemp("release"), public_directory()
    request.addfinalizer(lambda: shutil.rmtree(files))
    install(clone(folder / "source", RELEASES[request.param]), files, "COPT=-O0")
    server = Cluster.create(install=files)
    request.addfinalizer(server.remove)
    return Released(request.param, server, files, folder)


def as_it_was(release):
    database = release.database()
    assert database.value("SELECT extversion FROM pg_extension WHERE extname = 'papecp'") \
        == release.version
    return database


def upgraded(release):
    database = release.database()
    database.query("ALTER DEFAULT PRIVILEGES REVOKE EXECUTE ON FUNCTIONS FROM PUBLIC;"
                   "ALTER EXTENSION papecp UPDATE")
    return database


def restored(release):
    database = release.database("template0")
    run("pg_restore", "--jobs=4", f"--dbname={database.name}", release.dump,
        env=database.environment)
    return database


def upgraded_and_restored(release):
    database = release.database("template0")
    database.psql(run("pg_dump", env=upgraded(release).environment).stdout)
    return database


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


@pytest.mark.parametrize("state", [as_it_was, upgraded, restored, upgraded_and_restored])
def test_data_views_and_grants_survive(release, state):
    database = state(release)
    assert release.contents_of(database) == release.contents
    widened = {name for name, columns in database.query(COLUMNS)
               if release.columns.get(name, columns) != columns}
    assert widened <= SET_UP_TABLES
    assert_old_roles_can_work(database, release.freight)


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
    for table in ("papecp_zone_rates", "papecp_plan_stops"):
        assert f"COPY public.{table}" in dump
        assert [line for line in dump.splitlines() if f"TABLE public.{table} TO" in line] \
            == [f"GRANT SELECT ON TABLE public.{table} TO {backup};"]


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
