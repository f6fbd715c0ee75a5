"""How near the best known freight each family's plans are, and what papecp proves of them."""

from dataclasses import replace
from statistics import mean

from ..database import Call
from ..days import read_references
from ..families import BY_FARTHEST_STOP, GENERATED, PLAIN, WITH_RECORDS, at_hand, family_cases
from ..model import Result
from ..report import amount, percent, table
from ..session import Session
from .summary import longest_time, mean_excess, mean_gap, mean_time, proved, served, worst_excess

LONG_CALL_SECONDS = 20

COLUMNS = ["Orders", "All served", "Mean", "Worst", "Mean gap", "Mean CPU", "Longest"]
LONG_COLUMNS = [f"Mean at {LONG_CALL_SECONDS} s", f"Gap at {LONG_CALL_SECONDS} s"]


def solve_family(session: Session, name: str) -> tuple[list[Result], list[Result]]:
    """The default calls, and the long ones."""
    cases = family_cases(session, name)
    limit = session.budget(LONG_CALL_SECONDS)
    return ([result for case in cases for result in session.solve_seeds(case)],
            [result for case in cases for result in session.solve_seeds(case, limit)])


def cells(results: list[Result]) -> list[object]:
    sizes = sorted({len(result.case.day.orders) for result in results})
    return [" to ".join(map(amount, sorted({sizes[0], sizes[-1]}))), served(results),
            mean_excess(results), worst_excess(results), mean_gap(results), mean_time(results),
            longest_time(results)]


def long_cells(results: list[Result]) -> list[str]:
    return [mean_excess(results), mean_gap(results)] if results else []


def family_table(session: Session, rows: list[list[object]], *further: str) -> str:
    """With the long calls' columns, if there were any."""
    seeds, long_seeds = len(session.seeds), len(session.long_seeds)
    caption = f"Seeds on each day: {seeds}" + (
        f", and {long_seeds} at {LONG_CALL_SECONDS} s." if long_seeds else ".")
    columns = ["Days", *COLUMNS, *(LONG_COLUMNS if long_seeds else []), *further]
    return f"{table(columns, rows)}\n\n{caption}"


def against_vroom(session: Session, results: list[Result]) -> str:
    references = read_references(session.days_folder)
    ratios = [result.freight / float(freight) for result in results
              if (freight := references[result.case.day.name].get("vroom"))]
    return percent(mean(ratios) - 1, signed=True) if ratios else ""


def public_days(session: Session, families: tuple[str, ...]) -> str:
    rows = []
    for name in session.wanted(families):
        default, longer = solve_family(session, name)
        rows.append([f"`{name}`", *cells(default), *long_cells(longer),
                     against_vroom(session, default)])
    return family_table(session, rows, "Against VROOM")


def records(session: Session) -> str:
    return public_days(session, WITH_RECORDS)


def farthest_stop(session: Session) -> str:
    return public_days(session, BY_FARTHEST_STOP)


def against_the_best(results: list[Result], among: list[Result]) -> list[Result]:
    """Takes as each day's best known freight the least of the plans that serve as much."""
    def best(result: Result) -> float:
        return min(other.freight for other in among if other.case is result.case
                   and other.shortfall <= result.shortfall)

    return [replace(each, case=replace(each.case, best_known=best(each))) for each in results]


def generated(session: Session) -> str:
    rows = []
    for name in session.wanted(GENERATED):
        default, longer = solve_family(session, name)
        rows.append([f"`{name}`", *cells(against_the_best(default, default + longer)),
                     *long_cells(against_the_best(longer, default + longer))])
    return family_table(session, rows)


def plain(session: Session) -> str:
    rows = []
    for name in session.wanted(PLAIN):
        results = [session.solve(case, Call(seed=seed)) for case in family_cases(session, name)
                   for seed in session.seeds[:1 if name == "huge" else None]]
        rows.append([f"`{name}`", *cells(results), proved(results)])
    return table(["Days", *COLUMNS, "Proved"], rows)


def each_case(session: Session, call: Call) -> str:
    rows = []
    for case in (case for name in at_hand(session) for case in family_cases(session, name)):
        results = [session.solve(case, replace(call, seed=seed)) for seed in session.seeds]
        rows.append([case, amount(case.best_known), amount(mean(each.freight for each in results)),
                     *cells(results)])
    return table(["Case", "Best known", "Mean freight", *COLUMNS], rows)
