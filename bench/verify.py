"""Checks and prices a plan from the case's own data. It trusts nothing that a solver reports."""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import combinations

from .clock import Tour, drive, limit
from .geometry import narrowest_arc
from .model import Case, Order, Result, Route, Vehicle
from .tariff import as_billed, exact_freight, visits

# papecp rounds distances and azimuths to six decimals, and this code has another geodesic formula.
TOLERANCE = 2e-6

# Between stops papecp takes a faster formula, which is off by a centimetre in 100 km.
LENGTH_TOLERANCE = 1e-6  # as a fraction
SECONDS_TOLERANCE = 0.05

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


def loading_fault(vehicle: Vehicle, orders: Sequence[Order]) -> str | None:
    if sum(order.quantity for order in orders) > vehicle.capacity + 1e-9:
        return "exceeds its capacity"
    if vehicle.volume and sum(order.volume for order in orders) > vehicle.volume + 1e-9:
        return "exceeds its volume"
    if vehicle.max_stops and len(visits(orders)) > vehicle.max_stops:
        return "has too many stops"
    if any(not order.requires <= vehicle.features for order in orders):
        return "lacks a feature"
    return None


def driving_fault(vehicle: Vehicle, tour: Tour) -> str | None:
    if tour.lateness > SECONDS_TOLERANCE:
        return f"is {tour.lateness:.1f} s late"
    if tour.duration > limit(vehicle.max_duration) + SECONDS_TOLERANCE:
        return "exceeds its shift"
    if tour.length > limit(vehicle.max_length) * (1 + LENGTH_TOLERANCE):
        return "exceeds its length"
    return None


def lock_fault(vehicle: Vehicle, orders: Sequence[Order]) -> str | None:
    if any(order.locked_vehicle not in (None, vehicle.name) for order in orders):
        return "moves a lock off its vehicle"
    if any(order.lock_closed for order in orders) and not all(o.locked_route for o in orders):
        return "adds to a closed lock"
    return None


def appraise(case: Case, vehicle: Vehicle, orders: Sequence[Order]) -> tuple[str | None, float]:
    """What rule the route breaks, if any, and its freight before rounding."""
    driven = vehicle.speed or vehicle.max_length or vehicle.cost_per_km_driven
    tour = drive(case.day, vehicle, orders) if driven else Tour(0)
    freight = exact_freight(case.day, vehicle, orders, tour.length)
    fault = (mixing_fault(case, orders) or loading_fault(vehicle, orders)
             or lock_fault(vehicle, orders) or driving_fault(vehicle, tour)
             or ("is outside its bands or zones" if math.isinf(freight) else None))
    return fault, freight


def route_freight(case: Case, vehicle: Vehicle, orders: Sequence[Order]) -> float:
    """Infinite if the vehicle cannot run it."""
    fault, freight = appraise(case, vehicle, orders)
    return math.inf if fault else as_billed(case, freight)


def checked_route(case: Case, route: Route) -> float:
    """Its freight: the solver's own, where that is right but for the tolerances."""
    fault, freight = appraise(case, route.vehicle, route.orders)
    require(fault is None, case, f"a route on {route.vehicle.name} {fault}")
    if route.freight is None:
        return as_billed(case, freight)
    slack = TOLERANCE + LENGTH_TOLERANCE * freight
    require(as_billed(case, freight - slack) - 1e-9 <= route.freight
            <= as_billed(case, freight + slack) + 1e-9,
            case, f"a route's freight is {freight}, not {route.freight}")
    return route.freight


def check_across_routes(case: Case, routes: list[Route]) -> None:
    used = Counter(route.vehicle for route in routes)
    require(all(count <= limit(vehicle.available) for vehicle, count in used.items()),
            case, "more vehicles are used than are available")
    idle = [vehicle for vehicle in case.fleet if used[vehicle] < limit(vehicle.available)]
    groups: dict[object, list[tuple[int, Order]]] = defaultdict(list)
    for number, route in enumerate(routes):
        for order in route.orders:
            if order.locked_route or case.together:
                key = order.locked_route or (order.customer_id, order.category)
                groups[key].append((number, order))
    for members in groups.values():
        numbers, orders = zip(*members)
        if len(set(numbers)) > 1:
            require(not orders[0].locked_route, case, "a lock is divided")
            require(all(appraise(case, vehicle, orders)[0] for vehicle in idle),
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
    freight = sum(checked_route(case, route) for route in routes)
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
    return sum(drive(result.case.day, route.vehicle, route.orders).length
               for route in result.routes)
