"""Orders come in after the plan is saved: how much of it moves, and how soon the repair is done."""

from collections.abc import Callable
from dataclasses import replace
from statistics import mean

from ..database import Call
from ..model import Case
from ..report import percent, table
from ..session import Session
from ..synthetic.demo import demo_case
from ..synthetic.regional import regional_case
from ..synthetic.windows import FLEETS, window_case
from .summary import mean_gap, mean_time, served

ORDERS = 300
LATE_ORDERS = 10


def before_late_orders(case: Case) -> Case:
    """The late ones are spread evenly through the day's orders."""
    late = case.day.orders[::len(case.day.orders) // LATE_ORDERS][:LATE_ORDERS]
    return replace(case, day=replace(case.day, name=f"{case.day.name}, early",
                                     orders=[each for each in case.day.orders if each not in late]))


def replanning_row(session: Session, cases: list[Case]) -> list[object]:
    repairs, fresh, moved = [], [], []
    for case in cases:
        plan_id, routes = session.database.save(before_late_orders(case), Call())
        fresh.append(session.solve(case))
        repairs.append(session.solve(case, Call(previous=plan_id)))
        now = {order.order_id: route.route_id
               for route in repairs[-1].routes for order in route.orders}
        moved.append(mean(now.get(order) != route for order, route in routes.items()))
    time = sum(each.cpu_seconds for each in repairs) / sum(each.cpu_seconds for each in fresh)
    return [served(repairs), percent(mean(moved)), percent(max(moved)),
            percent(mean(a.freight / b.freight - 1 for a, b in zip(repairs, fresh)), signed=True),
            mean_gap(repairs), mean_time(repairs), f"{time:.2f}×"]


def replanning(session: Session) -> str:
    orders = session.size(ORDERS) + LATE_ORDERS
    kinds: dict[str, Callable[[int], Case]] = {
        "The demo's": lambda seed: demo_case(session.database, seed),
        "Regional": lambda seed: regional_case(orders, seed),
        "With windows": lambda seed: window_case(orders, fleet=FLEETS[seed % 3], seed=seed),
    }
    return table(["Days", "All served", "Other orders moved", "Most moved",
                  "Freight against a fresh plan", "Mean gap", "Mean CPU",
                  "Time against a fresh plan"],
                 [[name, *replanning_row(session, list(map(draw, session.day_seeds)))]
                  for name, draw in kinds.items()])
