"""The limits that an administrator sets hold, whatever a client asks for and when."""

from contextlib import closing

import pytest

from faults import value
from harness import run, wait_for

SOLVE = "SELECT count(*) FROM papecp_solve('orders_today', method => 'cw_par')"
LIMITS = ("SELECT papecp_version(); "
          "SELECT current_setting('papecp.max_orders'), current_setting('papecp.max_memory')")
OVERRIDE = "-c papecp.max_orders=500000 -c PAPECP.max-memory=2GB"


def as_client(database, options, statement):
    return run("psql", "--no-psqlrc", "--quiet", "--tuples-only", "--no-align", "--command",
               statement, env=database.environment | {"PGOPTIONS": options}, check=False)


def limits(database, options, before=""):
    return as_client(database, options, before + LIMITS).stdout.splitlines()[-1]


@pytest.fixture
def clerk(demo):
    demo.query("""
        CREATE ROLE clerk LOGIN IN ROLE pg_read_all_data;
        ALTER ROLE clerk SET papecp.max_orders = 2;
        ALTER ROLE clerk SET papecp.max_memory = '1MB';
    """)
    return demo.as_role("clerk")


@pytest.mark.parametrize("options, before", [
    ("", ""),
    (OVERRIDE, ""),
    ("-c papecp.max_orders=2 -c papecp.max_memory=nonsense", ""),
    ("", "SET papecp.max_orders = 500000; "),
    (OVERRIDE, "SET papecp.max_orders = 7; RESET ALL; "),
    (OVERRIDE, "BEGIN; SELECT papecp_version(); ROLLBACK; RESET ALL; "),
])
def test_a_client_cannot_shed_its_roles_limits(clerk, options, before):
    assert limits(clerk, options, before) == "2|1MB"
    assert "papecp.max_orders" in as_client(clerk, options, before + SOLVE).stderr.split("ERROR")[1]


def test_nor_by_loading_the_library_in_a_parallel_query(clerk):
    force = ("debug_parallel_query" if int(clerk.value("SHOW server_version_num")) >= 160000
             else "force_parallel_mode")
    assert limits(clerk, f"-c {force}=on -c max_parallel_workers=0", """
        CREATE FUNCTION pg_temp.load() RETURNS text PARALLEL SAFE LANGUAGE plpgsql
        AS 'BEGIN RETURN papecp_version(); END';
        SELECT pg_temp.load();
    """) == "2|1MB"


def test_those_who_may_set_a_limit_still_can(demo, clerk):
    assert limits(demo, OVERRIDE) == "500000|2GB"
    demo.query("GRANT SET ON PARAMETER papecp.max_orders TO clerk")
    try:
        assert limits(clerk, OVERRIDE) == "500000|1MB"
    finally:
        demo.query("REVOKE SET ON PARAMETER papecp.max_orders FROM clerk")


def test_the_most_specific_limit_holds(new_cluster):
    database = new_cluster({"papecp.max_orders": 50}).postgres
    database.query("CREATE EXTENSION papecp CASCADE; CREATE ROLE clerk LOGIN")
    clerk = database.as_role("clerk")
    assert limits(clerk, OVERRIDE) == "50|1GB"
    for limit, place in enumerate(["SYSTEM", "ROLE ALL", "DATABASE postgres", "ROLE clerk",
                                   "ROLE clerk IN DATABASE postgres"], start=51):
        database.psql(f"SELECT papecp_version(); ALTER {place} SET papecp.max_orders = {limit};"
                      "SELECT pg_reload_conf()")
        assert limits(clerk, OVERRIDE) == f"{limit}|1GB"


@pytest.mark.parametrize("options", ["", OVERRIDE])
def test_a_limit_in_the_files_lasts_from_one_reload_to_the_next(new_cluster, monkeypatch, options):
    database = new_cluster().postgres
    database.query("CREATE EXTENSION papecp CASCADE; CREATE ROLE clerk LOGIN")
    clerk = database.as_role("clerk")
    database.psql("SELECT papecp_version(); ALTER SYSTEM SET papecp.max_orders = 3")
    assert limits(clerk, "") == "1000000|1GB"
    database.query("SELECT pg_reload_conf()")
    wait_for(lambda: limits(clerk, "") == "3|1GB")

    monkeypatch.setenv("PGOPTIONS", options)
    with closing(clerk.connect()) as session:
        value(session, "SELECT papecp_version()")
        assert value(session, "SHOW papecp.max_orders") == "3"
        database.psql("SELECT papecp_version(); ALTER SYSTEM RESET papecp.max_orders;"
                      "SELECT pg_reload_conf()")
        wait_for(lambda: value(session, "SHOW papecp.max_orders") == "1000000")


@pytest.mark.parametrize("options", ["", "-c papecp.max_memory=1GB", "-c papecp.max_memory=2GB"])
def test_a_roles_memory_limit_holds_in_a_worker(database, options):
    # The backend takes the depot with more orders, which needs next to no memory.
    database.query("""
        INSERT INTO papecp_depots VALUES ('easy', ST_Point(0, 0)), ('hard', ST_Point(0, 0));
        CREATE TABLE day AS
        SELECT n AS order_id, 'easy' AS depot_id, 0 AS quantity, ST_Point(5, 5) AS geom
        FROM generate_series(1, 510) n
        UNION ALL
        SELECT -n, 'hard', 1 + n % 31, ST_Point(n % 23 * 20 - 200, n % 29 * 20 - 300)
        FROM generate_series(1, 500) n;
        CREATE ROLE clerk LOGIN IN ROLE pg_read_all_data;
        ALTER ROLE clerk SET papecp.max_memory = '600kB';
    """)
    solve = "SELECT count(*) FROM papecp_solve_query('{}', capacity => 90, time_limit => '2s')"
    clerk = database.as_role("clerk")
    easy = as_client(clerk, options, solve.format("SELECT * FROM day WHERE order_id > 0"))
    assert easy.stdout == "510\n"
    both = as_client(clerk, options, solve.format("TABLE day"))
    assert "papecp.max_memory (600 kB)" in both.stderr
