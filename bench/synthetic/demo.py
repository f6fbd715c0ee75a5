"""The demo's day, drawn from other seeds and for more shops by the demo's own scripts."""

from collections import defaultdict
from dataclasses import fields, replace
from datetime import timedelta
from decimal import Decimal
from pathlib import Path
from typing import Any

from ..database import Database
from ..model import Band, Case, Day, Order, Shift, Vehicle
from ..tables import clear_setup

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
SCRIPT = EXAMPLES / "sao_paulo.sql"

# The scripts to run after that one.
HOURS = ("sao_paulo_hours.sql",)
SHIFTS = (*HOURS, "sao_paulo_shifts.sql")

VEHICLE_COLUMNS = ("capacity, volume, max_stops, available, fixed_cost, cost_per_km, "
                   "cost_per_km_driven, cost_per_stop, speed, stop_time, max_duration")


def varied_script(seed: int, scale: int) -> str:
    script = SCRIPT.read_text(encoding="utf-8")
    for old, new in (("'seed 1:'", f"'seed {seed}:'"), ("(1, shops)", f"(1, {scale} * shops)")):
        if old not in script:
            raise LookupError(f"{SCRIPT} no longer has {old}")
        script = script.replace(old, new)
    return script


def as_field(value: object) -> object:
    if isinstance(value, timedelta):
        return value.total_seconds()
    if isinstance(value, Decimal):
        return int(value) if value == int(value) else float(value)
    return value


def read_rows(database: Database, columns: str, source: str) -> list[dict[str, Any]]:
    """With times in seconds, and without the nulls."""
    return [{name: as_field(value) for name, value in zip(columns.split(", "), row)
             if value is not None} for row in database.query(f"SELECT {columns} FROM {source}")]


def read_fleet(database: Database) -> tuple[Vehicle, ...]:
    bands = defaultdict(list)
    for row in read_rows(database, "vehicle, up_to_km, price", "papecp_rates ORDER BY up_to_km"):
        bands[row.pop("vehicle")].append(Band(**row))
    rows = read_rows(database, f"vehicle, {VEHICLE_COLUMNS}",
                     "papecp_vehicles ORDER BY capacity, vehicle")
    return tuple(Vehicle(name := row.pop("vehicle"), bands=tuple(bands[name]), **row)
                 for row in rows)


def read_shifts(database: Database) -> tuple[Shift, ...]:
    columns = ", ".join(each.name for each in fields(Shift))
    return tuple(Shift(available=row.pop("available", None), **row)
                 for row in read_rows(database, columns, "papecp_shifts ORDER BY shift"))


def with_hours(database: Database, day: Day) -> Day:
    [depot] = read_rows(database, "opens, closes", "papecp_depots")
    shops = {shop: [each.total_seconds() for each in times] for shop, *times in database.query(
        "SELECT customer_id, window_start::interval, window_end::interval, service_time "
        "FROM customers")}
    return replace(day, **depot, stays={shop: times[2] for shop, times in shops.items()},
                   orders=[order._replace(window_start=shops[order.customer_id][0],
                                          window_end=shops[order.customer_id][1])
                           for order in day.orders])


def demo_case(database: Database, seed: int, further: tuple[str, ...] = (), scale: int = 1) -> Case:
    """About 300 orders times the scale. The database is left as it was."""
    database.query("BEGIN")
    try:
        with database.connection.cursor() as cursor:
            clear_setup(cursor)
        database.query(varied_script(seed, scale))
        for name in further:
            database.query((EXAMPLES / name).read_text(encoding="utf-8"))
        [depot] = database.query("SELECT ST_X(geom), ST_Y(geom) FROM papecp_depots")
        shops = database.query("SELECT customer_id, ST_X(geom), ST_Y(geom) FROM customers")
        orders = database.query("SELECT order_id, customer_id, category, quantity::integer, "
                                "volume::float8 FROM orders_today ORDER BY order_id")
        day = Day(f"{Path(further[-1] if further else SCRIPT).stem}-{scale}-{seed}", 4326, depot,
                  {shop: (x, y) for shop, x, y in shops}, [Order(*row) for row in orders])
        return Case(with_hours(database, day) if further else day, 60, read_fleet(database), "demo",
                    shifts=read_shifts(database) if further == SHIFTS else ())
    finally:
        database.query("ROLLBACK")
