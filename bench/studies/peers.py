"""The default method beside the alternatives, on the same cases in the same run."""

from dataclasses import replace
from statistics import mean

from .. import chart
from ..compact_mip import solve_with_cbc
from ..database import Call
from ..model import Result
from ..report import DOCS, duration, percent, table
from ..session import Session
from ..sweep import sweep

TIME_LIMITS = (0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1)
CBC_TIME_LIMITS = (1, 4, 15)

# CBC needs seconds a case. Seven is prime to the three angles, so the sample has them all.
SAMPLE_STEP = 7


def rising_budgets(method: str) -> list[Call]:
    """Without `shorten`, which spends time on something that the others do not attempt."""
    return [Call(method, limit, shorten=False) for limit in TIME_LIMITS] + [Call(method)]


def cbc_rounds(session: Session, swept: list[Result]) -> dict[float, list[Result]]:
    """For each time limit, CBC's plan or else the sweep's. A proved case is not run again."""
    def improve(result: Result, limit: float) -> Result:
        found = solve_with_cbc(result.case, limit)
        return found if found.freight <= result.freight else replace(result, seconds=found.seconds)

    rounds = {}
    latest = swept
    for limit in map(session.budget, CBC_TIME_LIMITS):
        latest = [result if result.proved else improve(result, limit) for result in latest]
        rounds[limit] = latest
    return rounds


def point(results: list[Result]) -> tuple[float, float]:
    return mean(result.seconds for result in results), mean(result.excess for result in results)


def peer_row(name: str, results: list[Result]) -> list[object]:
    seconds, excess = point(results)
    return [name, percent(excess, signed=True), sum(result.excess <= 0 for result in results),
            sum(result.proved for result in results), duration(seconds)]


def peers(session: Session) -> str:
    cases = session.cases("paper")[::SAMPLE_STEP]
    runs = {method: [[session.solve(case, call) for case in cases]
                     for call in rising_budgets(method)] for method in ("auto", "mspt")}
    swept = [sweep(case) for case in cases]
    cbc = cbc_rounds(session, swept)

    curves = {method: [point(results) for results in rounds] for method, rounds in runs.items()}
    curves["sweep"] = [point(swept)]
    curves["CBC"] = [point(results) for results in cbc.values()]
    if session.settings.write_docs:
        title = f"Mean freight above the best known, on {len(cases)} cases of the paper set"
        (DOCS / "freight-against-time.svg").write_text(chart.draw(curves, title))

    rows = [peer_row(f"`{method}`", rounds[-1]) for method, rounds in runs.items()]
    rows.append(peer_row("Sweep", swept))
    rows += [peer_row(f"CBC, up to {limit:g} s", results) for limit, results in cbc.items()]
    return "![Freight against time](freight-against-time.svg)\n\n" + table(
        ["Solver", "Mean against best known", f"At or below it, of {len(cases)}",
         "Proved optimal", "Mean time"], rows)
