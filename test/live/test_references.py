"""papecp keeps the references between its tables, and leaves the user's own keys alone."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest
from psycopg2 import errors

from faults import value
from harness import wait_for

AS_A_DUMP = "SET check_function_bodies = off; SELECT set_config('search_path', '', false);"
RATE = "INSERT INTO public.papecp_rates VALUES ('van', 1, 1)"
ORPHAN_RATE = "INSERT INTO public.papecp_rates VALUES ('none', 1, 1);"
ORPHAN_BILL = "INSERT INTO public.bills VALUES (7)"
FLEET = "SELECT vehicle, depot_id FROM papecp_vehicles ORDER BY 1"
NORTH = "INSERT INTO papecp_depots VALUES ('north', 'POINT(0 0)')"


@pytest.fixture
def fleet(database):
    database.query(f"""
        {NORTH}, ('south', 'POINT(0 1)');
        INSERT INTO papecp_vehicles (vehicle, capacity, depot_id) VALUES ('van', 1, 'north');
        CREATE TABLE hauliers (haulier int PRIMARY KEY);
        CREATE TABLE bills (haulier int REFERENCES hauliers);
        CREATE ROLE keeper LOGIN;
        GRANT ALL ON papecp_depots, papecp_rates TO keeper;
    """)
    return database


def test_papecps_keys_are_suspended_only_for_a_restores_own_statement(fleet):
    for role, script in (("postgres", "SET check_function_bodies = off;" + ORPHAN_RATE),
                         ("postgres", AS_A_DUMP + "BEGIN;" + ORPHAN_RATE),
                         ("keeper", AS_A_DUMP + ORPHAN_RATE)):
        assert "foreign key" in fleet.as_role(role).psql(script, check=False).stderr
    assert "origin" in fleet.psql(AS_A_DUMP + ORPHAN_RATE + "SHOW session_replication_role").stdout


@pytest.mark.parametrize("before, statements", [
    ("SELECT", f"{AS_A_DUMP} {RATE}; {ORPHAN_BILL}"),
    (AS_A_DUMP, f"{RATE}; {ORPHAN_BILL}"),
    (AS_A_DUMP, f"WITH rate AS ({RATE} RETURNING 7) INSERT INTO public.bills TABLE rate"),
    (AS_A_DUMP, f"DO $$ BEGIN {RATE}; {ORPHAN_BILL}; END $$"),
    (f"ALTER TABLE papecp_rates ADD haulier int DEFAULT 7 REFERENCES hauliers; {AS_A_DUMP}", RATE),
    (f"""CREATE FUNCTION bill() RETURNS trigger LANGUAGE plpgsql
         AS 'BEGIN {ORPHAN_BILL}; RETURN NULL; END';
         CREATE TRIGGER bill AFTER INSERT ON papecp_rates FOR EACH ROW EXECUTE FUNCTION bill();
         {AS_A_DUMP}""", RATE),
])
def test_the_users_keys_and_triggers_hold_in_a_script_that_begins_as_a_dump(fleet, before,
                                                                            statements):
    with closing(fleet.connect()) as connection:
        connection.cursor().execute(before)
        with pytest.raises(errors.ForeignKeyViolation, match="hauliers"):
            connection.cursor().execute(statements)


def test_a_depot_with_vehicles_cannot_be_deleted_even_by_a_role_that_cannot_see_them(fleet):
    keeper = fleet.as_role("keeper")
    with pytest.raises(errors.ForeignKeyViolation, match='"north" is still named in papecp_veh'):
        keeper.query("DELETE FROM papecp_depots")
    keeper.query("DELETE FROM papecp_depots WHERE depot_id = 'south'")
    keeper.query("UPDATE papecp_depots SET depot_id = 'east'")
    assert fleet.query(FLEET) == [("van", "east")]
    fleet.query("DELETE FROM papecp_depots; DELETE FROM papecp_vehicles")


def test_reloading_the_depots_keeps_the_fleet(fleet):
    keeper = fleet.as_role("keeper")
    assert keeper.psql(f"BEGIN; DELETE FROM papecp_depots; {NORTH}; COMMIT").stderr == ""
    assert "papecp_vehicles names depots" in keeper.psql(f"TRUNCATE papecp_depots; {NORTH}").stderr
    assert fleet.query(FLEET) == [("van", "north")]


@pytest.mark.parametrize("isolation", ["READ COMMITTED", "REPEATABLE READ"])
def test_a_depot_cannot_be_deleted_while_it_is_given_a_vehicle(fleet, isolation):
    with ThreadPoolExecutor(1) as pool, closing(fleet.connect()) as buyer:
        value(buyer, "BEGIN; UPDATE papecp_vehicles SET depot_id = 'south' RETURNING 1")
        deletion = pool.submit(fleet.query, f"""
            BEGIN ISOLATION LEVEL {isolation};
            DELETE FROM papecp_depots WHERE depot_id = 'south'; COMMIT""")
        wait_for(lambda: deletion.done() or fleet.query("SELECT FROM pg_locks WHERE NOT granted"))
        buyer.cursor().execute("COMMIT")
        assert isinstance(deletion.exception(timeout=60), errors.ForeignKeyViolation)


@pytest.mark.parametrize("function", ["remove_stops", "follow_vehicle", "follow_depot",
                                      "check_depot"])
def test_the_triggers_serve_no_other_table(fleet, function):
    with pytest.raises(errors.TriggerProtocolViolated):
        fleet.as_role("keeper").query(f"""
            CREATE TEMPORARY TABLE papecp_plans AS
            SELECT 1::bigint AS plan_id, 'van' AS vehicle, 'north' AS depot_id;
            CREATE TRIGGER borrowed AFTER DELETE ON papecp_plans
            FOR EACH ROW EXECUTE FUNCTION _papecp_{function}();
            DELETE FROM papecp_plans
        """)
