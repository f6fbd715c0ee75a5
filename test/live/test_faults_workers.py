"""Parallel workers change no row, and a call ends cleanly whatever befalls them."""

import os
import shutil
import signal
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path

import psycopg2
import pytest
from psycopg2 import errors

from faults import PARTIAL_PLANS, assert_no_complaints, value
from harness import ROOT, Cluster, run, wait_for

# The demo's day at each of four depots, cut to different sizes.
DEPOTS = """
    CREATE TABLE day AS
    SELECT copy * 1000 + order_id AS order_id, copy * 1000 + customer_id AS customer_id, category,
           quantity, volume, 'depot ' || copy AS depot_id, ST_Translate(geom, copy, 0) AS geom
    FROM orders_today JOIN customers USING (customer_id), generate_series(1, 4) AS copy
    WHERE order_id <= 100 + 50 * copy;
    INSERT INTO papecp_depots (depot_id, geom)
    SELECT 'depot ' || copy, ST_Translate(geom, copy, 0)
    FROM papecp_depots, generate_series(1, 4) AS copy;
    CREATE FUNCTION digest(options jsonb DEFAULT '{"effort": 0.15}') RETURNS text
    RETURN (SELECT md5(string_agg(r::text, '')) FROM papecp_schedule('day', options => options) r);
"""
DIGEST = "SELECT digest()"
ALONE = "SET papecp.max_workers = 0; "
ENDLESS = "SELECT papecp_plan('day', time_limit => '1 hour')"
WORKERS = "SELECT pid FROM pg_stat_activity WHERE backend_type = 'parallel worker'"

# The log then names each worker that starts. No query of the tests gets one from the planner.
SETTINGS = {"log_min_messages": "debug1", "max_parallel_workers_per_gather": 0}


def load(server):
    server.postgres.psql((ROOT / "examples/sao_paulo.sql").read_text() + DEPOTS)
    return server.postgres


@pytest.fixture(scope="module")
def server(cluster):
    server = Cluster.create(SETTINGS)
    yield load(server).cluster
    server.remove()


@pytest.fixture
def day(server):
    log_start = len(server.log)
    yield server.postgres
    assert server.postgres.query(WORKERS) == []
    assert_no_complaints(server.log[log_start:])


@pytest.fixture(scope="module")
def rows(server):
    digest, workers = with_workers(server.postgres, ALONE + DIGEST)
    assert workers == 0
    return digest


def started(database):
    return database.cluster.log.count('starting background worker process "parallel worker')


def with_workers(database, statement):
    """The statement's value, and how many workers it started."""
    before = started(database)
    return database.value(statement), started(database) - before


@pytest.mark.parametrize("before", [
    "",
    "SET papecp.max_workers = 8;",
    "BEGIN ISOLATION LEVEL SERIALIZABLE READ ONLY;",
    "BEGIN; CREATE TEMP TABLE written AS SELECT 1; SAVEPOINT s;",
    "BEGIN; CREATE ROLE uncommitted IN ROLE pg_read_all_data; SET ROLE uncommitted;",
])
def test_workers_give_the_same_rows(day, rows, before):
    digest, workers = with_workers(day, before + DIGEST)
    assert digest == rows and workers > 0


