"""Writes a case into tables as a user would hold it.

Only the columns that a case uses are written, so one that needs nothing new loads under any
release.
"""

import io
import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict, fields
from typing import Any

from .model import DEPOT_KEY, Band, Case, Day, Order, Vehicle, Window

DEPOT_ID = "depot"

ORDER_TYPES = {
    "order_id": "integer PRIMARY KEY", "customer_id": "integer", "category": "text",
    "quantity": "numeric", "volume": "numeric", "requires": "text[]", "priority": "integer",
    "zone": "text", "spot_freight": "numeric", "locked_route": "text", "locked_vehicle": "text",
    "lock_closed": "boolean", "window_start": "interval", "window_end": "interval",
    "service_time": "interval", "windows": "text", "ready_at": "interval", "pickup": "numeric",
    "pickup_volume": "numeric", "place": "text",
}

# papecp reads these only where the option `columns` names them.
SWITCHED = ("priority", "spot_freight", "locked_vehicle", "lock_closed", "windows", "ready_at",
            "pickup", "pickup_volume", "place")


def as_typed(window: Window) -> str:
    return "-".join(f"{seconds // 3600:02.0f}:{seconds % 3600 // 60:02.0f}" for seconds in window)


def as_text(value: object) -> str:
    """For COPY. A bare number in an interval column is seconds."""
    if isinstance(value, frozenset):
        return "{" + ",".join(sorted(value)) + "}"
    if isinstance(value, tuple):
        return ", ".join(map(as_typed, value)) or r"\N"
    return r"\N" if value is None else str(value)


def copy(cursor: Any, table: str, rows: Iterable[Iterable[object]]) -> None:
    text = "".join("\t".join(map(as_text, row)) + "\n" for row in rows)
    cursor.copy_expert(f"COPY {table} FROM STDIN", io.StringIO(text))


def insert(cursor: Any, table: str, rows: Sequence[Mapping[str, object]],
           defaults: Mapping[str, object]) -> None:
    """Leaves out each column that has its default in every row."""
    if rows:
        columns = [name for name in rows[0]
                   if name not in defaults or any(row[name] != defaults[name] for row in rows)]
        copy(cursor, f"{table} ({', '.join(columns)})",
             ([row[name] for name in columns] for row in rows))


def is_used(day: Day, column: str) -> bool:
    default = {"category": "", **Order._field_defaults}.get(column)
    position = Order._fields.index(column)
    return any(order[position] != default for order in day.orders)


def switched_columns(day: Day) -> list[str]:
    return [column for column in SWITCHED if is_used(day, column)]


def load_day(cursor: Any, schema: str, day: Day) -> None:
    columns = [column for column in Order._fields if is_used(day, column)]
    cursor.execute(f"""
        CREATE SCHEMA {schema};
        CREATE TABLE {schema}.shops (customer_id integer PRIMARY KEY, geom geometry
                                     {', service_time interval' if day.stays else ''});
        CREATE TABLE {schema}.orders ({', '.join(f'{c} {ORDER_TYPES[c]}' for c in columns)});
        CREATE TABLE {schema}.travel (origin text, destination text, duration interval)
    """)
    copy(cursor, f"{schema}.shops",
         ([customer, f"SRID={day.srid};POINT({x} {y})",
           *([day.stays.get(customer)] if day.stays else [])]
          for customer, (x, y) in day.customers.items()))
    copy(cursor, f"{schema}.orders",
         ([getattr(order, column) for column in columns] for order in day.orders))
    copy(cursor, f"{schema}.travel",
         ([*(DEPOT_ID if key == DEPOT_KEY else key for key in pair),
           "2 years" if math.isinf(seconds) else seconds]
          for pair, seconds in day.travel.items()))
    cursor.execute(f"ALTER TABLE {schema}.orders "
                   f"ADD FOREIGN KEY (customer_id) REFERENCES {schema}.shops")
    cursor.execute(f"VACUUM ANALYZE {schema}.shops, {schema}.orders, {schema}.travel")


def vehicle_row(vehicle: Vehicle) -> dict[str, object]:
    plain = (each.name for each in fields(Vehicle) if each.name not in ("name", "bands", "zones"))
    return {"vehicle": vehicle.name, "by_zone": vehicle.zones is not None,
            **{name: getattr(vehicle, name) for name in plain}}


def clear_setup(cursor: Any) -> None:
    cursor.execute("DELETE FROM papecp_vehicles; DELETE FROM papecp_depots; "
                   "DELETE FROM papecp_categories; SELECT to_regclass('papecp_shifts')")
    if cursor.fetchone()[0]:
        cursor.execute("DELETE FROM papecp_shifts")


def fill_setup(cursor: Any, case: Case) -> None:
    day = case.day
    clear_setup(cursor)
    insert(cursor, "papecp_depots",
           [{"depot_id": DEPOT_ID, "geom": f"SRID={day.srid};POINT({day.depot[0]} {day.depot[1]})",
             "opens": day.opens, "closes": day.closes}], {"opens": None, "closes": None})
    copy(cursor, "papecp_categories (category)", ([name] for name in day.categories))
    copy(cursor, "papecp_compatibility (category_a, category_b)", map(sorted, day.matrix))
    insert(cursor, "papecp_vehicles", [vehicle_row(vehicle) for vehicle in case.fleet],
           vehicle_row(Vehicle("", 0)))
    insert(cursor, "papecp_rates", [{"vehicle": vehicle.name, **band._asdict()}
                                    for vehicle in case.fleet for band in vehicle.bands],
           Band._field_defaults)
    insert(cursor, "papecp_zone_rates",
           [{"vehicle": vehicle.name, "zone": zone, **rate._asdict()}
            for vehicle in case.fleet for zone, rate in (vehicle.zones or {}).items()], {})
    insert(cursor, "papecp_shifts", [asdict(shift) for shift in case.shifts], {})
