"""Adds CVRPLIB .vrp files to a data folder, splitting each demand over six categories."""

import argparse
import csv
import hashlib
import sys
from collections import Counter
from collections.abc import Iterable
from pathlib import Path

from .dataset import INSTANCE_COLUMNS, ORDER_COLUMNS, read_optional_rows
from .geometry import Point
from .vrp import Vrp, VrpError, read_vrp


def unit_category(name: str, node: int, unit: int) -> str:
    digest = hashlib.md5(f"{name}:{node}:{unit}".encode(), usedforsecurity=False).hexdigest()
    return f"C{1 + int(digest[:8], 16) % 6}"


def coordinates(point: Point) -> list[str]:
    return [repr(value).removesuffix(".0") for value in point]


def order_rows(vrp: Vrp, demand_factor: int) -> list[list[object]]:
    rows: list[list[object]] = []
    for node in sorted(vrp.points.keys() - {vrp.depot}):
        units = range(1, vrp.demands[node] * demand_factor + 1)
        quantities = Counter(unit_category(vrp.name, node, unit) for unit in units)
        for category, quantity in sorted(quantities.items()):
            rows.append([len(rows) + 1, node, category, quantity, *coordinates(vrp.points[node])])
    return rows


def write_csv(path: Path, columns: list[str], rows: Iterable[Iterable[object]]) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file, lineterminator="\n").writerows([columns, *rows])


def add_instance(folder: Path, vrp: Vrp, group: str, demand_factor: int = 1) -> int:
    """Replaces an instance of the same name. Returns the number of orders."""
    orders = order_rows(vrp, demand_factor)
    write_csv(folder / "orders" / f"{vrp.name}.csv", ORDER_COLUMNS, orders)
    others = [[row[column] for column in INSTANCE_COLUMNS]
              for row in read_optional_rows(folder / "instances.csv")
              if row["instance"] != vrp.name]
    instance = [vrp.name, group, 0, *coordinates(vrp.points[vrp.depot]), vrp.capacity, len(orders)]
    write_csv(folder / "instances.csv", INSTANCE_COLUMNS, [*others, instance])
    return len(orders)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python3 -m bench.convert", description=__doc__)
    parser.add_argument("files", nargs="+", type=Path, metavar="FILE.vrp")
    parser.add_argument("--data", required=True, type=Path, help="the folder to add them to")
    parser.add_argument("--set", default="own", help="the set that they belong to (default: own)")
    parser.add_argument("--demand-factor", type=int, default=1, help="6 for the heavy set")
    arguments = parser.parse_args()
    if arguments.demand_factor < 1:
        parser.error("--demand-factor must be 1 or more")
    for path in arguments.files:
        try:
            vrp = read_vrp(path)
            orders = add_instance(arguments.data, vrp, arguments.set, arguments.demand_factor)
        except (VrpError, OSError) as error:
            sys.exit(f"{path}: {error}")
        print(f"{vrp.name}: {orders} orders")


if __name__ == "__main__":
    main()
