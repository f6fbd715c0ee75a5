"""The documented grants are enough, and each role sees only the plans that it is entitled to."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest
from psycopg2 import errors

from manual import example

PLAN = "SELECT papecp_plan('orders_today', method => 'cw_par')"
PARTS = ["papecp_plan_routes", "papecp_plan_orders", "papecp_plan_depots"]
VIEWS = ["papecp_latest_plans", "papecp_daily_plans", "papecp_freight_by_day",
         "papecp_freight_by_customer", "papecp_freight_by_category", "papecp_manifest"]


@pytest.fixture
def office(demo):
    """The manual's planner and finance, and a second pair of them, "rival" and "auditor"."""
    grants = example("docs/plans.md", "grants")
    demo.psql(grants + grants.replace("planner)", "PLANNER)").replace("planner", "rival")
              .replace("finance", "auditor"))
    return demo


def plans_seen(database):
    """The same through every table and view."""
    seen = {
        relation: database.query(f"SELECT DISTINCT plan_id FROM {relation} ORDER BY 1")
        for relation in ["papecp_plans", *PARTS, *VIEWS]
    }
    assert all(rows == seen["papecp_plans"] for rows in seen.values()), seen
    return [plan for (plan,) in seen["papecp_plans"]]


def test_roles_see_their_own_plans_and_those_shared_with_them(office):
    ours = office.as_role("planner").value(PLAN)
    theirs = office.as_role("rival").value(PLAN)
    office.query("CREATE ROLE deputy LOGIN IN ROLE planner")
    office.query("CREATE ROLE clerk LOGIN IN ROLE finance")

    for role in ("planner", "deputy", "finance", "clerk"):
        database = office.as_role(role)
        assert plans_seen(database) == [ours]
        assert "<svg" in database.value("SELECT papecp_map(%s)", (ours,))
        with pytest.raises(errors.UndefinedObject, match=f"plan {theirs} does not exist"):
            database.query("SELECT papecp_map(%s)", (theirs,))
    assert plans_seen(office.as_role("auditor")) == [theirs]
    assert office.as_role("clerk").query("TABLE papecp_plan_readers") == [("finance", "planner")]


@pytest.mark.parametrize("source", [*VIEWS, "papecp_map(1)"])
def test_views_add_no_rights(demo, source):
    demo.query(PLAN + "; CREATE ROLE stranger LOGIN")
    with pytest.raises(errors.InsufficientPrivilege):
        demo.as_role("stranger").query(f"SELECT * FROM {source}")


def test_a_reader_cannot_change_a_plan_even_with_a_planners_grants(office):
    plan = office.as_role("planner").value(PLAN)
    office.query("INSERT INTO papecp_plan_readers VALUES ('rival', 'planner')")
    rival = office.as_role("rival")

    assert rival.query("UPDATE papecp_plans SET label = 'mine' RETURNING plan_id") == []
    assert rival.query("DELETE FROM papecp_plans RETURNING plan_id") == []
    for statement in (
        f"INSERT INTO papecp_plan_orders (plan_id, order_key) VALUES ({plan}, 'extra')",
        "INSERT INTO papecp_plans OVERRIDING USER VALUE TABLE papecp_plans",
        "INSERT INTO papecp_plan_readers VALUES ('auditor', 'planner')",
    ):
        with pytest.raises(errors.InsufficientPrivilege):
            rival.query(statement)
    assert plans_seen(rival) == [plan]


def test_a_planner_deletes_a_plan_with_its_parts(office):
    planner = office.as_role("planner")
    plan = planner.value(PLAN)
    planner.query("DELETE FROM papecp_plans WHERE plan_id = %s", (plan,))
    assert plans_seen(office) == []


@pytest.mark.parametrize("revoke", [
    "REVOKE INSERT ON papecp_plan_depots FROM planner",
    "REVOKE INSERT ON papecp_plan_orders FROM planner; "
    "GRANT INSERT (plan_id, order_key) ON papecp_plan_orders TO planner",
    "REVOKE SELECT ON papecp_plans FROM planner",
    "REVOKE SELECT ON papecp_plans FROM planner; GRANT SELECT (plan_id) ON papecp_plans TO planner",
    "REVOKE SELECT ON papecp_plan_readers FROM PUBLIC",
    "REVOKE EXECUTE ON FUNCTION _papecp_roles FROM PUBLIC",
    "REVOKE ALL ON papecp_plan_stops FROM planner; UPDATE papecp_vehicles SET speed = 30",
])
def test_a_missing_right_is_found_before_the_solve(office, revoke):
    # With so little memory, a solve would fail with an error of its own.
    office.query(revoke + "; ALTER ROLE planner SET papecp.max_memory = '64kB'")
    with pytest.raises(errors.InsufficientPrivilege):
        office.as_role("planner").query("SELECT papecp_plan('orders_today')")


