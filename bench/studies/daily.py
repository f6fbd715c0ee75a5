"""What a planner meets each day, on the city set: shorter tours, and saving the plan."""

from statistics import mean

from ..database import Call
from ..report import amount, duration, percent, table
from ..session import Session
from ..verify import distance_driven


def daily(session: Session) -> str:
    database = session.database
    rows = []
    for case in session.cases("city"):
        result = session.solve(case)
        with_it, without = (
            mean(distance_driven(session.solve(case, Call(seed=seed, shorten=shorten)))
                 for seed in session.long_seeds) for shorten in (True, False))
        [(plan_id,)], seconds = database.timed_query(
            f"SELECT papecp_plan({database.arguments(case, Call())})")
        [(solving,)] = database.query("SELECT duration FROM papecp_plans WHERE plan_id = %s",
                                      plan_id)
        rows.append([case.day.name, amount(len(case.day.orders)), len(result.routes),
                     amount(result.freight), percent(result.gap), duration(result.seconds),
                     percent(1 - with_it / without), duration(seconds - solving.total_seconds())])
    return table(["Case", "Orders", "Routes", "Freight", "Gap", "Time", "km cut by `shorten`",
                  "Spent saving"], rows)
