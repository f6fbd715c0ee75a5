"""The benchmark's own database: it loads cases as a user would hold them, and calls papecp."""

import json
import os
import re
import time
from dataclasses import dataclass, replace
from itertools import groupby
from operator import itemgetter
from pathlib import Path
from typing import Any

import psycopg2

from . import tables
from .model import Case, Day, Order, Result, Route
from .verify import verify

PLAN_COLUMNS = ("route_id, vehicle, route_freight::float8, order_id, unassigned, freight_share, "
                "lower_bound::float8")

# Only a saved plan says whose trip a route is.
SAVED_PLAN = f"""
    SELECT {PLAN_COLUMNS}, shift, duty, trip, duty_cost::float8
    FROM papecp_plan_orders LEFT JOIN papecp_plan_duties USING (plan_id, route_id)
    WHERE plan_id = %s ORDER BY route_id, stop_seq, order_id
"""


@dataclass(frozen=True)
class Call:
    """The arguments after the angle. Those left at their defaults are not passed."""

    method: str = "auto"
    time_limit: float | None = None
    seed: int = 1
    shorten: bool = True
    previous: int | None = None


class Database:
    def __init__(self, server: str, workers: int = 0) -> None:
        """`server` is the folder of a throwaway cluster."""
        self.server = server
        self.workers = workers
        self.name = f"bench_{os.getpid()}"
        self.connection = self.connect("postgres")
        self.query(f"CREATE DATABASE {self.name}")
        self.connection.close()
        self.connection = self.connect(self.name)
        self.query("CREATE EXTENSION papecp CASCADE")
        self.reconnect()
        self._schemas: dict[Day, str] = {}
        self._current: Case | None = None

    def connect(self, name: str) -> Any:
        connection = psycopg2.connect(host=self.server, dbname=name)
        connection.autocommit = True
        return connection

    def drop(self) -> None:
        self.connection.close()
        self.connection = self.connect("postgres")
        self.query(f"DROP DATABASE {self.name} WITH (FORCE)")
        self.connection.close()

    def use_workers(self, workers: int) -> None:
        """A release that has no such setting ignores it."""
        self.query("SELECT set_config(name, %s, false) FROM pg_settings "
                   "WHERE name = 'papecp.max_workers'", str(workers))

    def reconnect(self) -> None:
        """Starts a new backend, whose peak memory owes nothing to earlier calls."""
        self.connection.close()
        self.connection = self.connect(self.name)
        # A backend's first call also loads PostGIS and fills the catalog caches.
        self.query("SELECT papecp_solve_query('SELECT 1 AS id, 1 AS quantity, 1 AS lon, 1 AS lat', "
                   "depot => ST_Point(0, 0, 4326), capacity => 1)")
        self.use_workers(self.workers)

    def peak_megabytes(self) -> float:
        """The backend's peak resident size, with its libraries and the shared buffers it read."""
        status = Path(f"/proc/{self.connection.get_backend_pid()}/status").read_text()
        return int(re.findall(r"VmHWM:\s*(\d+) kB", status)[0]) * 1024 / 1e6

    def cpu_seconds(self) -> float:
        """The backend's so far, on the clock that Linux's clock_getcpuclockid names."""
        return time.clock_gettime(~self.connection.get_backend_pid() << 3 | 2)

    @property
    def version(self) -> str:
        return str(self.query("SELECT papecp_version()")[0][0])

    def timed_query(self, statement: str, *parameters: object) -> tuple[list[Any], float]:
        """The time runs until the client has every row, before Python converts them."""
        with self.connection.cursor() as cursor:
            start = time.perf_counter()
            cursor.execute(statement, parameters or None)
            seconds = time.perf_counter() - start
            return cursor.fetchall() if cursor.description else [], seconds

    def query(self, statement: str, *parameters: object) -> list[Any]:
        return self.timed_query(statement, *parameters)[0]

    def prepare(self, case: Case) -> str:
        """Makes the set-up tables those of the case, and returns the schema of its tables."""
        with self.connection.cursor() as cursor:
            if case.day not in self._schemas:
                self._schemas[case.day] = f"day_{len(self._schemas)}"
                tables.load_day(cursor, self._schemas[case.day], case.day)
            if case != self._current:
                tables.fill_setup(cursor, case)
                self._current = case
        return self._schemas[case.day]

    def arguments(self, case: Case, call: Call) -> str:
        """Prepares the case, and returns the SQL to go between a function's brackets."""
        schema = self.prepare(case)
        words = [f"'{schema}.orders'", f"{case.max_angle:g}"]
        if call.method != "auto":
            words.append(f"method => '{call.method}'")
        if call.time_limit is not None:
            words.append(f"time_limit => '{call.time_limit:f} s'")
        if call.seed != 1:
            words.append(f"seed => {call.seed}")
        if options := call_options(case, call, schema):
            words.append(f"options => '{json.dumps(options)}'")
        return ", ".join(words)

    def solve(self, case: Case, call: Call) -> Result:
        arguments = self.arguments(case, call)
        statement = (f"SELECT papecp_plan({arguments})" if case.shifts
                     else f"SELECT {PLAN_COLUMNS} FROM papecp_solve({arguments})")
        before = self.cpu_seconds()
        rows, seconds = self.timed_query(statement)
        cpu_seconds = self.cpu_seconds() - before
        if case.shifts:
            rows = self.query(SAVED_PLAN, rows[0][0])
        return replace(read_plan(case, rows, seconds), cpu_seconds=cpu_seconds)

    def save(self, case: Case, call: Call) -> tuple[int, dict[int, int | None]]:
        """The id of a saved plan, and each order's route in it."""
        [(plan_id,)] = self.query(f"SELECT papecp_plan({self.arguments(case, call)})")
        return plan_id, dict(self.query(
            "SELECT order_id, route_id FROM papecp_plan_orders WHERE plan_id = %s", plan_id))


