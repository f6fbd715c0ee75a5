"""Drives a route: its length along true geodesics, and whether it can be on time."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from .model import DEPOT_KEY, Day, Order, Vehicle
from .tariff import visits


class Tour(NamedTuple):
    length: float
    lateness: float = 0  # the most by which it misses a window or the depot's closing
    duration: float = 0  # when it leaves at the best moment


def limit(value: float | None) -> float:
    return math.inf if value is None else value


def drive(day: Day, vehicle: Vehicle, orders: Sequence[Order]) -> Tour:
    stops = visits(orders)
    keys = [DEPOT_KEY, *(stop[0].customer_id for stop in stops), *[DEPOT_KEY] * vehicle.returns]
    pairs = list(zip(keys, keys[1:]))
    lengths = [day.measure(day.point(start), day.point(end))[0] for start, end in pairs]
    if vehicle.speed is None:
        return Tour(sum(lengths))

    legs = [day.travel.get(pair, 3600 * length / vehicle.speed)
            for pair, length in zip(pairs, lengths)]
    way_back = legs[-1] if vehicle.returns else 0

    def run(leaving: float) -> tuple[float, float, float]:
        """When it ends, how late it is at worst, and how much later it could have left."""
        now, lateness, waited, slack = leaving, 0.0, 0.0, math.inf
        for leg, stop in zip(legs, stops):
            start = max(now + leg, *(order.window_start or 0 for order in stop))
            latest = min(limit(order.window_end) for order in stop)
            waited += start - (now + leg)
            lateness = max(lateness, start - latest)
            slack = min(slack, waited + latest - start)
            now = start + vehicle.stop_time + sum(order.service_time for order in stop)
        return now + way_back, lateness, max(min(slack, waited), 0)

    opens = day.opens or 0
    end, lateness, delay = run(opens)
    return Tour(sum(lengths), max(lateness, end - limit(day.closes)),
                run(opens + delay)[0] - (opens + delay))
