"""Plain generated days, given delivery windows, service times and a fleet that works in shifts."""

import math
import random
from dataclasses import replace
from functools import cache

from ..model import GROCERY, Band, Case, Day, Matrix, Vehicle
from .plain import generate_day

HOUR = 3600
COLD = frozenset({"cold box"})
FLEETS = ("Hired, by farthest stop", "Own by km driven, and hired", "Limited, with cold boxes")


def add_windows(day: Day, hours: float, cold_share: float) -> Day:
    """Four shops in five have a window, which closes no sooner than a van can be there."""
    draw = random.Random(day.name)
    windows = {}
    for customer, bearing in day.bearings.items():
        end = 1800 * draw.randint(math.ceil(2 * max(7 + hours, 7 + bearing.distance / 40)), 34)
        windows[customer] = (end - hours * HOUR, end) if draw.random() < 0.8 else (None, None)
    orders = [order._replace(window_start=windows[order.customer_id][0],
                             window_end=windows[order.customer_id][1],
                             service_time=60 + 15 * order.quantity,
                             requires=COLD if draw.random() < cold_share else frozenset())
              for order in day.orders]
    return replace(day, orders=orders, opens=5 * HOUR, closes=22 * HOUR)


def draw_fleet(kind: str, day: Day) -> tuple[Vehicle, ...]:
    van = Vehicle("van", 120, fixed_cost=180, cost_per_km=3, speed=48, stop_time=300,
                  max_duration=9 * HOUR)
    truck = replace(van, name="truck", capacity=260, fixed_cost=300, cost_per_km=4.5, speed=40,
                    stop_time=420)
    routes = math.ceil(sum(order.quantity for order in day.orders) / truck.capacity)
    if kind == FLEETS[0]:
        return van, truck
    if kind == FLEETS[1]:
        bands = (Band(20, 260), Band(40, 340), Band(70, 450), Band(math.inf, 450, 4))
        return (replace(truck, name="own", available=routes // 2, fixed_cost=90, cost_per_km=0,
                        cost_per_km_driven=1.6, max_length=260),
                replace(van, fixed_cost=0, bands=bands, cost_per_stop=6, free_stops=4,
                        returns=False))
    return (replace(van, available=routes + 8), replace(truck, available=routes // 2 + 2),
            replace(truck, name="cold", available=routes // 2 + 12, fixed_cost=380, features=COLD))


@cache
def window_case(order_count: int, angle: float = 60, matrix: Matrix = GROCERY,
                fleet: str = FLEETS[0], hours: float = 3, seed: int = 1) -> Case:
    day = generate_day(f"windows-{order_count}-{seed}", order_count, matrix)
    day = add_windows(day, hours, cold_share=0.1 if fleet == FLEETS[2] else 0)
    return Case(day, angle, draw_fleet(fleet, day), "windows")
