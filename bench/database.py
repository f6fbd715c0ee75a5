"""The benchmark's own database: it loads cases as a user would hold them, and calls papecp."""

import io
import json
import os
import re
import time
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path
from typing import Any

import psycopg2

from .model import Case, Day, Result, Route
from .verify import require, verify


@dataclass(frozen=True)
class Call:
    """The arguments after the angle. Those left at their defaults are not passed."""

    method: str = "auto"
    time_limit: float | None = None
    seed: int = 1
    shorten: bool = True


class Database:
    def __init__(self) -> None:
        if "PAPECP_INSTALL" not in os.environ:
            raise SystemExit("run this through bench/run.sh, never on a server of your own")
        self.name = f"bench_{os.getpid()}"
        self.connection = self.connect("postgres")
        self.query(f"CREATE DATABASE {self.name}")
        self.connection.close()
        self.connection = self.connect(self.name)
        self.query("CREATE EXTENSION papecp CASCADE")
        self.reconnect()
        self._schemas: dict[Day, str] = {}
        self._current: Case | None = None

    @staticmethod
    def connect(name: str) -> Any:
        connection = psycopg2.connect(dbname=name)
        connection.autocommit = True
        return connection

    def reconnect(self) -> None:
        """Starts a new backend, whose peak memory owes nothing to earlier calls."""
        self.connection.close()
        self.connection = self.connect(self.name)
        # A backend's first call also loads PostGIS and fills the catalog caches.
        self.query("SELECT papecp_solve_query('SELECT 1 AS id, 1 AS quantity, 1 AS lon, 1 AS lat', "
                   "depot => ST_Point(0, 0, 4326), capacity => 1)")

    def peak_megabytes(self) -> float:
        """The backend's peak resident size, with its libraries and the shared buffers it read."""
        status = Path(f"/proc/{self.connection.get_backend_pid()}/status").read_text()
        return int(re.findall(r"VmHWM:\s*(\d+) kB", status)[0]) * 1024 / 1e6

    def timed_query(self, statement: str, *parameters: object) -> tuple[list[Any], float]:
        """The time runs until the client has every row, before Python converts them."""
        with self.connection.cursor() as cursor:
            start = time.perf_counter()
            cursor.execute(statement, parameters or None)
            seconds = time.perf_counter() - start
            return cursor.fetchall() if cursor.description else [], seconds

    def query(self, statement: str, *parameters: object) -> list[Any]:
        return self.timed_query(statement, *parameters)[0]

    def _copy(self, table: str, rows: Iterable[Iterable[object]]) -> None:
        text = "".join("\t".join(map(str, row)) + "\n" for row in rows)
        with self.connection.cursor() as cursor:
            cursor.copy_expert(f"COPY {table} FROM STDIN", io.StringIO(text))

    def _load(self, day: Day) -> str:
        schema = f"day_{len(self._schemas)}"
        self.query(f"""
            CREATE SCHEMA {schema};
            CREATE TABLE {schema}.shops (customer_id integer PRIMARY KEY, geom geometry);
            CREATE TABLE {schema}.orders (
                order_id integer PRIMARY KEY, customer_id integer, category text, quantity integer)
        """)
        self._copy(f"{schema}.shops", ((customer, f"SRID={day.srid};POINT({x} {y})")
                                       for customer, (x, y) in day.customers.items()))
        self._copy(f"{schema}.orders", day.orders)
        self.query(f"ALTER TABLE {schema}.orders "
                   f"ADD FOREIGN KEY (customer_id) REFERENCES {schema}.shops")
        self.query(f"VACUUM ANALYZE {schema}.shops, {schema}.orders")
        return schema

    def _fill_setup(self, case: Case) -> None:
        day = case.day
        self.query("DELETE FROM papecp_depots; DELETE FROM papecp_categories; "
                   "DELETE FROM papecp_vehicles")
        self.query("INSERT INTO papecp_depots (depot_id, geom) "
                   "VALUES ('depot', ST_Point(%s, %s, %s))", *day.depot, day.srid)
        self._copy("papecp_categories (category)", ([name] for name in day.categories))
        self._copy("papecp_compatibility (category_a, category_b)", day.matrix)
        self._copy("papecp_vehicles (vehicle, capacity, cost_per_stop, minimum_freight)",
                   ((each.name, each.capacity, each.cost_per_stop, each.minimum_freight)
                    for each in case.fleet))
        self._copy("papecp_rates (vehicle, up_to_km, price)",
                   ((each.name, *band) for each in case.fleet for band in each.bands))

    def prepare(self, case: Case) -> str:
        """Makes the set-up tables those of the case, and returns the schema of its tables."""
        if case.day not in self._schemas:
            self._schemas[case.day] = self._load(case.day)
        if case != self._current:
            self._fill_setup(case)
            self._current = case
        return self._schemas[case.day]

    def arguments(self, case: Case, call: Call) -> str:
        """Prepares the case, and returns the SQL to go between a function's brackets."""
        words = [f"'{self.prepare(case)}.orders'", f"{case.max_angle:g}"]
        if call.method != "auto":
            words.append(f"method => '{call.method}'")
        if call.time_limit is not None:
            words.append(f"time_limit => '{call.time_limit:f} s'")
        if call.seed != 1:
            words.append(f"seed => {call.seed}")
        options = {"round": True} if case.day.srid == 0 else {}
        if not call.shorten:
            options["shorten"] = False
        if options:
            words.append(f"options => '{json.dumps(options)}'")
        return ", ".join(words)

    def solve(self, case: Case, call: Call) -> Result:
        rows, seconds = self.timed_query(f"""
            SELECT route_id, order_id, vehicle, freight_share, lower_bound::float8
            FROM papecp_solve({self.arguments(case, call)})
        """)
        require(all(row[0] is not None for row in rows), case, "an order is unassigned")
        orders = {order.order_id: order for order in case.day.orders}
        fleet = {vehicle.name: vehicle for vehicle in case.fleet}
        routes = [Route(fleet[vehicle], [orders[row[1]] for row in group])
                  for (_, vehicle), group in groupby(rows, lambda row: (row[0], row[2]))]
        freight = float(sum(row[3] for row in rows))
        return verify(Result(case, routes, freight, seconds, rows[0][4] if rows else None))
