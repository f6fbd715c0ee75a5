"""What parallel workers gain on the default call. This study needs the machine to itself."""

from collections.abc import Iterator
from statistics import median

from ..database import Call
from ..model import GROCERY, Case
from ..report import amount, duration, table
from ..session import Session
from ..synthetic.demo import demo_case
from ..synthetic.plain import fleet_for, generate_day, shaped_case
from ..synthetic.regional import regional_case
from ..synthetic.windows import window_case

DEPOTS = 4
WORKERS = 2
TURNS = 3


def several_depots(session: Session, orders_each: int) -> str:
    """Each gets a generated day of its own. Returns the arguments of the call."""
    database = session.database
    days = [generate_day(f"depot {number}", orders_each, GROCERY) for number in range(DEPOTS)]
    parts = []
    for number, day in enumerate(days):
        schema = database.prepare(Case(day, 60, fleet_for(20)))
        parts.append(f"SELECT {DEPOTS} * order_id + {number} AS order_id, "
                     f"{DEPOTS} * customer_id + {number} AS customer_id, category, quantity, geom, "
                     f"'depot {number}' AS depot_id "
                     f"FROM {schema}.orders JOIN {schema}.shops USING (customer_id)")
    database.query(f"CREATE TABLE several_depots AS {' UNION ALL '.join(parts)}")
    database.query("INSERT INTO papecp_depots (depot_id, geom) SELECT 'depot ' || n, geom "
                   "FROM papecp_depots, generate_series(0, %s) AS n", DEPOTS - 1)
    return "'several_depots', 60"


def calls(session: Session) -> Iterator[tuple[str, int, str]]:
    """Each is to be run before the next is drawn, which changes the set-up tables."""
    cases = {
        "The demo's": demo_case(session.database, 2, scale=1 if session.settings.quick else 8),
        "Regional": regional_case(session.size(3000), 1),
        "With windows": window_case(session.size(2000)),
        "Plain": shaped_case("spread", session.size(2000)),
    }
    for name, case in cases.items():
        yield name, len(case.day.orders), session.database.arguments(case, Call())
    orders_each = session.size(1000)
    yield f"Plain, at {DEPOTS} depots", DEPOTS * orders_each, several_depots(session, orders_each)


def workers(session: Session) -> str:
    database = session.database
    rows = []
    for name, orders, arguments in calls(session):
        plans, runs = [], []
        for count in (0, WORKERS) * (1 if session.settings.quick else TURNS):
            database.use_workers(count)
            plan, seconds = database.timed_query(
                f"SELECT delivery::text FROM papecp_solve({arguments}) AS delivery")
            plans.append(plan)
            runs.append(seconds)
        times = median(runs[::2]), median(runs[1::2])
        rows.append([name, amount(orders), *map(duration, times), f"{times[0] / times[1]:.2f}×",
                     "yes" if all(plan == plans[0] for plan in plans) else "NO"])
    database.use_workers(database.workers)
    return table(["Day", "Orders", "No workers", f"{WORKERS} workers", "Speed", "Same rows"], rows)
