"""A generated day with windows, given shifts, breaks, lunch closures, pick-ups and all the rest."""

import random
from dataclasses import replace
from functools import cache

from ..model import Case, Day, Order, Shift, Window
from .windows import FLEETS, HOUR, window_case

CLOSED_FOR_LUNCH = (Window(8 * HOUR, 12 * HOUR), Window(14 * HOUR, 18 * HOUR))
LATE_GOODS = 9 * HOUR
MALL_SHARE = 0.1


def draw_shifts(vehicle: str, drivers: int) -> list[Shift]:
    """The early drivers are the wholesaler's own, and any number of late ones can be hired."""
    early = Shift(f"early {vehicle}", vehicle, drivers, starts=5 * HOUR, ends=16 * HOUR,
                  max_trips=3, reload_time=1200, break_time=1800, break_after=6 * HOUR,
                  break_earliest=9 * HOUR, break_latest=13 * HOUR, cost_per_shift=120,
                  cost_per_hour=18, overtime_after=8 * HOUR, overtime_per_hour=9)
    return [early, replace(early, shift=f"late {vehicle}", available=None, starts=6 * HOUR,
                           ends=22 * HOUR, max_trips=2, break_latest=16 * HOUR, cost_per_shift=200)]


def with_malls(day: Day, draw: random.Random) -> Day:
    """Some customers move in with the one before."""
    places = {customer: customer for customer in day.customers}
    for customer in day.customers:
        if customer - 1 in places and draw.random() < MALL_SHARE:
            places[customer] = places[customer - 1]
    return replace(day, customers={each: day.customers[place] for each, place in places.items()},
                   orders=[order._replace(place=places[order.customer_id]) for order in day.orders])


def with_further_terms(order: Order, draw: random.Random) -> Order:
    is_late = (order.window_end or 0) >= 15 * HOUR and draw.random() < 0.3
    return order._replace(
        windows=CLOSED_FOR_LUNCH if order.window_end is None else (),
        ready_at=LATE_GOODS if is_late else None,
        pickup=draw.randint(1, 15) if draw.random() < 0.3 else 0,
        priority=int(draw.random() < 0.1),
        spot_freight=draw.randint(40, 160) if draw.random() < 0.1 else None)


@cache
def every_rule_case(order_count: int, seed: int) -> Case:
    """The vans and the trucks work shifts. The trucks with cold boxes are hired by the route."""
    case = window_case(order_count, fleet=FLEETS[2], seed=seed)
    draw = random.Random(f"every rule {seed}")
    day = with_malls(case.day, draw)
    day = replace(day, name=f"every-rule-{order_count}-{seed}", margin=600,
                  orders=[with_further_terms(order, draw) for order in day.orders])
    van, truck, cold = case.fleet
    fleet = (replace(van, available=None, fixed_cost=40),
             replace(truck, available=None, fixed_cost=70, cost_per_km=0, cost_per_km_driven=2),
             cold)
    drivers = 1 + order_count // 100
    return replace(case, day=day, fleet=fleet, group="every_rule", freight_decimals=2,
                   shifts=(*draw_shifts(van.name, drivers), *draw_shifts(truck.name, drivers)))
