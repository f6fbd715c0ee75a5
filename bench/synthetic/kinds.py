"""Days that differ from the paper's problem in one rule each, with routes short enough to list."""

import math
import random
from collections.abc import Callable
from dataclasses import replace

from ..geometry import Point
from ..model import Band, Case, Day, Order, Vehicle

ANGLE = 35
CAPACITY = 60
CATEGORIES = [f"C{number}" for number in range(1, 7)]
VAN = Vehicle("van", CAPACITY, fixed_cost=20)
SIZES = (Vehicle("small", 35, fixed_cost=12, cost_per_km=0.7), VAN,
         Vehicle("large", 72, fixed_cost=30, cost_per_km=1.08))
BANDS = (Band(25, 45), Band(50, 70), Band(75, 95), Band(100, 120))


def limited(orders: list[Order]) -> tuple[Vehicle, ...]:
    """The large ones can carry about a third of the day, and the vans half."""
    quantity = sum(order.quantity for order in orders)
    small, van, large = SIZES
    return (small, replace(van, available=round(quantity / 2 / van.capacity)),
            replace(large, available=round(quantity / 3 / large.capacity)))


KINDS: dict[str, Callable[[list[Order]], tuple[Vehicle, ...]]] = {
    "One type, by distance": lambda _: (VAN,),
    "Bands": lambda _: (Vehicle("van", CAPACITY, bands=BANDS),),
    "Stop fees": lambda _: (replace(VAN, cost_per_stop=8),),
    "A limit of three stops": lambda _: (replace(VAN, max_stops=3),),
    "Weight with volume": lambda _: (replace(VAN, volume=CAPACITY),),
    "Three sizes": lambda _: SIZES,
    "Three sizes, two limited": limited,
}


def kind_case(kind: str, order_count: int, seed: int) -> Case:
    """A seed gives the same orders for every kind, about three to a van."""
    draw = random.Random(f"kinds-{seed}")
    customers: dict[int, Point] = {}
    orders: list[Order] = []
    while len(orders) < order_count:
        customer = len(customers) + 1
        km, bearing = draw.uniform(5, 99), draw.uniform(0, 2 * math.pi)
        customers[customer] = (round(km * math.sin(bearing), 3), round(km * math.cos(bearing), 3))
        for category in draw.sample(CATEGORIES, draw.randint(1, 3)):
            orders.append(Order(len(orders) + 1, customer, category, draw.randint(6, 28),
                                volume=draw.randint(6, 28)))
    day = Day(f"{kind} {seed}", 0, (0, 0), customers, orders[:order_count])
    return Case(day, ANGLE, KINDS[kind](day.orders))
