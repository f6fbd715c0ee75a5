"""How long a dispatcher waits for a change to a saved plan, and an analyst for a report."""

from ..database import Call, Database
from ..report import duration, table
from ..session import Session
from ..synthetic.windows import FLEETS, window_case

ORDERS = 1000
LATE_ORDERS = 10
PLANS = 700
REPEATS = 3

VIEWS = ("freight_by_day", "freight_by_customer", "freight_by_category", "freight_by_carrier",
         "manifest")
OF_ONE_PLAN = [f"papecp_{view} JOIN papecp_latest_plans USING (plan_id)" for view in VIEWS] + [
    "papecp_status(current_date - 1, current_date - 1)"]
OF_A_MONTH = [f"papecp_{view} JOIN papecp_plans p USING (plan_id) "
              "WHERE p.plan_date > current_date - 31" for view in VIEWS] + [
    "papecp_status(current_date - 30)"]

# Each earlier day gets a copy of the plan, with orders of its own.
COPY_PLAN = """
    INSERT INTO papecp_plans (plan_date, source, parameters, freight, orders, unassigned, routes,
                              duration)
    SELECT plan_date - n, source, parameters, freight, orders, unassigned, routes, duration
    FROM papecp_plans, generate_series(1, {copies}) n;
    INSERT INTO papecp_plan_routes
    SELECT copy.* FROM papecp_plans p, papecp_plan_routes r,
                       jsonb_populate_record(r, jsonb_build_object('plan_id', p.plan_id)) copy
    WHERE p.plan_id <> r.plan_id;
    INSERT INTO papecp_plan_orders
    SELECT copy.* FROM papecp_plans p, papecp_plan_orders o,
                       jsonb_populate_record(o, jsonb_build_object(
                           'plan_id', p.plan_id, 'order_key', p.plan_id || '-' || order_key)) copy
    WHERE p.plan_id <> o.plan_id ORDER BY p.plan_id
"""


def least_time(database: Database, statement: str) -> float:
    """Whatever it saves is rolled back."""
    times = []
    for _ in range(REPEATS):
        database.query("BEGIN")
        times.append(database.timed_query(statement)[1])
        database.query("ROLLBACK")
    return min(times)


def slowest_report(database: Database, sources: list[str]) -> float:
    """Of a superuser and of a reader under row-level security."""
    times = []
    for role in ("NONE", "pg_read_all_data"):
        database.query(f"SET ROLE {role}")
        times += [least_time(database, f"SELECT * FROM {source}") for source in sources]
    database.query("RESET ROLE")
    return max(times)


def saved_plans(session: Session) -> str:
    database = session.database
    orders, plans = session.size(ORDERS), session.size(PLANS)
    case = window_case(orders + LATE_ORDERS, fleet=FLEETS[0], seed=session.day_seeds[0])
    relation = f"{database.prepare(case)}.orders"
    database.query(f"CREATE TEMPORARY TABLE late AS TABLE {relation} LIMIT {LATE_ORDERS};"
                   f"DELETE FROM {relation} WHERE order_id IN (SELECT order_id FROM late)")
    [(plan,)], fresh = database.timed_query(
        f"SELECT papecp_plan({database.arguments(case, Call())})")
    [(key,)] = database.query("SELECT min(order_key) FROM papecp_manifest WHERE route_id = 2")
    explain = least_time(database, f"SELECT * FROM papecp_explain({plan}, '{key}')")
    move = least_time(database, f"SELECT papecp_move({plan}, '{{{key}}}', 1)")
    database.query(f"INSERT INTO {relation} TABLE late")
    replan = least_time(database, f"SELECT papecp_replan({plan})")

    database.query(COPY_PLAN.format(copies=plans - 1))
    database.query("INSERT INTO papecp_plan_readers VALUES ('pg_read_all_data', current_user)")
    database.query("VACUUM ANALYZE")
    return table([f"With {orders:,} orders a day", "Time"], [
        ["A fresh plan", duration(fresh)],
        [f"`papecp_replan` with {LATE_ORDERS} late orders", duration(replan)],
        ["`papecp_explain`", duration(explain)],
        ["`papecp_move`", duration(move)],
        [f"The slowest report of one plan in {plans}",
         duration(slowest_report(database, OF_ONE_PLAN))],
        ["The slowest report of a month", duration(slowest_report(database, OF_A_MONTH))]])
