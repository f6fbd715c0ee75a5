"""Time, memory and the wait for a cancel, on large days with a clock."""

from ..database import Call
from ..model import Case
from ..report import amount, duration, percent, table
from ..session import Session
from ..synthetic.every_rule import every_rule_case
from ..synthetic.windows import window_case
from .cancel import interrupt, probe


def row(session: Session, case: Case) -> list[object]:
    database = session.database
    size = len(case.day.orders)
    database.prepare(case)
    database.reconnect()
    result = session.solve(case)
    peak = database.peak_megabytes()

    arguments = database.arguments(case, Call(time_limit=session.budget(3 + size / 10_000)))
    statement = f"SELECT count(*) FROM papecp_solve({arguments})"
    seconds, wait, began = probe(database, statement)
    delay = interrupt(database, statement, min(began, 0.8 * seconds), "pg_cancel_backend")
    return [amount(size), amount(len(result.left)), amount(len(result.routes)), percent(result.gap),
            duration(result.cpu_seconds), f"{peak:.0f} MB", duration(wait),
            "too late" if delay is None else duration(delay)]


def large_days(session: Session) -> str:
    seed = session.settings.first_day
    cases = [("Windows", window_case(session.size(5_000), seed=seed)),
             ("Every rule", every_rule_case(session.size(5_000), seed)),
             ("Windows", window_case(session.size(50_000), seed=seed))]
    return table(["Day", "Orders", "Left behind", "Routes", "Gap", "CPU time", "Backend peak",
                  "Longest wait for a check", "Cancel near then"],
                 [[name, *row(session, case)] for name, case in cases])
