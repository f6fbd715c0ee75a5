"""The price of a route and of a duty, by the formulas in the manual."""

import math
from collections.abc import Sequence

from .model import Case, Day, Order, Shift, Vehicle
from .visits import visits


def quote(day: Day, vehicle: Vehicle, order: Order) -> tuple[float, float]:
    """The haul and the rate per quantity. The haul is infinite where the vehicle does not go."""
    haul, rate = math.inf, None
    distance = day.distance(order)
    if vehicle.zones is not None:
        haul, rate = vehicle.zones.get(order.zone or "", (haul, rate))
    elif not vehicle.bands:
        haul = vehicle.cost_per_km * distance
    near_edge = 0.0
    for band in vehicle.bands:
        if distance <= band.up_to_km:
            haul = band.price + band.price_per_km * (distance - near_edge)
            rate = band.price_per_quantity
            break
        near_edge = band.up_to_km
    return haul, vehicle.cost_per_quantity if rate is None else rate


def exact_freight(day: Day, vehicle: Vehicle, orders: Sequence[Order], length: float = 0) -> float:
    hauls, rates = zip(*(quote(day, vehicle, order) for order in orders))
    quantity = max(sum(order.quantity for order in orders), vehicle.minimum_quantity)
    paid_stops = max(len(visits(day, orders)) - vehicle.free_stops, 0)
    freight: float = (vehicle.fixed_cost + max(hauls) + max(rates) * quantity
                      + vehicle.cost_per_stop * paid_stops + vehicle.cost_per_km_driven * length)
    return max(freight, vehicle.minimum_freight)


def duty_cost(shift: Shift, seconds: float) -> float:
    overtime = max(seconds - (shift.overtime_after or 0), 0)
    return shift.cost_per_shift + (shift.cost_per_hour * seconds
                                   + (shift.overtime_per_hour or 0) * overtime) / 3600


def as_billed(case: Case, freight: float) -> float:
    """Halves round up, and so does what only the arithmetic of floats keeps from being a half."""
    if case.freight_decimals is None or math.isinf(freight):
        return freight
    scale = 10.0**case.freight_decimals
    return math.floor(freight * scale + 0.5 + 1e-7) / scale