def test_every_rule_reaches_a_worker(day):
    rules = """
        BEGIN;
        UPDATE papecp_vehicles SET speed = 40, stop_time = '5 min', cost_per_km_driven = 0.2;
        INSERT INTO papecp_vehicles (vehicle, capacity, speed, by_zone, features)
        VALUES ('by town', 2000, 50, true, '{lift}');
        INSERT INTO papecp_zone_rates SELECT 'by town', z, 90 + 40 * z FROM generate_series(0, 3) z;
        ALTER TABLE day ADD zone int, ADD requires text, ADD window_end time, ADD locked_route text,
                        ADD lock_closed boolean;
        UPDATE day SET zone = customer_id % 4,
                       window_end = '11:00'::time + customer_id % 5 * interval '1 h';
        UPDATE day SET requires = 'lift' WHERE order_id % 50 = 0;
        UPDATE day SET locked_route = depot_id, lock_closed = true WHERE order_id % 1000 = 7;
        CREATE TABLE roads AS
        SELECT DISTINCT depot_id AS origin, customer_id::text AS destination,
               customer_id % 90 * interval '1 min' AS duration FROM day;
        CREATE TABLE options AS
        SELECT '{"effort": 0.05, "travel": "roads",
                 "columns": {"lock_closed": "lock_closed"}}'::jsonb AS o;
        UPDATE options
        SET o = o || jsonb_build_object('previous', papecp_plan('day', options => o));
        DELETE FROM day WHERE order_id % 40 = 1;
        SELECT digest(o) || digest(o - 'previous') FROM options
    """
    digest, workers = with_workers(day, rules)
    assert digest == day.value(ALONE + rules) and workers > 0


def test_a_task_may_be_larger_than_a_workers_queue(day):
    large = """
        SELECT md5(string_agg(r::text, '')) FROM papecp_solve_query($$
            SELECT n AS order_id, 1 + n % 7 AS quantity, 'depot ' || 1 + n % 2 AS depot_id,
                   ST_Point(-45 + n % 199 * 0.003, -23.8 + n % 211 * 0.003, 4326) AS geom
            FROM generate_series(1, 24000) n$$,
            capacity => 40, options => '{"effort": 0.04}') r
    """
    digest, workers = with_workers(day, large)
    assert digest == day.value(ALONE + large) and workers > 0


def test_a_large_depot_gets_the_workers_once_the_others_are_done(day):
    large = """
        SELECT md5(string_agg(r::text, '')) FROM papecp_solve_query($$
            SELECT n AS order_id, 50 + n % 997 AS quantity, 0.1 AS volume,
                   'depot ' || 1 + (n = 1)::int AS depot_id,
                   ST_Point(-45.9 + n % 199 * 0.003, -23.8 + n % 211 * 0.003, 4326) AS geom
            FROM generate_series(1, 2000) n$$, options => '{"effort": 0.6}') r
    """
    digest, workers = with_workers(day, large)
    assert digest == day.value(ALONE + large) and workers > 1


def test_one_depot_keeps_its_worker_until_it_is_solved(day):
    # The tasks come in several batches, and saving the plan would be refused in parallel mode.
    large = """
        BEGIN;
        CREATE TABLE large AS
        SELECT n AS order_id, 50 + n % 997 AS quantity, 0.1 AS volume, 'depot 1' AS depot_id,
               ST_Point(-45.9 + n % 199 * 0.003, -23.8 + n % 211 * 0.003, 4326) AS geom
        FROM generate_series(1, 2000) n;
        SELECT papecp_plan('large', options => '{"effort": 0.6}');
        SELECT freight FROM papecp_plans WHERE plan_id = (SELECT max(plan_id) FROM papecp_plans)
    """
    assert with_workers(day, large) == (day.value(ALONE + large), 1)


def test_a_short_call_starts_none(day):
    short = """SELECT count(*) FROM papecp_solve_query(
        'SELECT * FROM day WHERE order_id % 1000 < 4', time_limit => '1 min')"""
    # A busy machine can make any one call long.
    assert (12, 0) in (with_workers(day, short) for _ in range(5))


def test_a_call_inside_a_parallel_query_runs_in_turn(day, rows):
    force = ("debug_parallel_query" if int(day.value("SHOW server_version_num")) >= 160000
             else "force_parallel_mode")
    assert with_workers(day, f"""
        BEGIN;
        CREATE FUNCTION mislabelled() RETURNS text PARALLEL RESTRICTED LANGUAGE plpgsql
        AS 'BEGIN RETURN digest(); END';
        SET max_parallel_workers_per_gather = 1; SET {force} = on;
        SELECT mislabelled()
    """) == (rows, 0)


def test_none_to_be_had(new_cluster, rows):
    database = load(new_cluster(SETTINGS | {"max_worker_processes": 0}))
    assert with_workers(database, DIGEST) == (rows, 0)


