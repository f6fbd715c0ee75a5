"""A benchmark case, and a plan for it. Fields are named as the SQL columns that they fill."""

import math
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from . import geometry
from .geometry import Point

Matrix = frozenset[frozenset[str]]

# Table 2 of the paper, stated here again so that a slip in the extension's copy would show.
GROCERY: Matrix = frozenset(
    frozenset(f"C{digit}" for digit in pair) for pair in "13 24 25 26 34 45 46".split())


# Stands for the depot where a customer's id could stand.
DEPOT_KEY = -1


class Window(NamedTuple):
    start: float
    end: float


class Order(NamedTuple):
    """Times are in seconds."""

    order_id: int
    customer_id: int
    category: str  # empty on a day without categories
    quantity: float
    volume: float = 0
    requires: frozenset[str] = frozenset()
    priority: int = 0
    zone: str | None = None
    spot_freight: float | None = None
    locked_route: str | None = None
    locked_vehicle: str | None = None
    lock_closed: bool = False
    window_start: float | None = None
    window_end: float | None = None
    service_time: float = 0
    windows: tuple[Window, ...] = ()  # in place of the one above
    ready_at: float | None = None
    pickup: float = 0
    pickup_volume: float = 0
    place: int | None = None  # the key in `travel`, in place of the customer


class Bearing(NamedTuple):
    distance: float
    azimuth: float | None  # none at the depot


class Band(NamedTuple):
    up_to_km: float
    price: float
    price_per_km: float = 0
    price_per_quantity: float | None = None


class ZoneRate(NamedTuple):
    price: float
    price_per_quantity: float | None = None


@dataclass(frozen=True)
class Vehicle:
    name: str
    capacity: int
    volume: float | None = None
    max_stops: int | None = None
    available: int | None = None
    features: frozenset[str] = frozenset()

    fixed_cost: float = 0
    cost_per_km: float = 1
    cost_per_km_driven: float = 0
    cost_per_stop: float = 0
    free_stops: int = 0
    cost_per_quantity: float = 0
    minimum_quantity: float = 0
    minimum_freight: float = 0
    bands: tuple[Band, ...] = ()
    zones: dict[str, ZoneRate] | None = field(default=None, hash=False)

    speed: float | None = None  # in an hour
    stop_time: float = 0
    max_duration: float | None = None
    max_length: float | None = None
    returns: bool = True


@dataclass(frozen=True)
class Shift:
    shift: str
    vehicle: str
    available: int | None = 1
    starts: float | None = None
    ends: float | None = None
    max_trips: int = 1
    reload_time: float = 0

    break_time: float | None = None
    break_after: float = 0
    break_earliest: float | None = None
    break_latest: float | None = None

    cost_per_shift: float = 0
    cost_per_hour: float = 0
    overtime_after: float | None = None
    overtime_per_hour: float | None = None


@dataclass(frozen=True, eq=False)
class Day:
    """One depot's orders."""

    name: str
    srid: int
    depot: Point
    customers: dict[int, Point]
    orders: list[Order]
    matrix: Matrix = GROCERY
    rounded: bool = False  # distances and azimuths are whole numbers
    opens: float | None = None
    closes: float | None = None
    travel: dict[tuple[int, int], float] = field(default_factory=dict)  # seconds; inf if blocked
    stays: dict[int, float] = field(default_factory=dict)  # a customer's own service time
    margin: float = 0

    def point(self, key: int) -> Point:
        return self.depot if key == DEPOT_KEY else self.customers[key]

    def measure(self, start: Point, end: Point) -> tuple[float, float]:
        return (geometry.plane if self.srid == 0 else geometry.geodesic)(start, end)

    def compatible(self, a: str, b: str) -> bool:
        return a == b or frozenset((a, b)) in self.matrix

    @cached_property
    def categories(self) -> list[str]:
        return sorted({order.category for order in self.orders}.union(*self.matrix) - {""})

    @cached_property
    def bearings(self) -> dict[int, Bearing]:
        return {customer: self._bearing(point) for customer, point in self.customers.items()}

    def _bearing(self, point: Point) -> Bearing:
        if point == self.depot:
            return Bearing(0, None)
        distance, azimuth = self.measure(self.depot, point)
        if self.rounded:
            return Bearing(math.floor(distance + 0.5), math.floor(azimuth + 0.5) % 360)
        return Bearing(round(distance, 6), azimuth)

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
    freight_decimals: int | None = None
    together: bool = True
    shifts: tuple[Shift, ...] = ()

    def __str__(self) -> str:
        return f"{self.day.name} at {self.max_angle:g}°"

    def excess(self, freight: float) -> float:
        """How far above the best known freight, as a fraction of it. NaN if none is known."""
        return freight / self.best_known - 1 if self.best_known else math.nan


class Route(NamedTuple):
    vehicle: Vehicle
    orders: list[Order]  # in visiting order
    route_id: int = 0
    freight: float | None = None  # as the solver gave it, without duty_cost
    shift: Shift | None = None
    duty: int = 0
    trip: int = 0
    duty_cost: float = 0  # its share, as the solver gave it


@dataclass(frozen=True)
class Result:
    case: Case
    routes: list[Route]
    freight: float
    seconds: float
    lower_bound: float | None = None
    spot: tuple[Order, ...] = ()
    left: tuple[Order, ...] = ()
    cpu_seconds: float = math.nan  # of the backend alone

    @property
    def excess(self) -> float:
        return self.case.excess(self.freight)

    @property
    def shortfall(self) -> list[float]:
        """The quantity left behind at each of the day's priorities, from the highest."""
        return [sum(order.quantity for order in self.left if order.priority == priority)
                for priority in sorted({each.priority for each in self.case.day.orders})[::-1]]

    @property
    def gap(self) -> float:
        """The proved one. NaN for a method that proves nothing."""
        if self.lower_bound is None:
            return math.nan
        return 1 - self.lower_bound / self.freight if self.freight else 0

    @property
    def proved(self) -> bool:
        return self.gap <= 1e-9
