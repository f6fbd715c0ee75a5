"""Checks and prices a plan from the case's own data. It trusts nothing that a solver reports."""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import accumulate, combinations
from typing import NamedTuple

from .clock import Tour, drive
from .geometry import narrowest_arc
from .model import Case, Order, Result, Route, Shift, Vehicle
from .tariff import as_billed, duty_cost, exact_freight
from .visits import SECONDS_TOLERANCE, bundle_of, limit, visits, windows_of

# papecp rounds distances and azimuths to six decimals, and this code has another geodesic formula.
TOLERANCE = 2e-6

# Between stops papecp takes a faster formula, which is off by a centimetre in 100 km.
LENGTH_TOLERANCE = 1e-6  # as a fraction

# The references give kilometres to three decimals, and freights of days to one.
REFERENCE_TOLERANCE = 0.051


class InvalidPlan(Exception):
    pass


def require(holds: bool, case: Case, fault: str) -> None:
    if not holds:
        raise InvalidPlan(f"{case}: {fault}")


def mixing_fault(case: Case, orders: Sequence[Order]) -> str | None:
    """Why no vehicle may carry them together."""
    day = case.day
    categories = {order.category for order in orders}
    if not all(day.compatible(*pair) for pair in combinations(categories, 2)):
        return "has incompatible categories"
    azimuths = {day.azimuth(order) for order in orders}
    if narrowest_arc(each for each in azimuths if each is not None) > case.max_angle + TOLERANCE:
        return "exceeds the angle"
    if len({order.locked_route for order in orders} - {None}) > 1:
        return "has two locks"
    return None


def loading_fault(case: Case, vehicle: Vehicle, orders: Sequence[Order]) -> str | None:
    stops = visits(case.day, orders)
    quantities = accumulate((sum(o.pickup - o.quantity for o in stop.orders) for stop in stops),
                            initial=sum(order.quantity for order in orders))
    volumes = accumulate((sum(o.pickup_volume - o.volume for o in stop.orders) for stop in stops),
                         initial=sum(order.volume for order in orders))
    reasons_to_stop = [reason for stop in stops for reason in
                       {(order.customer_id, windows_of(case.day, order)) for order in stop.orders}]
    if max(quantities) > vehicle.capacity + 1e-9:
        return "exceeds its capacity"
    if max(volumes) > limit(vehicle.volume) + 1e-9:
        return "exceeds its volume"
    if len(stops) > limit(vehicle.max_stops):
        return "has too many stops"
    if len(set(reasons_to_stop)) < len(reasons_to_stop):
        return "comes back to a customer with no need"
    if any(not order.requires <= vehicle.features for order in orders):
        return "lacks a feature"
    return None


def driving_fault(vehicle: Vehicle, tour: Tour) -> str | None:
    if tour.blocked:
        return "takes a blocked leg"
    if tour.lateness > 0:
        return f"is {tour.lateness:.1f} s late"
    if math.isinf(tour.duration):
        return "has no time for its break"
    if tour.duration > limit(vehicle.max_duration) + SECONDS_TOLERANCE:
        return "exceeds its duration"
    if sum(tour.lengths) > limit(vehicle.max_length) * (1 + LENGTH_TOLERANCE):
        return "exceeds its length"
    return None


def lock_fault(vehicle: Vehicle, orders: Sequence[Order]) -> str | None:
    if any(order.locked_vehicle not in (None, vehicle.name) for order in orders):
        return "moves a lock off its vehicle"
    if any(order.lock_closed for order in orders) and not all(o.locked_route for o in orders):
        return "adds to a closed lock"
    return None


class Appraisal(NamedTuple):
    fault: str | None  # a rule that the duty breaks
    freights: list[float]  # of each route, before rounding
    duration: float


def appraise_duty(case: Case, vehicle: Vehicle, trips: Sequence[Sequence[Order]],
                  shift: Shift | None = None) -> Appraisal:
    driven = vehicle.speed or vehicle.max_length or vehicle.cost_per_km_driven
    tour = drive(case.day, vehicle, trips, shift) if driven else Tour([0] * len(trips))
    freights = [exact_freight(case.day, vehicle, orders, length)
                for orders, length in zip(trips, tour.lengths)]
    faults = [*(mixing_fault(case, orders) or loading_fault(case, vehicle, orders)
                or lock_fault(vehicle, orders) for orders in trips),
              driving_fault(vehicle, tour),
              "is outside its bands or zones" if math.isinf(max(freights)) else None]
    return Appraisal(next(filter(None, faults), None), freights, tour.duration)


def appraise(case: Case, vehicle: Vehicle, orders: Sequence[Order],
             shift: Shift | None = None) -> tuple[str | None, float]:
    """What rule a route breaks as a duty of its own, if any, and its freight before rounding."""
    fault, [freight], _ = appraise_duty(case, vehicle, [orders], shift)
    return fault, freight


def route_freight(case: Case, vehicle: Vehicle, orders: Sequence[Order]) -> float:
    """Infinite if the vehicle cannot run it."""
    fault, freight = appraise(case, vehicle, orders)
    return math.inf if fault else as_billed(case, freight)


