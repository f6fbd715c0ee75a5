"""What needs a database or a connection of its own: encodings, schemas, notices and interrupts."""

from contextlib import closing

import psycopg2
import pytest

SCATTERED = """
    SELECT id, 1 + id % 37 AS quantity, ST_Point(id * 7919 % 1009 - 500, id * 6007 % 997 - 500)
    FROM generate_series(1, 3000) id
"""
SOLVE = """
    SELECT count(route_id)
    FROM papecp_solve_query(%s, depot => ST_Point(0, 0), capacity => 100, method => %s,
                            time_limit => %s, options => '{"restarts": 1000000}')
"""


def test_accents_in_a_latin1_database(new_database):
    database = new_database("TEMPLATE template0 ENCODING 'LATIN1' LOCALE 'C' "
                            "LOCALE_PROVIDER icu ICU_LOCALE 'pt-BR'")
    database.query("""
        CREATE EXTENSION papecp CASCADE;
        INSERT INTO papecp_depots VALUES ('são paulo', ST_Point(0, 0));
        INSERT INTO papecp_vehicles (vehicle, capacity) VALUES ('caminhão', 9);
        INSERT INTO papecp_categories VALUES ('Açúcar');
        CREATE TABLE "Pedidos à vista" AS
        SELECT 'nº 1' AS id, 'são paulo' AS depot_id, ' AÇÚCAR ' AS "SEÇÃO", 1 AS quantity,
               ST_Point(0, 5)
    """)
    assert database.query("""
        SELECT order_key, category, depot_id, vehicle, unassigned
        FROM papecp_solve('"Pedidos à vista"', options => '{"columns": {"category": "seção"}}')
    """) == [("nº 1", "Açúcar", "são paulo", "caminhão", None)]


def test_both_extensions_off_the_search_path(new_database):
    database = new_database()
    database.query("""
        CREATE SCHEMA "Gis Tools"; CREATE EXTENSION postgis SCHEMA "Gis Tools";
        CREATE SCHEMA "Routing"; CREATE EXTENSION papecp SCHEMA "Routing";
        SELECT "Routing".papecp_load_default_categories();
        INSERT INTO "Routing".papecp_depots VALUES ('main', 'SRID=4674;POINT(0 0)');
        INSERT INTO "Routing".papecp_vehicles (vehicle, capacity) VALUES ('van', 9);
        CREATE TABLE day AS
        SELECT 1 AS id, 'c1' AS category, 1 AS quantity, 1 AS route_id,
               'SRID=3857;MULTIPOINT(5000 0)'::"Gis Tools".geometry
    """)
    assert database.query("""
        SET search_path = '';
        SELECT "Routing".papecp_plan('public.day'),
               (SELECT freight_share FROM "Routing".papecp_solve_query('TABLE public.day')),
               (SELECT freight FROM "Routing".papecp_audit('public.day'))
    """) == [(1, 5, 5)]


@pytest.mark.parametrize("setting, shown", [("off", False), ("on", True)])
def test_progress_is_shown_only_on_request(database, setting, shown):
    with closing(database.connect()) as connection, connection.cursor() as cursor:
        cursor.execute(f"SET papecp.progress = {setting}")
        cursor.execute(SOLVE, (SCATTERED, "mspt", "4 s"))
        assert bool(connection.notices) == shown
        assert all("freight" in notice for notice in connection.notices)


@pytest.mark.parametrize("slow_query", [SCATTERED, f"SELECT *, pg_sleep(1) FROM ({SCATTERED}) o"])
def test_a_cancel_does_not_spoil_the_next_polygon(database, slow_query):
    """PostGIS passes a cancel on to GEOS, which keeps it until something reads it."""
    polygon = "SELECT 1 AS id, 1 AS quantity, 'POLYGON((1 9, 5 9, 5 15, 1 9))'::geometry"
    with closing(database.connect()) as connection, connection.cursor() as cursor:
        cursor.execute("SELECT postgis_lib_version(); SET statement_timeout = 300")
        with pytest.raises(psycopg2.errors.QueryCanceled):
            cursor.execute(SOLVE, (slow_query, "mspt", None))
        cursor.execute("RESET statement_timeout")
        cursor.execute(SOLVE, (polygon, "auto", None))
        assert cursor.fetchall() == [(1,)]


def test_a_role_needs_no_right_to_what_it_does_not_use(database):
    database.query("""
        INSERT INTO papecp_depots VALUES ('main', ST_Point(0, 0));
        INSERT INTO papecp_vehicles (vehicle, capacity) VALUES ('van', 9);
        CREATE TABLE day AS
        SELECT 1 AS id, 1 AS quantity, ST_Point(0, 5) AS geom, 'a' AS zone, 'b' AS requires,
               1 AS priority, 1 AS spot_freight, interval '1 h' AS service_time;
        CREATE ROLE clerk LOGIN;
        GRANT SELECT (id, quantity, geom) ON day TO clerk;
        GRANT SELECT (depot_id, geom) ON papecp_depots TO clerk;
        GRANT SELECT ON papecp_vehicles, papecp_rates TO clerk
    """)
    with closing(database.as_role("clerk").connect()) as connection, connection.cursor() as cursor:
        cursor.execute("BEGIN; SELECT freight_share FROM papecp_solve('day')")
        assert cursor.fetchall() == [(5,)]
        [notice] = connection.notices
        assert 'columns of relation "papecp_depots" that you may not read count as null' in notice
        cursor.execute("SELECT FROM pg_locks WHERE relation = 'papecp_zone_rates'::regclass"
                       " AND pid = pg_backend_pid()")
        assert cursor.rowcount == 0
