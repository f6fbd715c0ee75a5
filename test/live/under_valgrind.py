"""A backend and its workers are clean under valgrind. Only valgrind.sh runs this file."""

import os
import re
import shutil
import signal
import subprocess
from contextlib import closing, contextmanager
from pathlib import Path

import psycopg2
import pytest

from faults import BUSY_DAY, CALLS, FAILING_CALLS, SAVE, is_cancelled, seconds_taken, value
from harness import ROOT, wait_for

# Two depots, so that a worker takes one, under every rule at once.
EVERY_RULE = """
    INSERT INTO papecp_depots SELECT 'second', geom, '05:00', '20:00' FROM papecp_depots;
    UPDATE papecp_vehicles SET speed = 40, stop_time = '5 min', max_duration = '9 h',
                               cost_per_km_driven = 0.2, free_stops = 1, available = 4;
    INSERT INTO papecp_vehicles (vehicle, capacity, speed, by_zone, features, returns, depot_id)
    VALUES ('by town', 2000, 50, true, '{lift}', false, 'second');
    INSERT INTO papecp_zone_rates SELECT 'by town', z, 90 + z, 0.1 FROM generate_series(0, 3) z;
    INSERT INTO papecp_shifts (shift, vehicle, available, ends, max_trips, reload_time, break_time,
                               cost_per_hour)
    VALUES ('day', 'vuc', 3, '19:00', 2, '20 min', '30 min', 20);
    CREATE TABLE day AS
    SELECT order_id, customer_id, category, quantity, volume, depot_id, customer_id % 4 AS zone,
           '11:00'::time + customer_id % 5 * interval '1 h' AS window_end, order_id % 3 AS priority,
           CASE WHEN order_id % 9 = 0 THEN 40 END AS spot_freight,
           CASE WHEN order_id % 20 = 0 THEN 'lift' END AS requires,
           CASE WHEN order_id = 7 THEN 'gone' END AS locked_route, true AS lock_closed,
           order_id / 6 AS route_id, order_id % 7 AS pickup
    FROM orders_today JOIN papecp_depots ON (depot_id = 'second') = (order_id % 2 = 0)
    WHERE order_id <= 60;
    CREATE TABLE roads AS
    SELECT DISTINCT depot_id AS origin, customer_id::text AS destination,
           customer_id % 90 * interval '1 min' AS duration FROM day;
    CREATE TABLE options AS
    SELECT '{"effort": 0.05, "travel": "roads", "freight_decimals": 2,
             "columns": {"priority": "priority", "spot_freight": "spot_freight",
                         "lock_closed": "lock_closed", "pickup": "pickup"}}'::jsonb AS o;
    SELECT count(*) FROM day
"""
CALLS_UNDER_EVERY_RULE = [
    "SELECT papecp_plan('day', options => o) FROM options",
    """DELETE FROM day WHERE order_id % 25 = 1;
       SELECT count(*) FROM options, (SELECT max(plan_id) FROM papecp_plans) AS last (id),
           papecp_schedule('day', options => o || jsonb_build_object('previous', id))
    """,
    "SELECT papecp_replan(max(plan_id), '07:00') FROM papecp_plans",
    "SELECT count(*) FROM papecp_explain((SELECT max(plan_id) FROM papecp_plans), '5')",
    "SELECT count(*) FROM options, papecp_audit('day', options => o)",
    """SELECT length(papecp_map(max(plan_id), '{"background": "customers", "language": "pt-BR"}')
                     || papecp_driver_sheets(max(plan_id))) FROM papecp_plans""",
    "WITH gone AS (DELETE FROM papecp_plans RETURNING 1) SELECT count(*) FROM gone",
]


@contextmanager
def restarted_under_valgrind(cluster):
    """Each of the server's processes reports to valgrind.PID in the cluster's directory."""
    cluster.postgres.query("CHECKPOINT")
    cluster.control("stop")
    suppressions = shutil.copy(Path(__file__).with_name("valgrind.supp"), cluster.directory)
    account = {"user": "postgres", "group": "postgres", "extra_groups": []}
    with open(cluster.directory / "server.log", "a") as log:
        server = subprocess.Popen(
            ["valgrind", "--leak-check=no", f"--suppressions={suppressions}",
             f"--log-file={cluster.directory}/valgrind.%p", shutil.which("postgres"),
             "-D", cluster.directory / "data", "-c", "shared_preload_libraries=",
             "-c", "autovacuum=off", "-c", "jit=off"],
            cwd="/", stderr=log, **(account if os.geteuid() == 0 else {}))
    try:
        wait_for(lambda: cluster.log.count("ready to accept connections") == 2, 300)
        yield
    finally:
        server.send_signal(signal.SIGINT)
        server.wait()


def test_backend_and_workers_are_clean(new_cluster):
    cluster = new_cluster({"log_min_messages": "debug1"})
    database = cluster.postgres
    database.psql((ROOT / "examples/sao_paulo.sql").read_text())
    database.query(BUSY_DAY, [1])
    with restarted_under_valgrind(cluster), closing(database.connect()) as connection:
        backend = connection.get_backend_pid()
        for statement in CALLS:
            assert value(connection, statement) > 0
        length = seconds_taken(connection, SAVE)
        cancelled = sum(is_cancelled(connection, SAVE, length * share, by_timeout=True)
                        for share in (0.1, 0.4, 0.7))
        for statement in FAILING_CALLS:
            with pytest.raises(psycopg2.DatabaseError):
                value(connection, statement)
        for statement in (EVERY_RULE, *CALLS_UNDER_EVERY_RULE):
            assert value(connection, statement) > 0

    workers = re.findall(r'"parallel worker" \(PID (\d+)\) exited', cluster.log)
    print(f"{cancelled} calls were cancelled, and {len(workers)} workers ran")
    assert cancelled > 0 and workers
    for process in (backend, *workers):
        report = (cluster.directory / f"valgrind.{process}").read_text()
        assert "ERROR SUMMARY: 0 errors" in report, report
