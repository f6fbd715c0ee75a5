"""The paper's methods as built here, beside the figures that the paper published."""

from statistics import mean, median

from ..database import Call
from ..dataset import read_published
from ..model import Case
from ..report import amount, duration, percent, table
from ..session import Session

# Our method, and its column of published.csv.
METHODS = {"cw_seq": "cw_seq", "cw_par": "cw_par", "ccp": "ccp", "mspt": "mspt_mean"}


def totals(session: Session, cases: list[Case]) -> str:
    published = read_published(session.data, cases)
    rows = []
    for method, column in METHODS.items():
        results = [session.solve(case, Call(method)) for case in cases]
        timed = published if method == "mspt" else []
        rows.append([
            f"`{method}`",
            amount(sum(result.freight for result in results)),
            amount(round(sum(float(row[column]) for row in published)) or None),
            percent(mean(result.excess for result in results), signed=True),
            duration(median(result.seconds for result in results)),
            duration(median(float(row["mspt_seconds"]) for row in timed)) if timed else "",
        ])
    return table(["Method", f"Freight of {len(cases)} cases", "Published",
                  "Mean against best known", "Median time", "Published time"], rows)


def mspt(session: Session) -> str:
    return totals(session, session.cases("paper"))
