"""Checks and prices a plan from the case's own data. It trusts nothing that a solver reports."""

import math
from itertools import combinations

from .geometry import narrowest_arc
from .model import Case, Result, Route, Vehicle

# papecp rounds to six decimals, and this code uses another geodesic formula.
TOLERANCE = 2e-6

# The references give kilometres to three decimals.
REFERENCE_TOLERANCE = 0.01


class InvalidPlan(Exception):
    pass


def require(holds: bool, case: Case, fault: str) -> None:
    if not holds:
        raise InvalidPlan(f"{case}: {fault}")


def route_freight(case: Case, route: Route, vehicle: Vehicle) -> float:
    """On the given vehicle; infinite if that cannot run it."""
    if sum(order.quantity for order in route.orders) > vehicle.capacity:
        return math.inf
    stops = {order.customer_id for order in route.orders}
    return vehicle.freight(max(case.day.bearings[stop].distance for stop in stops), len(stops))


def checked_freight(case: Case, routes: list[Route]) -> float:
    day = case.day
    delivered = [order for route in routes for order in route.orders]
    require(sorted(delivered) == sorted(day.orders), case, "an order is lost or delivered twice")
    total = 0.0
    for route in routes:
        categories = {order.category for order in route.orders}
        require(all(day.compatible(*pair) for pair in combinations(categories, 2)),
                case, "a route has incompatible categories")
        azimuths = {day.azimuth(order) for order in route.orders}
        arc = narrowest_arc(azimuth for azimuth in azimuths if azimuth is not None)
        require(arc <= case.max_angle + TOLERANCE, case, "a route exceeds the angle")
        total += route_freight(case, route, route.vehicle)
    require(math.isfinite(total), case, "a route exceeds its vehicle's capacity or bands")
    return total


def verify(result: Result) -> Result:
    """Returns its argument, if the plan, its freight and its bound hold up."""
    case = result.case
    freight = checked_freight(case, result.routes)
    require(abs(freight - result.freight) <= TOLERANCE * len(result.routes),
            case, f"the freight is {freight}, not {result.freight}")
    require(freight >= (case.known_bound or 0) - REFERENCE_TOLERANCE,
            case, f"freight {freight} is below the reference's bound")
    bound = result.lower_bound or 0
    require(bound <= result.freight * (1 + 1e-12)
            and bound <= (case.best_known or math.inf) + REFERENCE_TOLERANCE,
            case, f"bound {bound} is above the freight of a plan")
    return result


def distance_driven(result: Result) -> float:
    """Every tour from the depot and back, in straight lines."""
    day = result.case.day
    total = 0.0
    for route in result.routes:
        tour = [day.depot, *(day.customers[order.customer_id] for order in route.orders), day.depot]
        total += sum(day.measure(start, end)[0] for start, end in zip(tour, tour[1:]))
    return total
