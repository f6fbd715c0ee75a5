"""Reads a folder of plain cases: instances.csv, orders/NAME.csv, and any known results."""

import csv
from functools import cache
from pathlib import Path

from .model import Case, Day, Order, Vehicle

INSTANCE_COLUMNS = ["instance", "set", "srid", "depot_x", "depot_y", "capacity", "orders"]
ORDER_COLUMNS = ["order_id", "customer_id", "category", "quantity", "x", "y"]
DEFAULT_ANGLE = 60


def read_rows(path: Path) -> list[dict[str, str]]:
    with path.open(newline="", encoding="utf-8-sig") as file:
        return list(csv.DictReader(file))


def read_optional_rows(path: Path) -> list[dict[str, str]]:
    return read_rows(path) if path.exists() else []


def read_day(folder: Path, instance: dict[str, str]) -> Day:
    rows = read_rows(folder / "orders" / f"{instance['instance']}.csv")
    return Day(
        name=instance["instance"],
        srid=int(instance["srid"]),
        depot=(float(instance["depot_x"]), float(instance["depot_y"])),
        customers={int(row["customer_id"]): (float(row["x"]), float(row["y"])) for row in rows},
        orders=[Order(int(row["order_id"]), int(row["customer_id"]), row["category"],
                      int(row["quantity"])) for row in rows],
        rounded=int(instance["srid"]) == 0)


@cache
def read_cases(folder: Path, group: str) -> list[Case]:
    """One for each instance of the set and each angle that it has a reference for."""
    references = read_optional_rows(folder / "reference.csv")
    cases = []
    for instance in read_rows(folder / "instances.csv"):
        if instance["set"] != group:
            continue
        day = read_day(folder, instance)
        fleet = (Vehicle("van", int(instance["capacity"])),)
        cases += [
            Case(day, float(row["max_angle"]), fleet, group,
                 float(row["best_known"]), float(row["lower_bound"]))
            for row in references if row["instance"] == day.name
        ] or [Case(day, DEFAULT_ANGLE, fleet, group)]
    return cases


def read_groups(folder: Path) -> list[str]:
    return list(dict.fromkeys(row["set"] for row in read_rows(folder / "instances.csv")))


def read_published(folder: Path, cases: list[Case]) -> list[dict[str, str]]:
    """The paper's row for each of the cases that has one."""
    wanted = {(case.day.name, case.max_angle) for case in cases}
    return [row for row in read_optional_rows(folder / "published.csv")
            if (row["instance"], float(row["max_angle"])) in wanted]
