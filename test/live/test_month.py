"""A month as it happens: nightly jobs, feeds that fail, re-plans, trials and two dispatchers."""

from contextlib import closing
from datetime import date, timedelta
from threading import Thread

import pytest

from harness import ROOT, Cluster, wait_for
from manual import example

FIRST = date(2026, 3, 1)
DAYS = range(1, 29)
MISSING, REFUSED, EMPTY, STALE, HEAVY, REPLANNED, TRIED, OVERRULED = 3, 6, 9, 12, 15, 18, 21, 24

# Each day has some of the demo's orders under ids of its own, and the lightest may go by parcel.
FEED = f"""
    CREATE TABLE feed AS
    SELECT day, 1000 * day + order_id AS order_id, customer_id, category, quantity, volume,
           CASE WHEN quantity < 60 THEN 19.9 END AS parcel
    FROM orders_today, generate_series(1, 28) AS day
    WHERE (order_id + day) % 12 = 0 AND day NOT IN ({REFUSED}, {EMPTY}, {STALE});
    INSERT INTO feed
    SELECT {STALE}, order_id, customer_id, category, quantity, volume, parcel
    FROM feed WHERE day = {STALE - 1};
    UPDATE feed SET quantity = 1e6, parcel = NULL
    WHERE order_id = (SELECT min(order_id) FROM feed WHERE day = {HEAVY});
    INSERT INTO papecp_carriers VALUES ('toco', 'Rápido'), ('truck', 'Rápido');
"""
OPTIONS = ('{{"plan_date": "{}", "min_orders": {}, "freight_decimals": 2, "effort": 0.05,'
           ' "columns": {{"spot_freight": "parcel"}}}}')
FINISHED = """
    SELECT DISTINCT ON (jobname) jobname, status, return_message
    FROM cron.job_run_details JOIN cron.job USING (jobid)
    WHERE status IN ('succeeded', 'failed')
    ORDER BY jobname, runid
"""


def dated(day):
    return FIRST + timedelta(days=day - 1)


def nightly(day):
    options = OPTIONS.format(dated(day), 0 if day == EMPTY else 1)
    return f"SELECT papecp_plan('day_{day}', label => 'city', options => '{options}')"


def plan_of(database, day):
    return database.value("SELECT plan_id FROM papecp_daily_plans WHERE plan_date = %s",
                          (dated(day),))


def run_the_nights(database, planner):
    """The nights that go wrong, and one that does not, are pg_cron's. Returns how each ended."""
    scheduled = [1, REFUSED, EMPTY, STALE, HEAVY]
    for day in scheduled:
        planner.query("SELECT cron.schedule(%s, '* * * * *', %s)", (str(day), nightly(day)))
    for day in DAYS:
        if day not in [*scheduled, MISSING]:
            planner.query(nightly(day))
    wait_for(lambda: len(database.query(FINISHED)) == len(scheduled), seconds=180)
    nights = {int(day): (status, message) for day, status, message in database.query(FINISHED)}
    planner.query("SELECT cron.unschedule(jobid) FROM cron.job")
    wait_for(lambda: not database.query(
        "SELECT FROM pg_stat_activity WHERE usename = 'planner'"))
    return nights


def run_the_days(database, planner):
    planner.query("SELECT papecp_approve(plan_id) FROM papecp_daily_plans")

    database.query("INSERT INTO feed VALUES (%s, 999999, 17, 'C4', 300, 0.4)", (REPLANNED,))
    planner.query("SELECT papecp_approve(papecp_replan(%s, '10:00'))",
                  (plan_of(planner, REPLANNED),))

    planner.query(nightly(TRIED).replace("label =>", "5, label =>"))

    planner.query("""
        SELECT papecp_approve(papecp_move(plan_id, array_agg(order_key), 1))
        FROM papecp_plan_orders WHERE plan_id = %s AND route_id > 1 GROUP BY plan_id
    """, (plan_of(planner, OVERRULED),))


@pytest.fixture(scope="module")
def month(cluster):
    server = Cluster.create({"cron.database_name": "logistics"})
    try:
        database = server.create_database("logistics")
        for name in ("sao_paulo", "sao_paulo_hours", "sao_paulo_shifts"):
            database.psql((ROOT / f"examples/{name}.sql").read_text())
        database.psql(example("docs/plans.md", "grants"))
        database.psql(FEED + """
            CREATE EXTENSION pg_cron;
            GRANT USAGE ON SCHEMA cron TO planner;
            UPDATE papecp_shifts SET available = 1;
        """ + "".join(f"""
            CREATE VIEW day_{day} AS SELECT * FROM feed WHERE day = {day};
            GRANT SELECT ON day_{day} TO planner;
        """ for day in DAYS))
        planner = database.as_role("planner")
        nights = run_the_nights(database, planner)
        run_the_days(database, planner)
        yield database.as_role("finance"), nights
    finally:
        server.remove()


