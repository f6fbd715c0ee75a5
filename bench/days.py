"""Reads a folder of days with fleets and clocks: reference.csv, and a folder for each day."""

from dataclasses import fields
from functools import cache
from pathlib import Path
from typing import Any

from .dataset import read_optional_rows, read_rows
from .model import DEPOT_KEY, Case, Day, Order, Shift, Vehicle

Row = dict[str, str]


def number(row: Row, column: str) -> float | None:
    return float(row[column]) if row.get(column) else None


def names(row: Row, column: str) -> frozenset[str]:
    """From a PostgreSQL array of plain words."""
    return frozenset(row.get(column, "").strip("{}").split(",")) - {""}


def read_order(row: Row) -> Order:
    return Order(int(row["order_id"]), int(row["customer_id"]), "", float(row["quantity"]),
                 requires=names(row, "requires"), window_start=number(row, "window_start"),
                 window_end=number(row, "window_end"),
                 service_time=number(row, "service_time") or 0,
                 spot_freight=number(row, "spot_freight"), ready_at=number(row, "ready_at") or None)


def read_vehicle(row: Row) -> Vehicle:
    return Vehicle(row["vehicle"], int(row["capacity"]),
                   available=int(row["available"]) if row.get("available") else None,
                   features=names(row, "features"), fixed_cost=number(row, "fixed_cost") or 0,
                   cost_per_km=float(row.get("cost_per_km") or 1),
                   cost_per_km_driven=number(row, "cost_per_km_driven") or 0,
                   speed=number(row, "speed"), stop_time=number(row, "stop_time") or 0,
                   max_duration=number(row, "max_duration"))


def read_shift(row: Row) -> Shift:
    if unknown := row.keys() - {each.name for each in fields(Shift)}:
        raise ValueError(f"the benchmark knows no column {sorted(unknown)} of shifts.csv")
    terms: dict[str, Any] = {name: float(text) for name, text in row.items()
                             if text and name not in ("shift", "vehicle")}
    terms["max_trips"] = int(terms.get("max_trips", 1))
    terms["available"] = int(row.get("available", 1)) if row.get("available") != "" else None
    return Shift(row["shift"], row["vehicle"], **terms)


def read_case(folder: Path, reference: Row) -> Case:
    [depot] = read_rows(folder / "depots.csv")
    orders = read_rows(folder / "orders.csv")

    def key(name: str) -> int:
        return DEPOT_KEY if name == depot["depot_id"] else int(name)

    day = Day(
        name=folder.name, srid=int(reference["srid"]), depot=(float(depot["x"]), float(depot["y"])),
        customers={int(row["customer_id"]): (float(row["x"]), float(row["y"])) for row in orders},
        orders=[read_order(row) for row in orders], matrix=frozenset(),
        opens=number(depot, "opens"), closes=number(depot, "closes"),
        travel={(key(row["origin"]), key(row["destination"])): float(row["duration"])
                for row in read_optional_rows(folder / "travel.csv")})
    fleet = tuple(map(read_vehicle, read_rows(folder / "vehicles.csv")))
    return Case(day, 360, fleet, reference["set"], number(reference, "best_known"),
                shifts=tuple(map(read_shift, read_optional_rows(folder / "shifts.csv"))))


@cache
def read_references(folder: Path) -> dict[str, Row]:
    return {row["day"]: row for row in read_rows(folder / "reference.csv")}


@cache
def read_days(folder: Path, group: str) -> list[Case]:
    return [read_case(folder / name, row) for name, row in read_references(folder).items()
            if row["set"] == group]
