"""How long a cancel can take, at any moment of a large call.

Cancels at sample moments would miss a short phase that is deaf. So one run is probed from start
to end: pg_log_backend_memory_contexts is served where a cancel is, at CHECK_FOR_INTERRUPTS, and
leaves a timestamp in the server's log. Real interruptions are then aimed at the worst moment.
"""

import os
import re
import threading
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from datetime import datetime
from pathlib import Path

import psycopg2

from ..database import Call, Database
from ..synthetic.plain import SHAPES, shaped_case
from ..report import amount, duration, table
from ..session import Session

PROBE_SECONDS = 0.01


def probe(database: Database, statement: str) -> tuple[float, float, float]:
    """The call's length, its longest wait between two checks, and when that wait began."""
    pid = database.connection.get_backend_pid()
    log = Path(database.server, "server.log")
    with log.open(errors="replace") as file, closing(database.connect(database.name)) as other:
        file.seek(0, os.SEEK_END)
        with ThreadPoolExecutor(1) as pool, other.cursor() as cursor:
            start = time.time()
            call = pool.submit(database.timed_query, statement)
            while not call.done():
                cursor.execute("SELECT pg_log_backend_memory_contexts(%s)", [pid])
                time.sleep(PROBE_SECONDS)
            seconds = call.result()[1]
        # The log is in the machine's time zone, which initdb took over.
        stamps = re.findall(rf"^(\S+ \S+) .*logging memory contexts of PID {pid}$", file.read(),
                            re.MULTILINE)
    served = (datetime.fromisoformat(stamp).timestamp() - start for stamp in stamps)
    moments = [0, *(moment for moment in served if 0 < moment < seconds), seconds]
    wait, began = max((after - before, before) for before, after in zip(moments, moments[1:]))
    return seconds, wait, began


def interrupt(database: Database, statement: str, moment: float, function: str) -> float | None:
    """Seconds from the request to the client's error. None if the call had finished by then."""
    pid = database.connection.get_backend_pid()
    with closing(database.connect(database.name)) as other, other.cursor() as cursor:
        asked = []

        def ask() -> None:
            asked.append(time.perf_counter())
            cursor.execute(f"SELECT {function}(%s)", [pid])

        timer = threading.Timer(moment, ask)
        timer.start()
        try:
            database.query(statement)
            return None
        except psycopg2.OperationalError:
            if not asked:
                raise
            return time.perf_counter() - asked[0]
        finally:
            timer.cancel()
            timer.join()
            database.reconnect()


def statements(session: Session) -> Iterator[tuple[str, int, str]]:
    """Each is to be run before the next is drawn, which changes the set-up tables."""
    database = session.database

    def call(function: str, shape: str, size: int, method: str = "auto") -> tuple[str, int, str]:
        case = shaped_case(shape, session.size(size))
        # Long enough to get past reading and construction, into every later phase.
        time_limit = session.budget(2 + size / 60_000)
        arguments = database.arguments(case, Call(method, time_limit))
        return (f"`{function}`, {shape}, `{method}`", len(case.day.orders),
                f"SELECT count(*) FROM {function}({arguments})")

    for shape in SHAPES:
        yield call("papecp_solve", shape, 500_000)
    for method in ("mspt", "ccp"):
        yield call("papecp_solve", "spread", 50_000, method)
    yield call("papecp_routes", "one route", 500_000)
    yield call("papecp_plan", "spread", 50_000)

    case = shaped_case("spread", session.size(500_000))
    schema = database.prepare(case)
    database.query("CREATE OR REPLACE VIEW own_routes AS SELECT *, order_id / 20 AS route_id "
                   f"FROM {schema}.orders")
    yield ("`papecp_audit`, spread", len(case.day.orders),
           f"SELECT count(*) FROM papecp_audit('own_routes', 60, '{schema}.shops')")


def cancel(session: Session) -> str:
    database = session.database
    rows = []
    for name, orders, statement in statements(session):
        seconds, wait, began = probe(database, statement)
        # Not at the very end, which the next run may have passed already.
        delays = [interrupt(database, statement, min(began, 0.9 * seconds), "pg_cancel_backend"),
                  interrupt(database, statement, seconds / 2, "pg_terminate_backend")]
        rows.append([name, amount(orders), duration(seconds), duration(wait), duration(began),
                     *("too late" if delay is None else duration(delay) for delay in delays)])
    return table(["Call", "Orders", "Length", "Longest wait for a check", "Beginning at",
                  "Cancel near then", "Terminate halfway"], rows)
