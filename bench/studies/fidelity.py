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


def first_instance(session: Session, cases: list[Case]) -> str:
    rows = []
    for case in cases:
        if case.day is cases[0].day:
            published = read_published(session.data, [case])
            row = [str(case)]
            for method in ("cw_seq", "mspt"):
                row.append(amount(session.solve(case, Call(method)).freight))
                row.append(amount(float(published[0][METHODS[method]]) if published else None))
            rows.append(row)
    return table(["Case", "`cw_seq`", "Published", "`mspt`", "Published"], rows)


def mspt(session: Session) -> str:
    cases = session.cases("paper")
    return f"{totals(session, cases)}\n\n{first_instance(session, cases)}"
