"""A backend is clean under valgrind. Only valgrind.sh runs this: pytest passes over its name."""

import os
import shutil
import signal
import subprocess
from contextlib import closing, contextmanager
from pathlib import Path

import psycopg2
import pytest

from faults import BUSY_DAY, CALLS, FAILING_CALLS, is_cancelled, seconds_taken, value
from harness import ROOT, wait_for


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


def test_backend_is_clean(new_cluster):
    cluster = new_cluster()
    database = cluster.postgres
    database.psql((ROOT / "examples/sao_paulo.sql").read_text())
    database.query(BUSY_DAY, [1])
    cancelled = 0
    with restarted_under_valgrind(cluster), closing(database.connect()) as connection:
        report = cluster.directory / f"valgrind.{connection.get_backend_pid()}"
        for statement in CALLS:
            assert value(connection, statement) > 0
            length = seconds_taken(connection, statement)
            cancelled += sum(is_cancelled(connection, statement, length * share, by_timeout=True)
                             for share in (0.1, 0.4, 0.7))
        for statement in FAILING_CALLS:
            with pytest.raises(psycopg2.DatabaseError):
                value(connection, statement)
    print(f"{2 * len(CALLS)} good, {cancelled} cancelled and {len(FAILING_CALLS)} failing calls")
    print(report.read_text())
    assert cancelled > 0
    assert "ERROR SUMMARY: 0 errors" in report.read_text()
