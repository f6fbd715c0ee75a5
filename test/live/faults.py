"""The calls that the fault tests interrupt, and what must hold afterwards."""

import threading
import time

from psycopg2 import errors

QUICK = """options => '{"effort": 0.02, "restarts": 2, "iterations": 30}'"""

# Copies of the demo's day with the shops moved a little, one bad row in each, and routes to audit.
BUSY_DAY = """
    CREATE TABLE busy_day AS
    SELECT copy * 1000 + order_id AS order_id, copy * 1000 + customer_id AS customer_id, category,
           CASE WHEN order_id > 1 THEN quantity END AS quantity, volume,
           CASE WHEN order_id = 2 THEN 'loaded ' || copy END AS locked_route,
           order_id / 4 AS route_id, ST_Translate(geom, copy * 0.001, copy * -0.001) AS geom
    FROM orders_today JOIN customers USING (customer_id), generate_series(1, %s) AS copy
"""

SAVE = f"SELECT papecp_plan('busy_day', {QUICK})"
SAVING_CALLS = [
    SAVE,
    "SELECT papecp_save('busy_day')",
    "SELECT papecp_replan(min(plan_id)) FROM papecp_plans",
    "SELECT papecp_move(min(plan_id), '{1005}', NULL) FROM papecp_plans",
]

# With these, every function that takes time and every method is called.
CALLS = [
    *(f"SELECT count(*) FROM papecp_solve('busy_day', method => '{method}', {QUICK})"
      for method in ("auto", "mspt", "cw_seq", "cw_par", "ccp")),
    f"SELECT count(*) FROM papecp_solve_query('SELECT * FROM busy_day', {QUICK})",
    f"SELECT count(*) FROM papecp_routes('busy_day', {QUICK})",
    f"SELECT count(*) FROM papecp_schedule('busy_day', {QUICK})",
    "SELECT count(*) FROM papecp_audit('busy_day')",
    *SAVING_CALLS,
    "SELECT count(*) FROM papecp_explain((SELECT min(plan_id) FROM papecp_plans), '1005')",
    f"""SELECT count(*) FROM papecp_compare('busy_day', '{{"a": {{}}, "b": {{"max_angle": 90}}}}',
                                            {QUICK})""",
    "SELECT length(papecp_map(min(plan_id))) FROM papecp_plans",
    "SELECT length(papecp_driver_sheets(min(plan_id))) FROM papecp_plans",
]

# Each fails at another depth: arguments, columns, the user's query, ids, locks, limits, the solver.
FAILING_CALLS = [
    """SELECT papecp_solve('busy_day', options => '{"effort": -1}')""",
    "SELECT papecp_solve('papecp_rates')",
    "SELECT papecp_solve_query('SELECT order_id, 1 / (order_id % 7) AS quantity, geom "
    "FROM busy_day')",
    "SELECT papecp_solve_query('TABLE busy_day UNION ALL TABLE busy_day')",
    "SELECT papecp_solve_query('SELECT order_id, 9000 AS quantity, volume, geom, "
    "1 AS locked_route FROM busy_day')",
    """SELECT papecp_plan('busy_day', options => '{"strict": true, "effort": 0.02}')""",
    "SET LOCAL papecp.max_orders = 5; SELECT papecp_routes('busy_day')",
    "SET LOCAL papecp.max_memory = '64kB'; SELECT papecp_solve('orders_today')",
]

PARTIAL_PLANS = """
    SELECT count(*) FROM papecp_plans p
    WHERE (p.orders, p.freight) IS DISTINCT FROM
          (SELECT (count(*)::integer, sum(freight_share)) FROM papecp_plan_orders o
           WHERE o.plan_id = p.plan_id)
       OR (p.routes, p.freight) IS DISTINCT FROM
          (SELECT (count(*)::integer, sum(freight)) FROM papecp_plan_routes r
           WHERE r.plan_id = p.plan_id)
       OR NOT EXISTS (SELECT FROM papecp_plan_depots d WHERE d.plan_id = p.plan_id)
"""


def value(connection, statement):
    with connection.cursor() as cursor:
        cursor.execute(statement)
        return cursor.fetchone()[0]


def seconds_taken(connection, statement):
    start = time.monotonic()
    value(connection, statement)
    return time.monotonic() - start


def is_cancelled(connection, statement, moment, by_timeout):
    """False if the statement finished first."""
    timer = threading.Timer(moment, connection.cancel)
    if by_timeout:
        statement = f"SET LOCAL statement_timeout = {1 + int(moment * 1000)}; {statement}"
    else:
        timer.start()
    try:
        value(connection, statement)
        return False
    except errors.QueryCanceled:
        return True
    finally:
        if not by_timeout:
            timer.cancel()
            timer.join()


def assert_no_complaints(log):
    """PostgreSQL itself reports a crash, and a snapshot, buffer, plan or file left open."""
    for words in ("terminated by signal", " leak", "still active", "non-empty SPI stack"):
        assert words not in log
