"""Freight, proof and time of the default method on each set, over all seeds."""

from statistics import mean, median

from ..database import Call
from ..model import Result
from ..report import amount, duration, percent, table
from ..session import Session


def seed_row(seed: int, results: list[Result]) -> list[object]:
    return [
        seed,
        sum(result.excess <= 1e-9 for result in results),
        percent(mean(result.excess for result in results), signed=True),
        percent(max(result.excess for result in results), signed=True),
        sum(result.proved for result in results),
        percent(mean(result.gap for result in results)),
        duration(median(result.seconds for result in results)),
        duration(max(result.seconds for result in results)),
    ]


def by_seed(session: Session, group: str) -> str:
    cases = session.cases(group)
    runs = zip(*(session.solve_seeds(case) for case in cases))
    return table(
        ["Seed", f"At or below best known, of {len(cases)}", "Mean against best known", "Worst",
         "Proved optimal", "Mean gap", "Median time", "Longest"],
        [seed_row(seed, list(results)) for seed, results in zip(session.seeds, runs)])


def paper(session: Session) -> str:
    return by_seed(session, "paper")


def heavy(session: Session) -> str:
    return by_seed(session, "heavy")


CASE_COLUMNS = ["Case", "Orders", "Best known", "Mean freight", "Mean against best known",
                "Worst seed", "Mean gap", "Longest call"]


def spread_cells(results: list[Result]) -> list[object]:
    return [
        percent(mean(result.excess for result in results), signed=True),
        percent(max(result.excess for result in results), signed=True),
        percent(mean(result.gap for result in results)),
        duration(max(result.seconds for result in results)),
    ]


def case_row(results: list[Result]) -> list[object]:
    case = results[0].case
    return [case, amount(len(case.day.orders)), amount(case.best_known),
            amount(mean(result.freight for result in results)), *spread_cells(results)]


def case_table(runs: list[list[Result]]) -> str:
    everything = [result for results in runs for result in results]
    return table(CASE_COLUMNS,
                 [*map(case_row, runs), ["All", "", "", "", *spread_cells(everything)]])


def large(session: Session) -> str:
    return case_table([session.solve_seeds(case, session.budget(10))
                       for case in session.cases("large", "city")])


def huge(session: Session) -> str:
    rows = []
    for case in session.cases("huge"):
        session.database.prepare(case)
        session.database.reconnect()
        results = session.solve_seeds(case, session.budget(30))
        rows.append([*case_row(results), f"{session.database.peak_megabytes():.0f} MB"])
    return table([*CASE_COLUMNS, "Backend peak"], rows)


def each_case(session: Session, groups: list[str], method: str, time_limit: float | None) -> str:
    return case_table([[session.solve(case, Call(method, time_limit, seed))
                        for seed in session.seeds] for case in session.cases(*groups)])
