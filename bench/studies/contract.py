"""What optimising a carrier's real tariff saves over solving for distance and pricing after."""

import math
from statistics import mean

from ..database import Call
from ..model import Case, Vehicle
from ..report import amount, duration, percent, table
from ..session import Session
from ..verify import route_freight

BAND_EDGES = (5, 10, 20, 30, 50, 100, math.inf)

# Made up, in the shape of a Brazilian carrier's table.
TARIFF = (
    Vehicle("van", 90, cost_per_stop=3, minimum_freight=170,
            bands=tuple(zip(BAND_EDGES, (130, 160, 210, 270, 360, 540, 900)))),
    Vehicle("vuc", 180, cost_per_stop=4, minimum_freight=290,
            bands=tuple(zip(BAND_EDGES, (220, 260, 330, 410, 540, 790, 1300)))),
    Vehicle("toco", 360, cost_per_stop=6, minimum_freight=500,
            bands=tuple(zip(BAND_EDGES, (380, 440, 540, 660, 850, 1220, 1950)))),
)


def repriced_freight(session: Session, case: Case, capacity: int, time_limit: float) -> float:
    """Solves for distance with one size of vehicle, then books each route's cheapest type."""
    if capacity != case.fleet[0].capacity:
        case = Case(case.day, case.max_angle, (Vehicle("van", capacity),))
    routes = session.solve(case, Call(time_limit=time_limit)).routes
    return sum(min(route_freight(case, route, vehicle) for vehicle in TARIFF) for route in routes)


def tariff_table() -> str:
    edges = [f"To {edge} km" if math.isfinite(edge) else "Beyond" for edge in BAND_EDGES]
    return table(["Vehicle", "Capacity", "A stop", "Minimum", *edges],
                 [[each.name, each.capacity, each.cost_per_stop, each.minimum_freight,
                   *(amount(price) for _, price in each.bands)] for each in TARIFF])


def contract(session: Session) -> str:
    time_limit = session.budget(10)
    rows: list[list[object]] = []
    gaps, savings = [], []
    for case in session.cases("city"):
        results = session.solve_seeds(Case(case.day, case.max_angle, TARIFF), time_limit)
        freight = mean(result.freight for result in results)
        repriced = min(repriced_freight(session, case, vehicle.capacity, time_limit)
                       for vehicle in TARIFF)
        gaps.append(mean(result.gap for result in results))
        savings.append(1 - freight / repriced)
        rows.append([case.day.name, amount(freight),
                     amount(max(result.freight for result in results)), percent(gaps[-1]),
                     amount(repriced), percent(savings[-1]),
                     duration(max(result.seconds for result in results))])
    rows.append(["Mean", "", "", percent(mean(gaps)), "", percent(mean(savings)), ""])
    return tariff_table() + "\n\n" + table(
        ["Case", "Mean freight", "Worst seed", "Mean gap", "Distance plan, re-priced", "Saving",
         "Longest call"], rows)