def test_only_the_job_that_expects_orders_fails_without_them(month):
    _, nights = month
    assert {day for day, (status, _) in nights.items() if status == "failed"} == {REFUSED}
    assert "min_orders" in nights[REFUSED][1]


def test_the_status_shows_each_day_that_went_wrong(month):
    finance, _ = month
    status = finance.query("SELECT plan_date, approved, problems FROM papecp_status(%s, %s)",
                           (dated(1), dated(28)))
    assert [day for day, _, _ in status] == [dated(day) for day in DAYS]
    assert {day.day: problems for day, _, problems in status if problems} == {
        MISSING: ["missing"], REFUSED: ["missing"], EMPTY: ["empty"], STALE - 1: ["repeated"],
        STALE: ["repeated"], HEAVY: ["unassigned"], OVERRULED: ["violations"]}
    assert {day.day for day, approved, _ in status if not approved} == {MISSING, REFUSED}


@pytest.mark.parametrize("view, amount", [
    ("day", "freight"), ("customer", "freight"), ("category", "freight"),
    ("carrier", "freight + duty_cost")])
def test_each_report_adds_up_to_the_approved_plans(month, view, amount):
    finance, _ = month
    approved = dict(finance.query("""
        SELECT p.plan_date, freight FROM papecp_plans p JOIN papecp_plan_approvals USING (plan_id)
        WHERE freight > 0"""))
    assert len(approved) == len(DAYS) - 3
    assert approved == dict(finance.query(f"""
        SELECT plan_date, sum({amount}) FROM papecp_freight_by_{view}
        GROUP BY plan_date HAVING sum({amount}) > 0"""))


def test_the_month_has_carriers_parcels_pay_and_plans_that_do_not_count(month):
    finance, _ = month
    bills = dict(finance.query(
        "SELECT carrier, sum(duty_cost) > 0 FROM papecp_freight_by_carrier GROUP BY carrier"))
    assert bills == {"Rápido": False, "spot": False, None: True}
    last = "SELECT max(plan_id) FROM papecp_plans WHERE plan_date = %s"
    assert plan_of(finance, TRIED) < finance.value(last, (dated(TRIED),))
    assert plan_of(finance, REPLANNED) == finance.value(last, (dated(REPLANNED),))


def quick_plan(database):
    return database.value("SELECT papecp_plan('orders_today', method => 'cw_par')")


@pytest.mark.parametrize("first_commits", [False, True])
def test_the_later_of_two_dispatchers_is_warned(demo, first_commits):
    plan = quick_plan(demo)
    hold = "SELECT papecp_move(%s, ARRAY[%s], 0)"
    with closing(demo.connect()) as first, closing(demo.connect()) as later:
        later.cursor().execute("BEGIN ISOLATION LEVEL REPEATABLE READ; SELECT 1")
        first.cursor().execute(("" if first_commits else "BEGIN; ") + hold, (plan, "1"))
        later.cursor().execute(hold + "; COMMIT", (plan, "2"))
        first.cursor().execute("COMMIT")
        assert not any("whose changes this one lacks" in notice for notice in first.notices)
        assert any("whose changes this one lacks" in notice for notice in later.notices)

    orders = demo.value("SELECT count(*) FROM orders_today")
    assert demo.query("""
        SELECT count(*), array_agg(order_key) FILTER (WHERE o.unassigned = 'held'),
               sum(freight_share) = p.freight
        FROM papecp_plans p JOIN papecp_plan_orders o USING (plan_id)
        WHERE plan_id <> %s GROUP BY p.plan_id ORDER BY p.plan_id
    """, (plan,)) == [(orders, ["1"], True), (orders, ["2"], True)]


def test_two_approvals_at_once_leave_the_later(demo):
    plans = [quick_plan(demo), quick_plan(demo)]
    with closing(demo.connect()) as first:
        first.cursor().execute("BEGIN; SELECT papecp_approve(%s)", (plans[1],))
        later = Thread(target=demo.query, args=("SELECT papecp_approve(%s)", (plans[0],)))
        later.start()
        wait_for(lambda: demo.query("SELECT FROM pg_locks WHERE NOT granted"))
        first.cursor().execute("COMMIT")
        later.join()
    assert demo.query("SELECT plan_id FROM papecp_plan_approvals") == [(plans[0],)]