def test_no_shared_memory_to_be_had(new_cluster, rows):
    database = load(new_cluster(SETTINGS))
    with closing(database.connect()) as connection:
        # A segment is a file, so the backend is refused one as it is by a full /dev/shm.
        size = len(database.cluster.log) + 100000
        assert size < 512 * 1024, "the log is so long that a worker's queues would fit"
        owner = database.cluster.directory.stat()
        run("prlimit", f"--pid={connection.get_backend_pid()}", f"--fsize={size}",
            user=owner.st_uid, group=owner.st_gid)
        assert value(connection, DIGEST) == rows
    assert "could not resize shared memory" in database.cluster.log and started(database) == 0


def test_on_a_standby(day, rows, new_cluster):
    digest, workers = with_workers(new_cluster(primary=day.cluster).postgres, DIGEST)
    assert digest == rows and workers > 0


@pytest.mark.parametrize("background", ["off", "on"])
def test_a_plan_under_pg_cron(new_cluster, background):
    database = load(new_cluster(SETTINGS | {"cron.use_background_workers": background}))
    plan = """SELECT papecp_plan('day', options => '{"effort": 0.15}')"""
    database.query(ALONE + plan)
    database.query("CREATE EXTENSION pg_cron; SELECT cron.schedule('@restart', %s)", (plan,))
    database.query("CHECKPOINT")
    database.cluster.control("stop")
    database.cluster.control("start")
    wait_for(lambda: database.value("SELECT count(*) FROM papecp_plans") == 2)
    assert started(database) > 0
    assert database.value("SELECT count(DISTINCT freight) FROM papecp_plans") == 1
    assert database.value(PARTIAL_PLANS) == 0


def least_memory(day, statement, limit):
    """About the lowest limit in kB that the statement fits in without workers, and its value."""
    with closing(day.connect()) as connection:
        while True:
            try:
                return limit, value(connection,
                                    f"SET papecp.max_memory = {limit}; {ALONE} {statement}")
            except errors.ConfigurationLimitExceeded:
                limit += limit // 6


def test_the_memory_limit_covers_all_and_fails_no_call_that_fits_in_turn(day):
    # This method holds its memory from start to end, so no two of the larger depots fit at once.
    steady = """SELECT md5(string_agg(r::text, '')) FROM papecp_solve(
        'day', method => 'mspt', options => '{"restarts": 3, "iterations": 300}') r"""
    limit, alone = least_memory(day, steady, 64)

    def meets_the_limit():
        log_start = len(day.cluster.log)
        assert day.value(f"SET papecp.max_memory = {limit}; {steady}") == alone
        return "papecp.max_memory is used up" in day.cluster.log[log_start:]

    # On a busy machine a worker may start too late to overlap.
    wait_for(meets_the_limit)
    with pytest.raises(errors.ConfigurationLimitExceeded):
        day.query(f"SET papecp.max_memory = {limit * 3 // 4}; {steady}")


def test_a_worker_that_gives_up_returns_the_memory_of_its_tasks_own_tasks(day):
    # Depots of this size are searched by regions, each a task within the depot's.
    large = """
        SELECT md5(string_agg(r::text, '')) FROM papecp_solve_query($$
            SELECT n AS order_id, 50 + n % 997 AS quantity, 0.1 AS volume,
                   'depot ' || 1 + n % 2 AS depot_id,
                   ST_Point(-45.9 + n % 2 + n % 199 * 0.003, -23.8 + n % 211 * 0.003, 4326) AS geom
            FROM generate_series(1, 4000) n$$, options => '{"effort": 0.6}') r
    """
    limit, alone = least_memory(day, large, 4096)
    assert day.value(f"SET papecp.max_memory = {limit}; {large}") == alone