def checked_amount(case: Case, claimed: float | None, exact: float, slack: float) -> float:
    """The solver's own, where that is right but for the tolerances."""
    if claimed is None:
        return as_billed(case, exact)
    slack += TOLERANCE + LENGTH_TOLERANCE * exact
    require(as_billed(case, exact - slack) - 1e-9 <= claimed
            <= as_billed(case, exact + slack) + 1e-9,
            case, f"a route's or a duty's freight is {exact}, not {claimed}")
    return claimed


def checked_duty(case: Case, routes: list[Route]) -> float:
    """The freight of its routes, and its own cost."""
    vehicle, shift = routes[0].vehicle, routes[0].shift
    shifts = [each for each in case.shifts if each.vehicle == vehicle.name]
    require((shift in shifts if shifts else shift is None)
            and all((route.vehicle, route.shift) == (vehicle, shift) for route in routes),
            case, f"a route on {vehicle.name} is on no shift of its type and driver")
    fault, freights, duration = appraise_duty(case, vehicle, [r.orders for r in routes], shift)
    require(fault is None, case, f"a route on {vehicle.name} {fault}")
    freight = sum(checked_amount(case, route.freight, exact, 0)
                  for route, exact in zip(routes, freights))
    if shift is None:
        return freight
    require([route.trip for route in routes] == list(range(1, shift.max_trips + 1))[:len(routes)],
            case, f"a duty on {shift.shift} has too many trips, or they are misnumbered")
    cost = duty_cost(shift, duration)
    return freight + checked_amount(case, sum(route.duty_cost for route in routes), cost,
                                    duty_cost(shift, duration + SECONDS_TOLERANCE) - cost)


def duties_of(routes: list[Route]) -> list[list[Route]]:
    on_shifts = defaultdict(list)
    for route in sorted(routes, key=lambda route: route.trip):
        if route.shift:
            on_shifts[route.duty].append(route)
    return [*on_shifts.values(), *([route] for route in routes if not route.shift)]


def idle_drivers(case: Case, duties: list[list[Route]]) -> list[tuple[Vehicle, Shift | None]]:
    used = Counter((first.vehicle, first.shift) for first, *_ in duties)
    spare: dict[tuple[Vehicle, Shift | None], float] = {}
    for vehicle in case.fleet:
        shifts: list[Shift | None] = [each for each in case.shifts if each.vehicle == vehicle.name]
        for shift in shifts or [None]:
            available = shift.available if shift else vehicle.available
            spare[vehicle, shift] = limit(available) - used[vehicle, shift]
    require(min(spare.values()) >= 0, case, "more vehicles or drivers are used than are available")
    return [driver for driver, count in spare.items() if count > 0]


def check_across_routes(case: Case, routes: list[Route]) -> None:
    idle = idle_drivers(case, duties_of(routes))
    groups: dict[object, list[tuple[int, Order]]] = defaultdict(list)
    for number, route in enumerate(routes):
        for order in route.orders:
            if order.locked_route or case.together:
                key = order.locked_route or bundle_of(case.day, order)
                groups[key].append((number, order))
    for members in groups.values():
        numbers, orders = zip(*members)
        if len(set(numbers)) > 1:
            require(not orders[0].locked_route, case, "a lock is divided")
            require(all(appraise(case, vehicle, orders, shift)[0] for vehicle, shift in idle),
                    case, "a customer's orders are divided beside an idle vehicle")


def checked_freight(case: Case, routes: list[Route], spot: Sequence[Order] = (),
                    left: Sequence[Order] = ()) -> float:
    listed = [*(order for route in routes for order in route.orders), *spot, *left]
    require(Counter(listed) == Counter(case.day.orders), case,
            "an order is lost or delivered twice")
    require(not any(order.locked_route for order in [*spot, *left]), case,
            "a locked order has no route")
    require(all(order.spot_freight is not None for order in spot), case,
            "an order goes at a spot price that it does not have")
    freight = sum(checked_duty(case, duty) for duty in duties_of(routes))
    check_across_routes(case, routes)
    return freight + sum(order.spot_freight or 0 for order in spot)


def verify(result: Result) -> Result:
    """Returns its argument, if the plan, its freight and its bound hold up."""
    case = result.case
    freight = checked_freight(case, result.routes, result.spot, result.left)
    require(math.isclose(freight, result.freight, abs_tol=1e-9),
            case, f"the freight is {freight}, not {result.freight}")
    require(bool(result.left) or freight >= (case.known_bound or 0) - REFERENCE_TOLERANCE,
            case, f"freight {freight} is below the reference's bound")
    bound = result.lower_bound or 0
    require(bound <= result.freight * (1 + 1e-12)
            and bound <= limit(case.best_known) + REFERENCE_TOLERANCE,
            case, f"bound {bound} is above the freight of a plan")
    return result


def distance_driven(result: Result) -> float:
    return sum(sum(drive(result.case.day, duty[0].vehicle, [route.orders for route in duty],
                         duty[0].shift).lengths) for duty in duties_of(result.routes))
