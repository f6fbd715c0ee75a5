"""The optimum of a small day with any tariff and no clock, by set partitioning in CBC.

Every valid route is listed and priced by the benchmark's own checker, so the model has no rule of
its own to get wrong. Each order is on one route, goes at its spot price or stays behind. The
model is solved for the least left behind, by priority, and then for the least freight.
"""

import hashlib
import json
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from .cbc import run_cbc
from .model import Case, Order, Route, Vehicle
from .tariff import as_billed, exact_freight, quote
from .verify import checked_freight, loading_fault, lock_fault, mixing_fault
from .visits import bundle_of

MOST_SETS = 8000
TIME_LIMIT = 600


class TooManyRoutes(Exception):
    pass


class Optimum(NamedTuple):
    shortfall: int
    freight: float


def weight(order: Order) -> int:
    """Of leaving it behind. It suits small days, whose whole quantities add up to under 1,000."""
    return round(order.quantity * 1000.0**order.priority)


def shortfall(left: Iterable[Order]) -> int:
    return sum(map(weight, left))


@lru_cache(maxsize=1)
def possible_routes(case: Case) -> list[tuple[list[Order], list[Vehicle]]]:
    """Each set of orders that may ride together, with the types that can take it."""
    orders = sorted(case.day.orders, key=lambda order: order.customer_id)
    goes = {(each.name, order.order_id) for each in case.fleet for order in orders
            if quote(case.day, each, order)[0] < float("inf")}
    found: list[tuple[list[Order], list[Vehicle]]] = []

    def extend(route: list[Order], fleet: list[Vehicle], first: int) -> None:
        for position in range(first, len(orders)):
            longer = [*route, orders[position]]
            able = [each for each in fleet if (each.name, longer[-1].order_id) in goes
                    and not loading_fault(case, each, longer) and not lock_fault(each, longer)]
            if able and not mixing_fault(case, longer):
                found.append((longer, able))
                if len(found) > MOST_SETS:
                    raise TooManyRoutes
                extend(longer, able, position + 1)

    extend([], list(case.fleet), 0)
    return found


def priced_routes(case: Case) -> Iterator[Route]:
    """Those with whole locks, on each type that is cheaper than any unlimited one before it."""
    for orders, fleet in possible_routes(case):
        locks = {order.locked_route for order in orders} - {None}
        if any(order.locked_route in locks and order not in orders for order in case.day.orders):
            continue
        offers = [Route(each, orders, 0, as_billed(case, exact_freight(case.day, each, orders)))
                  for each in fleet]
        for route in sorted(offers, key=lambda offer: offer.freight or 0):
            yield route
            if route.vehicle.available is None:
                break


def total(terms: Iterable[tuple[float, str]]) -> str:
    return "\n + ".join(f"{factor!r} {name}" for factor, name in terms)


class Model:
    """r_N is the route at position N, and o_N says that the order with id N is on none.

    n_N counts the routes of type N. Branching on those first closes most of the gap.
    """

    def __init__(self, case: Case) -> None:
        self.case = case
        self.routes = list(priced_routes(case))
        self.counts = [f"n_{number}" for number in range(len(case.fleet))]
        self.free = [order for order in case.day.orders if order.locked_route is None]
        self.freight = [(route.freight or 0, f"r_{n}") for n, route in enumerate(self.routes)]
        self.freight += [(order.spot_freight or 0, f"o_{order.order_id}") for order in self.free]
        self.shortfall = [(weight(order), f"o_{order.order_id}") for order in self.free
                          if order.spot_freight is None]

    def rows(self) -> Iterator[str]:
        ways = defaultdict(list, {order: [f"o_{order.order_id}"] for order in self.free})
        uses = defaultdict(list)
        for number, route in enumerate(self.routes):
            uses[route.vehicle].append(f"r_{number}")
            for order in route.orders:
                ways[order].append(f"r_{number}")
        yield from ("\n + ".join(names) + " = 1" for names in ways.values())
        for count, vehicle in zip(self.counts, self.case.fleet):
            yield "\n + ".join([f"-1 {count}", *uses[vehicle]]) + " = 0"
            if vehicle.available is not None:
                yield f"{count} <= {vehicle.available}"

    def bundle_rows(self) -> Iterator[str]:
        """A customer's pair of orders of one category is on one route at most, if it fits one."""
        bundles = defaultdict(set)
        for order in self.free:
            bundles[bundle_of(self.case.day, order)].add(order)
        for bundle in bundles.values():
            if len(bundle) > 1 and any(bundle == set(route.orders) for route in self.routes):
                yield "\n + ".join(f"r_{number}" for number, route in enumerate(self.routes)
                                   if bundle.intersection(route.orders)) + " <= 1"

    def solve(self, objective: Iterable[tuple[float, str]], rows: list[str]) -> set[str] | None:
        answer = run_cbc(["Minimize", f"cost: {total(objective)}", "Subject To", *self.rows(),
                          *rows, "Binary", *(name for _, name in self.freight),
                          "General", *self.counts, "End"], TIME_LIMIT, branch_first=self.counts)
        if not answer.proved:
            raise TimeoutError(f"CBC did not finish {self.case}")
        return None if answer.chosen is None else set(answer.chosen)


def solve_exactly(case: Case) -> Optimum:
    """Like papecp, it divides a pair that fits a vehicle only if that serves more."""
    model = Model(case)
    chosen = model.solve(model.shortfall, []) if model.shortfall else set()
    least = sum(factor for factor, name in model.shortfall if name in (chosen or ()))
    serving = [f"{total(model.shortfall)} <= {least}"] if model.shortfall else []
    chosen = model.solve(model.freight, [*serving, *(model.bundle_rows() if case.together else ())])
    if chosen is None:
        chosen = model.solve(model.freight, serving) or set()

    routes = [route for number, route in enumerate(model.routes) if f"r_{number}" in chosen]
    off_route = [order for order in model.free if f"o_{order.order_id}" in chosen]
    left = [order for order in off_route if order.spot_freight is None]
    spot = [order for order in off_route if order.spot_freight is not None]
    return Optimum(shortfall(left), checked_freight(case, routes, spot, left))


def fingerprint(case: Case) -> str:
    def plain(value: object) -> object:
        return sorted(map(plain, value), key=str) if isinstance(value, frozenset) else (
            vars(value) if isinstance(value, Vehicle) else value)

    facts = [case.day.customers, case.day.orders, case.day.matrix, case.fleet, case.max_angle,
             case.freight_decimals, case.together]
    return hashlib.sha256(json.dumps(facts, default=plain).encode()).hexdigest()


def optimum(case: Case, cache: Path) -> Optimum:
    """Kept in the cache under a digest of the day, so a changed day is solved again."""
    file = cache / f"{fingerprint(case)}.json"
    if not file.exists():
        found = solve_exactly(case)
        cache.mkdir(parents=True, exist_ok=True)
        file.write_text(json.dumps(found))
    return Optimum(*json.loads(file.read_text()))
