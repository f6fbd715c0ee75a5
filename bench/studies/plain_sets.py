"""The paper's problem: one type of vehicle, whose freight is the farthest distance."""

from itertools import product
from statistics import mean, median

from ..database import Call
from ..model import GROCERY, Case, Matrix, Result
from ..report import amount, duration, percent, table
from ..session import Session
from ..synthetic.plain import fleet_for, generate_day, random_matrix
from .summary import (PAIR_COLUMNS, longest_time, mean_excess, mean_gap, on_seeds, pair_cells,
                      served, side_by_side)

ANGLES = (30, 75, 120)
ORDERS_BY_LOAD = {2: 300, 20: 1000, 200: 2000}
MATRICES: list[Matrix] = [frozenset(), GROCERY, random_matrix(12, 0.5, seed=1)]

# They seed the days.
MATRIX_NAMES = ("One category", "The grocery matrix", "A random matrix of 12")


def generated_cases(session: Session) -> list[Case]:
    return [Case(generate_day(f"{name}, {load} a route, {angle}",
                              session.size(ORDERS_BY_LOAD[load]), matrix), angle, fleet_for(load))
            for angle, load, (name, matrix)
            in product(ANGLES, ORDERS_BY_LOAD, zip(MATRIX_NAMES, MATRICES))]


def set_table(session: Session, calls: dict[str, list[tuple[Case, Call]]]) -> str:
    rows = []
    for name, each in calls.items():
        pairs = side_by_side(session, each)
        rows.append([name, *pair_cells(pairs), duration(median(r.seconds for r in pairs.now))])
    return table(["Set", *PAIR_COLUMNS, "Median time"], rows)


def plain(session: Session) -> str:
    return set_table(session, {
        **{f"`{group}`": on_seeds(session.cases(group), session.seeds)
           for group in ("paper", "heavy", "city")},
        **{f"`{group}`": on_seeds(session.cases(group), session.long_seeds)
           for group in ("hard", "large")}})


def plain_10s(session: Session) -> str:
    limit = session.budget(10)
    return set_table(session, {
        "`hard`": on_seeds(session.cases("hard"), session.long_seeds, limit),
        "`large` and `city`": on_seeds(session.cases("large", "city"), session.long_seeds, limit)})


def generated(session: Session) -> str:
    return set_table(session, {"Generated": on_seeds(generated_cases(session), session.long_seeds)})


def huge(session: Session) -> str:
    return set_table(session, {"`huge`": on_seeds(session.cases("huge"), range(1, 2))})


def case_row(results: list[Result]) -> list[object]:
    case = results[0].case
    return [case, amount(len(case.day.orders)), served(results), amount(case.best_known),
            amount(mean(result.freight for result in results)), mean_excess(results),
            percent(max(result.excess for result in results), signed=True), mean_gap(results),
            longest_time(results)]


def each_case(session: Session, cases: list[Case], method: str, time_limit: float | None) -> str:
    return table(["Case", "Orders", "All served", "Best known", "Mean freight",
                  "Mean against best known", "Worst seed", "Mean gap", "Longest call"],
                 [case_row([session.solve(case, Call(method, time_limit, seed))
                            for seed in session.seeds]) for case in cases])
