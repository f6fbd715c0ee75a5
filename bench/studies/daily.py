"""What a planner meets each day, on the city set: the plain call, shorter tours, and saving."""

from statistics import mean, median

from ..database import Call
from ..model import Result
from ..report import amount, duration, percent, table
from ..session import Session
from ..verify import distance_driven, require

SAVING_ROUNDS = 3


def plain(session: Session) -> str:
    database = session.database
    rows = []
    for case in session.cases("city"):
        result = session.solve(case)
        [(joined,)] = database.query(
            f"SELECT count(*) FROM papecp_solve({database.arguments(case, Call())}) "
            f"JOIN {database.prepare(case)}.orders USING (order_id)")
        require(joined == len(case.day.orders), case, "the rows do not join back to the orders")
        rows.append([case.day.name, amount(len(case.day.orders)), amount(joined),
                     len(result.routes), amount(result.freight),
                     percent(result.excess, signed=True), percent(result.gap),
                     duration(result.seconds)])
    return table(["Case", "Orders", "Rows joined back", "Routes", "Freight", "Against best known",
                  "Gap", "Time"], rows)


def mean_driven(results: list[Result]) -> float:
    return mean(map(distance_driven, results))


def shorten(session: Session) -> str:
    rows: list[list[object]] = []
    total_without = total_with = 0.0
    for case in session.cases("city"):
        shortened = session.solve_seeds(case)
        sequenced = [session.solve(case, Call(seed=seed, shorten=False)) for seed in session.seeds]
        without, with_it = mean_driven(sequenced), mean_driven(shortened)
        total_without += without
        total_with += with_it
        freight = mean(a.freight / b.freight - 1 for a, b in zip(shortened, sequenced))
        rows.append([case.day.name, amount(without), amount(with_it),
                     percent(1 - with_it / without), percent(freight, signed=True)])
    rows.append(["Total", amount(total_without), amount(total_with),
                 percent(1 - total_with / total_without), ""])
    return table(["Case", "km with 3-opt alone", "km with `shorten`", "Cut", "Change in freight"],
                 rows)


def saving(session: Session) -> str:
    database = session.database
    case = max(session.cases("city"), key=lambda each: len(each.day.orders))
    arguments = database.arguments(case, Call())
    solves, plans, writes = [], [], []
    for _ in range(SAVING_ROUNDS):
        solves.append(database.timed_query(f"SELECT count(*) FROM papecp_solve({arguments})")[1])
        [(plan_id,)], seconds = database.timed_query(f"SELECT papecp_plan({arguments})")
        [(solving,)] = database.query("SELECT duration FROM papecp_plans WHERE plan_id = %s",
                                      plan_id)
        plans.append(seconds)
        writes.append(seconds - solving.total_seconds())
    return table(
        ["Case", "`papecp_solve`", "`papecp_plan`", "Difference", "Spent saving", "Of the solve"],
        [[case.day.name, duration(median(solves)), duration(median(plans)),
          percent(median(plans) / median(solves) - 1, signed=True), duration(median(writes)),
          percent(median(writes) / median(solves))]])