def test_a_plans_times_are_seen_and_deleted_with_it(office):
    office.query("UPDATE papecp_vehicles SET speed = 30")
    planner = office.as_role("planner")
    plan = planner.value("SELECT papecp_plan('orders_today', time_limit => '1 ms')")
    timed = "SELECT DISTINCT plan_id FROM papecp_plan_stops"
    assert office.as_role("finance").query(timed) == [(plan,)]
    assert office.as_role("auditor").query(timed) == []
    with pytest.raises(errors.InsufficientPrivilege):
        office.as_role("rival").query(
            f"INSERT INTO papecp_plan_stops VALUES ({plan}, 0, 0, '0', '0', '0', '0', '0')")

    office.query("REVOKE ALL ON papecp_plan_stops FROM planner")
    planner.query("DELETE FROM papecp_plans")
    assert office.query(timed) == []


def save_with_times(database):
    database.query("UPDATE papecp_vehicles SET speed = 30")
    return database.value("SELECT papecp_plan('orders_today', time_limit => '1 ms')")


def test_deleting_a_plan_leaves_the_times_of_the_others(demo):
    deleted, kept = save_with_times(demo), save_with_times(demo)
    demo.query("DELETE FROM papecp_plans WHERE plan_id = %s", (deleted,))
    assert demo.query("SELECT DISTINCT plan_id FROM papecp_plan_stops") == [(kept,)]


@pytest.mark.parametrize("role, truncate", [
    ("keeper", f"TRUNCATE papecp_plans, {', '.join(PARTS)} RESTART IDENTITY"),
    ("keeper", "TRUNCATE papecp_plans RESTART IDENTITY CASCADE"),
    ("postgres", "TRUNCATE papecp_plans, papecp_plan_stops RESTART IDENTITY CASCADE"),
    ("postgres", "SET session_replication_role = replica;"
                 "TRUNCATE papecp_plans RESTART IDENTITY CASCADE"),
])
def test_truncating_the_plans_leaves_no_times(demo, role, truncate):
    demo.query("CREATE ROLE keeper LOGIN; ALTER TABLE papecp_plans OWNER TO keeper;"
               f"GRANT TRUNCATE ON {', '.join(PARTS)} TO keeper")
    with closing(demo.as_role(role).connect()) as connection:
        # The plan is saved after this snapshot, and must go all the same.
        connection.cursor().execute("BEGIN ISOLATION LEVEL REPEATABLE READ; SELECT")
        assert save_with_times(demo) == 1
        connection.cursor().execute(truncate + "; COMMIT")
    assert demo.query("TABLE papecp_plan_stops") == []
    assert save_with_times(demo) == 1


def test_the_days_freight_counts_spot_orders_for_a_role_that_may_not_read_them(office):
    office.query("ALTER TABLE orders_today ADD parcel int;"
                 "UPDATE orders_today SET parcel = 1 WHERE order_id < 20")
    office.as_role("planner").query("""SELECT papecp_plan('orders_today', time_limit => '1 ms',
        options => '{"columns": {"spot_freight": "parcel"}}')""")
    [(freight, quantity, on_routes)] = office.query("""
        SELECT sum(freight_share), sum(quantity) FILTER (WHERE freight_share IS NOT NULL),
               sum(quantity) FILTER (WHERE route_id IS NOT NULL)
        FROM papecp_plan_orders""")
    assert on_routes < quantity
    report = "SELECT freight, quantity FROM papecp_freight_by_day"
    assert office.as_role("finance").query(report) == [(freight, quantity)]
    office.query("REVOKE SELECT ON papecp_plan_orders FROM finance")
    assert office.as_role("finance").query(report) == [(freight, on_routes)]


def test_plans_outlive_their_role(office):
    plan = office.as_role("planner").value(PLAN)
    office.query("DROP OWNED BY planner; DROP ROLE planner")
    assert plans_seen(office.as_role("finance")) == [plan]
    assert plans_seen(office.as_role("rival")) == []


def test_an_open_transaction_does_not_hold_up_another_plan(office):
    planner = office.as_role("planner")
    with ThreadPoolExecutor(1) as pool, closing(planner.connect()) as connection:
        cursor = connection.cursor()
        cursor.execute("BEGIN; " + PLAN)
        [first] = cursor.fetchone()
        second = pool.submit(planner.value, PLAN).result(timeout=60)
        assert plans_seen(planner) == [second]
        cursor.execute("COMMIT")
    assert planner.query("SELECT plan_id, count(*) FROM papecp_plan_orders GROUP BY 1 ORDER BY 1") \
        == [(first, 313), (second, 313)]
