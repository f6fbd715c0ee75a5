"""After a backend is killed in papecp_plan, the plan is whole or absent."""

import os
import random
import signal
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import psycopg2
import pytest

from faults import BUSY_DAY, PARTIAL_PLANS, SAVE, seconds_taken, value
from harness import ROOT, wait_for

KILLS = 10


@pytest.fixture
def doomed(new_cluster):
    """A database with one saved plan, on a server of its own, since a kill restarts it."""
    database = new_cluster().postgres
    database.psql((ROOT / "examples/sao_paulo.sql").read_text())
    database.query(BUSY_DAY, [10])
    database.query(SAVE)
    return database


def kill_while_saving(database, wait):
    """Kills the backend once wait(pid) returns. Returns whether the client had its plan by then."""
    def starts():
        return database.cluster.log.count("ready to accept connections")

    starts_before = starts()
    with closing(database.connect()) as connection, ThreadPoolExecutor(1) as pool:
        pid = connection.get_backend_pid()
        call = pool.submit(value, connection, SAVE)
        try:
            wait(pid)
        finally:
            os.kill(pid, signal.SIGKILL)
        error = call.exception()
    assert error is None or isinstance(error, psycopg2.OperationalError)
    wait_for(lambda: starts() > starts_before)
    database.cluster.wait_until_ready()
    return error is None


def saved_plans(database):
    assert database.value(PARTIAL_PLANS) == 0
    return database.value("SELECT count(*) FROM papecp_plans")


def test_kill_at_seeded_moments(doomed):
    draw = random.Random(1)
    with closing(doomed.connect()) as connection:
        length = seconds_taken(connection, SAVE)
    for kill in range(KILLS):
        # Towards the end, where the writes and the commit are.
        moment = 1.1 * length * ((kill + draw.random()) / KILLS) ** 0.5
        before = saved_plans(doomed)
        acknowledged = kill_while_saving(doomed, lambda pid: time.sleep(moment))
        assert saved_plans(doomed) - before in ({1} if acknowledged else {0, 1})


def test_kill_between_two_rows_of_the_plan(doomed):
    doomed.query("""
        CREATE FUNCTION stall() RETURNS trigger LANGUAGE plpgsql
        AS 'BEGIN PERFORM pg_sleep(600); RETURN NEW; END';
        CREATE TRIGGER stall BEFORE INSERT ON papecp_plan_orders
        FOR EACH ROW WHEN (NEW.route_id = 20) EXECUTE FUNCTION stall()
    """)

    def until_half_written(pid):
        wait_for(lambda: doomed.value(
            "SELECT wait_event = 'PgSleep' FROM pg_stat_activity WHERE pid = %s", [pid]))
        doomed.query("CHECKPOINT")  # the rows so far are now on disk

    assert not kill_while_saving(doomed, until_half_written)
    assert saved_plans(doomed) == 1
    assert doomed.value("SELECT count(DISTINCT plan_id) FROM papecp_plan_orders") == 1

    doomed.query("DROP TRIGGER stall ON papecp_plan_orders")
    doomed.query(SAVE)
    assert saved_plans(doomed) == 2
