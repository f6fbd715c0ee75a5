"""A wholesaler who serves a few hundred towns, under two carriers' tables by town and by weight."""

import math
import random
from functools import cache
from typing import NamedTuple

from ..geometry import Point
from ..model import Case, Day, Order, Vehicle, ZoneRate

DEPOT = (-49.26, -16.68)
TOWNS = 300
RADIUS_KM = 320
KM_A_DEGREE = 109
HEAVIEST_PARCEL = 500
CATEGORY_WEIGHTS = {"C1": 12, "C2": 30, "C3": 4, "C4": 27, "C5": 10, "C6": 17}


class Town(NamedTuple):
    name: str
    centre: Point
    road_km: float
    size: float


def draw_towns(draw: random.Random) -> list[Town]:
    """Sizes follow Zipf's law, and the largest town is the depot's own."""
    towns = []
    for rank in range(1, TOWNS + 1):
        km = 0 if rank == 1 else RADIUS_KM * draw.uniform(0.01, 1)**0.7
        bearing = draw.uniform(0, 2 * math.pi)
        centre = (DEPOT[0] + km / KM_A_DEGREE * math.sin(bearing),
                  DEPOT[1] + km / KM_A_DEGREE * math.cos(bearing))
        towns.append(Town(f"town {rank}", centre, 10 + km * draw.uniform(1.15, 1.5), rank**-0.8))
    return towns


def rate_table(draw: random.Random, towns: list[Town], reach_km: float, base: float, per_km: float,
               per_tonne_km: float) -> dict[str, ZoneRate]:
    """Each table strays from the road distance in its own way, so no two rank the towns alike."""
    return {town.name: ZoneRate(round(base + per_km * town.road_km * draw.uniform(0.85, 1.2), -1),
                                round(per_tonne_km * (100 + town.road_km) / 1000
                                      * draw.uniform(0.9, 1.1), 3))
            for town in towns if town.road_km <= reach_km}


def draw_fleet(draw: random.Random, towns: list[Town]) -> tuple[Vehicle, ...]:
    """One carrier bills mostly by the trip, and the other mostly by weight, from a minimum."""
    return (
        Vehicle("a-van", 1500, max_stops=15, cost_per_stop=12, free_stops=5,
                zones=rate_table(draw, towns, 180, 230, 2.4, 0)),
        Vehicle("a-toco", 6000, max_stops=25, cost_per_stop=20, free_stops=8,
                zones=rate_table(draw, towns, math.inf, 520, 4.6, 0.1)),
        Vehicle("b-vuc", 3500, max_stops=20, cost_per_stop=15, free_stops=3, minimum_quantity=2000,
                zones=rate_table(draw, towns, 320, 120, 0.9, 0.85)),
        Vehicle("b-truck", 12000, max_stops=30, cost_per_stop=25, free_stops=3,
                minimum_quantity=7000, zones=rate_table(draw, towns, math.inf, 200, 1.5, 0.55)),
    )


def spot_offer(draw: random.Random, town: Town, kilograms: int) -> float | None:
    """A parcel carrier quotes for most of the orders that are light enough."""
    if kilograms > HEAVIEST_PARCEL or draw.random() < 0.25:
        return None
    return round(45 + kilograms * (0.55 + town.road_km / 450), 2)


@cache
def regional_case(order_count: int, seed: int) -> Case:
    draw = random.Random(f"region {seed}")
    towns = draw_towns(draw)
    fleet = draw_fleet(draw, towns)
    sizes = [town.size for town in towns]
    customers: dict[int, Point] = {}
    orders: list[Order] = []
    while len(orders) < order_count:
        [town] = draw.choices(towns, sizes)
        customer = len(customers) + 1
        spread = 0.01 + 0.05 * town.size
        customers[customer] = (round(draw.gauss(town.centre[0], spread), 6),
                               round(draw.gauss(town.centre[1], spread), 6))
        lines = draw.choices(list(CATEGORY_WEIGHTS), list(CATEGORY_WEIGHTS.values()),
                             k=draw.randint(1, 3))
        for category in sorted(set(lines)):
            kilograms = min(math.ceil(draw.lognormvariate(5.3, 0.9)), 1500)
            orders.append(Order(len(orders) + 1, customer, category, kilograms, zone=town.name,
                                spot_freight=spot_offer(draw, town, kilograms)))
    day = Day(f"regional-{order_count}-{seed}", 4326, DEPOT, customers, orders[:order_count])
    return Case(day, 60, fleet, "regional", freight_decimals=2)
