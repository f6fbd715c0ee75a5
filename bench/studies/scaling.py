"""Time and memory against the number of orders, for an ordinary day and two extreme ones."""

from ..database import Call
from ..synthetic.plain import SHAPES, shaped_case
from ..report import amount, duration, percent, table
from ..session import Session

SIZES = (5_000, 50_000, 500_000)

# The time limit, as a multiple of the time of a first plan.
LEEWAY = 1.25


def scaling(session: Session) -> str:
    database = session.database
    rows = []
    for shape in SHAPES:
        for size in (300, *SIZES) if shape == "spread" else SIZES:
            case = shaped_case(shape, session.size(size))
            first = database.solve(case, Call(time_limit=0.001))
            limit = LEEWAY * first.seconds
            limited = database.solve(case, Call(time_limit=limit))
            database.reconnect()
            default = database.solve(case, Call())
            rows.append([shape.capitalize(), amount(len(case.day.orders)),
                         amount(len(default.routes)), duration(first.seconds),
                         f"{limited.seconds / limit:.0%}",
                         duration(default.seconds), percent(default.gap),
                         f"{database.peak_megabytes():.0f} MB"])
    return table(["Day", "Orders", "Routes", "First plan", "Limit used", "Default call", "Gap",
                  "Backend peak"], rows)
