"""The paper's problem as a compact mixed-integer program, for the general solver CBC.

A route is named after its farthest order, its leader, which removes the symmetry between
vehicles and makes the objective linear:

    x_l_l   order l leads a route, at the cost of its distance
    x_i_l   the nearer order i rides with l
    y_l_t   l's route is of type t: one window of the angle limit and one maximal set of
            compatible categories

Each order rides once. A leader has one type, which must admit each of its riders, and they must
fit the vehicle. There are no big-M rows, and none for pairs of riders.
"""

import math
import time
from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations

from .cbc import run_cbc
from .model import Case, Order, Result, Route
from .verify import checked_freight, verify


def maximal(sets: set[frozenset[int]]) -> list[frozenset[int]]:
    return sorted((each for each in sets if not any(each < other for other in sets)), key=sorted)


def route_types(case: Case, orders: list[Order]) -> list[frozenset[int]]:
    """The positions in `orders` that each type admits. It suits a handful of categories only."""
    day = case.day
    cliques = [group for size in range(1, len(day.categories) + 1)
               for group in combinations(day.categories, size)
               if all(day.compatible(*pair) for pair in combinations(group, 2))]
    azimuths = [day.azimuth(order) for order in orders]
    return maximal({
        frozenset(i for i, azimuth in enumerate(azimuths)
                  if orders[i].category in clique
                  and (azimuth is None or (azimuth - start) % 360 <= case.max_angle))
        for start in {azimuth or 0 for azimuth in azimuths} for clique in cliques})


def model_lines(case: Case, orders: list[Order]) -> Iterator[str]:
    """In LP format, for orders sorted nearest first."""
    capacity = case.fleet[0].capacity
    all_types = route_types(case, orders)
    rides = defaultdict(list)
    choices: list[str] = []
    yield "Minimize"
    yield "freight: " + "\n + ".join(
        f"{case.day.distance(order)} x_{i}_{i}" for i, order in enumerate(orders))
    yield "Subject To"
    for leader, order in enumerate(orders):
        leads = f"x_{leader}_{leader}"
        rides[leader].append(leads)
        types = maximal({frozenset(i for i in admitted if i < leader)
                         for admitted in all_types if leader in admitted})
        names = [f"y_{leader}_{t}" for t in range(len(types))]
        choices += names
        yield f"{' + '.join(names)} - {leads} = 0"
        load = []
        for rider in sorted(frozenset[int]().union(*types)):
            ride = f"x_{rider}_{leader}"
            rides[rider].append(ride)
            load.append(f"{orders[rider].quantity} {ride}")
            admitting = (name for name, admitted in zip(names, types) if rider in admitted)
            yield f"{ride} - {' - '.join(admitting)} <= 0"
        if load:
            yield "\n + ".join(load) + f" - {capacity - order.quantity} {leads} <= 0"
    for ways in rides.values():
        yield "\n + ".join(ways) + " = 1"
    yield "Binary"
    yield from choices
    for ways in rides.values():
        yield from ways
    yield "End"


def solve_with_cbc(case: Case, time_limit: float) -> Result:
    """The result has no routes if CBC has no plan by then. Building the model is not timed."""
    orders = sorted(case.day.orders, key=lambda order: (case.day.distance(order), order.quantity))
    model = list(model_lines(case, orders))
    start = time.perf_counter()
    answer = run_cbc(model, time_limit)
    seconds = time.perf_counter() - start
    if answer.chosen is None:
        return Result(case, [], math.inf, seconds)
    members = defaultdict(list)
    for kind, rider, leader in (name.split("_") for name in answer.chosen):
        if kind == "x":
            members[leader].append(orders[int(rider)])
    routes = [Route(case.fleet[0], sorted(riders, key=lambda order: order.customer_id))
              for riders in members.values()]
    freight = checked_freight(case, routes)
    bound = freight if answer.proved else None
    return verify(Result(case, routes, freight, seconds, bound))
