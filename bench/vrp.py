"""Reads a CVRPLIB .vrp file: a header of KEY : VALUE lines, then sections of numbers."""

import codecs
import math
import re
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

from .geometry import Point

Row = tuple[int, list[str]]  # the line's number and its fields


class VrpError(Exception):
    pass


@dataclass(frozen=True)
class Vrp:
    name: str
    capacity: int
    depot: int
    points: dict[int, Point]
    demands: dict[int, int]


def decode(data: bytes) -> str:
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16", errors="replace")
    if b"\0" in data:
        raise VrpError("not a text file in UTF-8; save it as that")
    # A comment may be in any code page. The name may not, and is checked.
    return data.decode("utf-8-sig", errors="replace")


def split_parts(text: str) -> tuple[dict[str, Row], dict[str, list[Row]]]:
    header: dict[str, Row] = {}
    sections: dict[str, list[Row]] = defaultdict(list)
    section = None
    for line_number, line in enumerate(text.splitlines(), 1):
        key, colon, value = (part.strip() for part in line.partition(":"))
        key = key.upper()
        if key == "EOF":
            break
        if key.endswith("_SECTION"):
            section = key
        elif colon:
            header[key] = (line_number, [value.strip('"')])
        elif key and section:
            sections[section].append((line_number, line.split()))
    return header, sections


def number(row: Row, field: int) -> float:
    line, fields = row
    try:
        if math.isfinite(value := float(fields[field])):
            return value
    except ValueError:
        pass
    raise VrpError(f"line {line}: {fields[field]!r} is not a number; write it like 1234.5")


def whole_number(row: Row, field: int) -> int:
    value = number(row, field)
    if value < 0 or not value.is_integer():
        raise VrpError(f"line {row[0]}: {row[1][field]} is not a whole number of zero or more")
    return int(value)


def rows_by_node(sections: dict[str, list[Row]], name: str, width: int) -> dict[int, Row]:
    if not sections[name]:
        raise VrpError(f"there is no {name}, and the orders cannot be made without it")
    rows = {}
    for row in sections[name]:
        if len(row[1]) != width:
            raise VrpError(f"line {row[0]}: {name} needs {width} numbers with spaces between")
        if (node := whole_number(row, 0)) in rows:
            raise VrpError(f"line {row[0]}: node {node} is in {name} twice")
        rows[node] = row
    return rows


def read_vrp(path: Path) -> Vrp:
    header, sections = split_parts(decode(path.read_bytes()))
    for key in ("NAME", "DIMENSION", "CAPACITY"):
        if key not in header:
            raise VrpError(f"there is no line '{key} : ...'")
    line, (name,) = header["NAME"]
    if not re.fullmatch(r"\w[\w.+ -]*", name):
        raise VrpError(f"line {line}: {name!r} cannot name a file; use letters, digits and hyphens")
    if (capacity := whole_number(header["CAPACITY"], 0)) == 0:
        raise VrpError("CAPACITY is zero")

    points = {node: (number(row, 1), number(row, 2))
              for node, row in rows_by_node(sections, "NODE_COORD_SECTION", 3).items()}
    demands = {node: whole_number(row, 1)
               for node, row in rows_by_node(sections, "DEMAND_SECTION", 2).items()}
    if points.keys() != demands.keys() or len(points) != whole_number(header["DIMENSION"], 0):
        raise VrpError("DIMENSION, NODE_COORD_SECTION and DEMAND_SECTION disagree on the nodes")

    depots = [number(row, field) for row in sections["DEPOT_SECTION"]
              for field in range(len(row[1])) if number(row, field) != -1]
    if len(depots) != 1 or depots[0] not in points:
        raise VrpError("DEPOT_SECTION must list exactly one of the nodes")
    return Vrp(name, capacity, int(depots[0]), points, demands)
