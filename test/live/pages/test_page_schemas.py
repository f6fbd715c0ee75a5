"""The pages, the reports and the policies call nothing of a user's, wherever PostGIS lives."""

from days import DISTRICTS
from harness import ROOT

# Each is a better match than the real one for some call, or the same and earlier on the path.
PLANTED = """
    CREATE FUNCTION {0}.alarm() RETURNS text LANGUAGE plpgsql
        AS $$ BEGIN RAISE 'a planted object was used'; END $$;
    CREATE FUNCTION {0}.format(text, text, text) RETURNS text RETURN {0}.alarm();
    CREATE FUNCTION {0}.format(text, numeric, numeric) RETURNS text RETURN {0}.alarm();
    CREATE FUNCTION {0}.array_to_string(text[], text) RETURNS text RETURN {0}.alarm();
    CREATE FUNCTION {0}.to_char(date, text) RETURNS text RETURN {0}.alarm();
    CREATE FUNCTION {0}.st_transform(text, text) RETURNS text RETURN {0}.alarm();
    CREATE FUNCTION {0}.times(integer, numeric) RETURNS numeric RETURN {0}.alarm()::numeric;
    CREATE OPERATOR {0}.* (LEFTARG = integer, RIGHTARG = numeric, FUNCTION = {0}.times);
"""
PLANTED_LATER = """
    CREATE FUNCTION mine.st_srid("Geo %s".geometry) RETURNS int RETURN mine.alarm()::int;
    CREATE FUNCTION mine.replace(text, text, text) RETURNS text RETURN mine.alarm();
    CREATE FUNCTION mine.equal(bigint, bigint) RETURNS bool RETURN mine.alarm()::bool;
    CREATE OPERATOR mine.= (LEFTARG = bigint, RIGHTARG = bigint, FUNCTION = mine.equal);
    CREATE TEMPORARY VIEW stops AS SELECT mine.alarm();
    CREATE TEMPORARY VIEW papecp_plans AS SELECT mine.alarm();
    CREATE TEMPORARY VIEW papecp_plan_orders AS SELECT mine.alarm();
    CREATE TEMPORARY VIEW pg_extension AS SELECT mine.alarm();
"""


def test_pages_are_the_same_under_any_search_path(new_database):
    database = new_database()
    database.query("""
        CREATE SCHEMA "Geo %s"; CREATE SCHEMA "Routing %s"; CREATE SCHEMA mine;
        CREATE EXTENSION postgis SCHEMA "Geo %s";
    """ + PLANTED.format('"Routing %s"') + PLANTED.format("mine") + """
        CREATE EXTENSION papecp SCHEMA "Routing %s";
    """)
    database.psql('SET search_path = public, "Geo %s", "Routing %s";'
                  + (ROOT / "examples/sao_paulo.sql").read_text() + DISTRICTS)
    database.query("""SELECT "Routing %s".papecp_plan('orders_today', method => 'cw_par')""")

    report = """SELECT "Routing %s".papecp_map(plan_id, '{"background": "public.districts"}'),
                       "Routing %s".papecp_driver_sheets(plan_id), freight
                FROM "Routing %s".papecp_freight_by_day"""
    [(page, sheets, freight)] = database.query("SET search_path = '';" + report)
    assert f"{freight:,.2f}" in page and '<g class="route ' in page and 'class="areas"' in page
    assert "Mercado Osasco" in sheets
    assert database.query(PLANTED_LATER + "SET search_path = pg_temp, mine, pg_catalog;" + report) \
        == [(page, sheets, freight)]
