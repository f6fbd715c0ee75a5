"""A benchmark case, and a plan for it."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from . import geometry
from .geometry import Point

Matrix = frozenset[frozenset[str]]

# Table 2 of the paper, stated here again so that a slip in the extension's copy would show.
GROCERY: Matrix = frozenset(
    frozenset(f"C{digit}" for digit in pair) for pair in "13 24 25 26 34 45 46".split())


class Order(NamedTuple):
    order_id: int
    customer_id: int
    category: str
    quantity: int


class Bearing(NamedTuple):
    distance: float
    azimuth: float | None  # none at the depot


@dataclass(frozen=True)
class Vehicle:
    name: str
    capacity: int
    cost_per_stop: float = 0
    minimum_freight: float = 0
    bands: tuple[tuple[float, float], ...] = ()  # (up to km, price); without them, 1 a kilometre

    def freight(self, distance: float, stops: int) -> float:
        """Infinite beyond the last band."""
        prices = (price for up_to, price in self.bands if distance <= up_to)
        haul = next(prices, math.inf) if self.bands else distance
        return max(self.minimum_freight, haul + self.cost_per_stop * stops)


@dataclass(frozen=True, eq=False)
class Day:
    """One depot's orders. On a plane (SRID 0) distances and azimuths are whole numbers."""

    name: str
    srid: int
    depot: Point
    customers: dict[int, Point]
    orders: list[Order]
    matrix: Matrix = GROCERY

    def measure(self, start: Point, end: Point) -> tuple[float, float]:
        return (geometry.plane if self.srid == 0 else geometry.geodesic)(start, end)

    def compatible(self, a: str, b: str) -> bool:
        return a == b or frozenset((a, b)) in self.matrix

    @cached_property
    def categories(self) -> list[str]:
        return sorted({order.category for order in self.orders}.union(*self.matrix))

    @cached_property
    def bearings(self) -> dict[int, Bearing]:
        return {customer: self._bearing(point) for customer, point in self.customers.items()}

    def _bearing(self, point: Point) -> Bearing:
        if point == self.depot:
            return Bearing(0, None)
        distance, azimuth = self.measure(self.depot, point)
        if self.srid == 0:
            return Bearing(math.floor(distance + 0.5), math.floor(azimuth + 0.5) % 360)
        return Bearing(distance, azimuth)

    def distance(self, order: Order) -> float:
        return self.bearings[order.customer_id].distance

    def azimuth(self, order: Order) -> float | None:
        return self.bearings[order.customer_id].azimuth


@dataclass(frozen=True)
class Case:
    day: Day
    max_angle: float
    fleet: tuple[Vehicle, ...]
    group: str = "generated"
    best_known: float | None = None
    known_bound: float | None = None

    def __str__(self) -> str:
        return f"{self.day.name} at {self.max_angle:g}°"

    def excess(self, freight: float) -> float:
        """How far above the best known freight, as a fraction of it. NaN if none is known."""
        return freight / self.best_known - 1 if self.best_known else math.nan


class Route(NamedTuple):
    vehicle: Vehicle
    orders: list[Order]  # in visiting order


@dataclass(frozen=True)
class Result:
    case: Case
    routes: list[Route]
    freight: float
    seconds: float
    lower_bound: float | None = None

    @property
    def excess(self) -> float:
        return self.case.excess(self.freight)

    @property
    def gap(self) -> float:
        """The proved one. NaN for a method that proves nothing."""
        if self.lower_bound is None:
            return math.nan
        return 1 - self.lower_bound / self.freight if self.freight else 0

    @property
    def proved(self) -> bool:
        return self.gap <= 1e-9
