"""The default method on synthetic days with other angles, loads and matrices."""

from collections import defaultdict
from itertools import product
from statistics import mean

from ..database import Call
from ..generate import fleet_for, generate_day, random_matrix
from ..model import GROCERY, Case, Matrix
from ..report import duration, percent, table
from ..session import Session
from ..sweep import sweep

ANGLES = (30, 75, 120)
ORDERS_BY_LOAD = {2: 300, 20: 1000, 200: 2000}
MATRICES: dict[str, Matrix] = {
    "One category": frozenset(),
    "The grocery matrix": GROCERY,
    "A random matrix of 12": random_matrix(12, 0.5, seed=1),
}


def generated(session: Session) -> str:
    """Every combination is run once, and each row sums up those that share one trait."""
    traits = [f"Angle of {angle}°" for angle in ANGLES]
    traits += [f"{load} orders a route" for load in ORDERS_BY_LOAD] + list(MATRICES) + ["All"]
    figures = defaultdict(list)
    for angle, load, matrix in product(ANGLES, ORDERS_BY_LOAD, MATRICES):
        orders = max(session.size(ORDERS_BY_LOAD[load]), 20)
        day = generate_day(f"{matrix}, {load} a route, {angle}", orders, MATRICES[matrix])
        case = Case(day, angle, fleet_for(load))
        auto = session.solve(case)
        mspt = session.solve(case, Call("mspt", time_limit=auto.seconds))
        for trait in (f"Angle of {angle}°", f"{load} orders a route", matrix, "All"):
            figures[trait].append((auto.gap, 1 - auto.freight / mspt.freight,
                                   1 - auto.freight / sweep(case).freight, auto.seconds))

    rows = []
    for trait in traits:
        gaps, on_mspt, on_sweep, seconds = zip(*figures[trait])
        rows.append([trait, len(gaps), percent(mean(gaps)), percent(max(gaps)),
                     percent(mean(on_mspt)), percent(min(on_mspt)), percent(mean(on_sweep)),
                     duration(mean(seconds))])
    return table(["Cases with", "Count", "Mean gap", "Worst gap", "Saving on `mspt`",
                  "Least saving on `mspt`", "Saving on the sweep", "Mean time"], rows)
