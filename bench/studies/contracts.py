"""Days with a carrier's tariff: what planning for it saves, and whether the plan is the optimum."""

import math
from dataclasses import replace
from statistics import mean

from ..model import Case, Route, Vehicle
from ..partition_mip import optimum, shortfall
from ..report import amount, percent, share, table
from ..session import Session
from ..synthetic.mixed import mixed_case
from ..synthetic.regional import regional_case
from ..verify import require, route_freight
from .summary import mean_gap, mean_time, proved, served

MIXED_DAYS = 150


def booked_freight(case: Case, route: Route) -> float:
    """On the cheapest type that can run it, or as parcels if all are quoted and that is less."""
    parcels = sum(math.inf if order.spot_freight is None else order.spot_freight
                  for order in route.orders)
    return min(parcels, *(route_freight(case, vehicle, route.orders) for vehicle in case.fleet))


def repriced_freight(session: Session, case: Case) -> float:
    """Plans for distance in each size of vehicle that goes everywhere, and takes the best."""
    orders = {order.order_id: order for order in case.day.orders}
    day = replace(case.day, name=f"{case.day.name} by distance",
                  orders=[each._replace(zone=None, spot_freight=None) for each in case.day.orders])
    freights = []
    for each in case.fleet:
        if all(order.zone in (each.zones or ()) for order in orders.values()):
            fleet = (Vehicle(each.name, each.capacity, max_stops=each.max_stops),)
            routes = session.solve(Case(day, case.max_angle, fleet)).routes
            freights.append(sum(
                booked_freight(case, route._replace(
                    orders=[orders[order.order_id] for order in route.orders]))
                for route in routes))
    return min(freights)


def regional(session: Session) -> str:
    rows = []
    for size in map(session.size, (300, 3000)):
        cases = [regional_case(size, seed) for seed in session.day_seeds]
        results = [session.solve(case) for case in cases]
        savings = [1 - result.freight / repriced_freight(session, result.case)
                   for result in results]
        rows.append([amount(size), served(results), mean_gap(results),
                     percent(mean(len(result.spot) / size for result in results)),
                     percent(mean(savings)), percent(min(savings)), mean_time(results)])
    return table(["Orders", "All served", "Mean gap", "Sent as parcels", "Mean saving",
                  "Least saving", "Mean CPU"], rows, labels=0)


def mip(session: Session) -> str:
    results, missed, short = [], [], 0
    first = session.settings.first_day
    for seed in range(first, first + session.size(MIXED_DAYS)):
        case = mixed_case(seed)
        best = optimum(case, session.settings.cache)
        result = session.solve(case)
        left = shortfall(result.left)
        require(left >= best.shortfall, case, "it serves more than CBC's optimum")
        require(left > best.shortfall or (result.lower_bound or 0) <= best.freight + 1e-5,
                case, f"the bound is above CBC's optimum, {best.freight}")
        if left > best.shortfall:
            missed.append(f"day {seed} serves less")
        elif result.freight > best.freight + 1e-5:
            missed.append(f"day {seed} by {percent(result.freight / best.freight - 1)}")
        results.append(result)
        short += best.shortfall > 0
    return table(["At CBC's optimum", "Missed", "Days that cannot serve all", "Proved by papecp",
                  "Mean gap", "Mean CPU"],
                 [[share(len(results) - len(missed), len(results)), "; ".join(missed) or "none",
                   short, proved(results), mean_gap(results), mean_time(results)]], labels=2)