def call_options(case: Case, call: Call, schema: str) -> dict[str, object]:
    options = {
        "round": case.day.rounded or None,
        "shorten": None if call.shorten else False,
        "together": None if case.together else False,
        "freight_decimals": case.freight_decimals,
        "margin": f"{case.day.margin:g} s" if case.day.margin else None,
        "previous": call.previous,
        "travel": f"{schema}.travel" if case.day.travel else None,
        "columns": {name: name for name in tables.switched_columns(case.day)} or None,
    }
    return {name: value for name, value in options.items() if value is not None}


def read_plan(case: Case, rows: list[Any], seconds: float) -> Result:
    """From rows of PLAN_COLUMNS or SAVED_PLAN. The plan is checked."""
    orders = {order.order_id: order for order in case.day.orders}
    fleet = {vehicle.name: vehicle for vehicle in case.fleet}
    shifts = {shift.shift: shift for shift in case.shifts}
    routes: list[Route] = []
    off_route: list[tuple[Order, str]] = []
    for (route_id, vehicle, freight), group in groupby(rows, itemgetter(0, 1, 2)):
        members = list(group)
        if route_id is None:
            off_route += [(orders[row[3]], row[4]) for row in members]
            continue
        route = Route(fleet[vehicle], [orders[row[3]] for row in members], route_id, freight)
        if shifts and members[0][-1] is not None:
            shift, duty, trip, cost = members[0][-4:]
            route = route._replace(freight=freight - cost, shift=shifts[shift], duty=duty,
                                   trip=trip, duty_cost=cost)
        routes.append(route)
    return verify(Result(
        case, routes, float(sum(row[5] or 0 for row in rows)), seconds,
        lower_bound=rows[0][6] if rows else None,
        spot=tuple(order for order, reason in off_route if reason == "spot"),
        left=tuple(order for order, reason in off_route if reason != "spot")))
