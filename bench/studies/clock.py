"""Days on which the order of the visits counts: windows, shifts, road times and km driven."""

from statistics import mean

from ..database import Call
from ..days import read_references
from ..model import Result
from ..report import amount, duration, percent, share, table
from ..session import Session
from ..synthetic.plain import shaped_case
from ..synthetic.windows import FLEETS, window_case
from .cancel import interrupt, probe
from .plain_sets import MATRICES
from .summary import longest_time, mean_excess, mean_gap, mean_time, served, worst_gap

SETS = ("hours", "sites", "roads", "driven")
ANGLES = (45, 120, 360)
SIZES = (150, 300, 500)
WINDOW_HOURS = (1, 2, 4)


def against_vroom(session: Session, results: list[Result]) -> list[str]:
    references = read_references(session.days_folder)
    ratios = [result.freight / float(freight) for result in results
              if (freight := references[result.case.day.name].get("vroom"))]
    if not ratios:
        return ["", ""]
    return [percent(mean(ratios) - 1, signed=True),
            share(sum(ratio < 1 for ratio in ratios), len(ratios))]


def by_set(session: Session, time_limit: float | None) -> str:
    rows = []
    for group in SETS:
        results = [result for case in session.days(group)
                   for result in session.solve_seeds(case, time_limit)]
        rows.append([f"`{group}`", served(results), mean_excess(results),
                     percent(max(result.excess for result in results), signed=True),
                     *against_vroom(session, results), mean_gap(results), longest_time(results)])
    return table(["Set", "All served", "Against best known", "Worst call", "Against VROOM",
                  "Cheaper than VROOM", "Mean gap", "Longest call"], rows)


def clock(session: Session) -> str:
    return by_set(session, None)


def clock_10s(session: Session) -> str:
    return by_set(session, session.budget(10))


def windows(session: Session) -> str:
    """Nine days, in which each fleet meets each angle, matrix and size once."""
    rows = []
    for row, fleet in enumerate(FLEETS):
        default, longer = [], []
        for column, angle in enumerate(ANGLES):
            case = window_case(session.size(SIZES[(row + 2 * column) % 3]), angle,
                               MATRICES[(row + column) % 3], fleet, WINDOW_HOURS[column],
                               seed=3 * row + column)
            default.append(session.solve(case))
            longer.append(session.solve(case, Call(time_limit=session.budget(10), seed=2)))
        rows.append([fleet, served(default), mean_gap(default), worst_gap(default),
                     percent(mean(a.freight / b.freight - 1 for a, b in zip(default, longer)),
                             signed=True), mean_time(default)])
    return table(["Fleet", "All served", "Mean gap", "Worst gap", "Against a 10 s call",
                  "Mean time"], rows)


def large_windows(session: Session) -> str:
    """Beside the baseline's time for as many orders with no clock, which it does not have."""
    database = session.database
    rows = []
    for size in map(session.size, (5_000, 50_000)):
        case = window_case(size)
        database.prepare(case)
        database.reconnect()
        result = session.solve(case)
        peak = database.peak_megabytes()

        arguments = database.arguments(case, Call(time_limit=session.budget(3 + size / 10_000)))
        statement = f"SELECT count(*) FROM papecp_solve({arguments})"
        seconds, wait, began = probe(database, statement)
        delay = interrupt(database, statement, min(began, 0.8 * seconds), "pg_cancel_backend")
        before = session.baseline and session.solve(shaped_case("spread", size), Call(),
                                                    session.baseline)
        rows.append([amount(size), amount(len(result.left)), amount(len(result.routes)),
                     percent(result.gap), duration(result.seconds),
                     duration(before.seconds) if before else "", f"{peak:.0f} MB", duration(wait),
                     "too late" if delay is None else duration(delay)])
    return table(["Orders", "Left behind", "Routes", "Gap", "Time", "Baseline, with no clock",
                  "Backend peak", "Longest wait for a check", "Cancel near then"], rows, labels=0)