def test_the_very_least_memory_that_fits_in_turn_fits_with_workers(day):
    # In turn, the large depot goes first. With a worker, its peak comes after the others end.
    uneven = """SELECT count(route_id) FROM papecp_solve_query($$
        SELECT n AS order_id, 50 + n % 997 AS quantity, 0 AS volume, 'depot ' || d AS depot_id,
               ST_Point(-46.9 + d + n % 199 * 0.003, -23.8 + n % 211 * 0.003, 4326) AS geom
        FROM generate_series(1, 900) n, greatest(1, (n <= 30)::int * (2 + n % 3)) AS d$$,
        method => 'mspt', options => '{"restarts": 3, "iterations": 300}')"""
    fits, _ = least_memory(day, uneven, 64)
    short = fits * 6 // 7
    while fits - short > 1:
        limit = (short + fits) // 2
        try:
            day.query(f"SET papecp.max_memory = {limit}; {ALONE} {uneven}")
            fits = limit
        except errors.ConfigurationLimitExceeded:
            short = limit
    calls = [with_workers(day, f"SET papecp.max_memory = {fits}; {uneven}") for _ in range(5)]
    assert {count for count, _ in calls} == {900} and any(workers for _, workers in calls)


def disturb(database, connection, statement, how):
    """Runs the statement, calls how(pid) once it has a worker, and returns its error."""
    with ThreadPoolExecutor(1) as pool:
        call = pool.submit(value, connection, statement)
        try:
            [(worker,), *_] = wait_for(lambda: database.query(WORKERS))
            how(worker)
            return call.exception(timeout=60)
        finally:
            if not call.done():
                connection.cancel()


@pytest.mark.parametrize("victim, function, state", [
    ("backend", "pg_cancel_backend", "57014"),
    ("worker", "pg_cancel_backend", "57014"),
    ("worker", "pg_terminate_backend", "57P01"),
])
def test_the_session_goes_on_after_a_call_is_ended(day, rows, victim, function, state):
    with closing(day.connect()) as connection:
        def end(worker):
            pid = worker if victim == "worker" else connection.get_backend_pid()
            day.query(f"SELECT {function}({pid})")

        assert disturb(day, connection, ENDLESS, end).pgcode == state
        assert day.query(WORKERS) == []

        # Caught in a subtransaction, it leaves parallel mode too, or the INSERT would be refused.
        assert disturb(day, connection, f"""
            CREATE TEMP TABLE caught (state text);
            DO $$ BEGIN PERFORM ({ENDLESS});
                  EXCEPTION WHEN SQLSTATE '{state}' THEN INSERT INTO caught VALUES (SQLSTATE);
            END $$;
            SELECT 1
        """, end) is None
        assert value(connection, "TABLE caught") == state
        assert value(connection, DIGEST) == rows
    assert day.value("SELECT count(*) FROM papecp_plans") == 0


def test_workers_end_with_their_backend(day):
    with closing(day.connect()) as connection:
        terminate = f"SELECT pg_terminate_backend({connection.get_backend_pid()}, 60000)"
        assert disturb(day, connection, ENDLESS, lambda worker: day.query(terminate)) is not None


def test_a_killed_worker_leaves_no_part_of_a_plan(new_cluster, rows):
    database = load(new_cluster())
    with closing(database.connect()) as connection:
        error = disturb(database, connection, ENDLESS, lambda pid: os.kill(pid, signal.SIGKILL))
    assert isinstance(error, psycopg2.OperationalError)
    wait_for(lambda: database.cluster.log.count("ready to accept connections") == 2)
    assert database.value("SELECT count(*) FROM papecp_plans") == 0
    assert database.value(DIGEST) == rows


@pytest.mark.skipif("PAPECP_IN_SERVER_TREE" in os.environ,
                    reason="this server cannot load a private copy of the library")
def test_a_session_whose_library_was_replaced_does_without(destination, new_cluster, rows):
    run("cp", "--recursive", f"{os.environ['PAPECP_INSTALL']}/.", destination)
    database = load(new_cluster(SETTINGS, install=destination))
    [library] = destination.rglob("papecp.so")
    with closing(database.connect()) as connection:
        value(connection, "SELECT papecp_version()")
        Path(shutil.copy(library, library.with_suffix(".new"))).replace(library)
        assert value(connection, DIGEST) == rows
    assert started(database) == 0
