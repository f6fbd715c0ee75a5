"""What a call reads while its tables are being reloaded, and what it asks of a foreign server."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest

from harness import wait_for

TABLES = """
    INSERT INTO papecp_depots VALUES ('main', ST_Point(0, 0));
    INSERT INTO papecp_categories VALUES ('dry');
    INSERT INTO papecp_vehicles (vehicle, capacity, speed, by_zone) VALUES ('van', 9, 60, true);
    INSERT INTO papecp_zone_rates VALUES ('van', 'centre', 250);
    CREATE TABLE sales (id int, customer_id int, quantity int, category text)
    PARTITION BY LIST (id);
    CREATE TABLE sales_rest PARTITION OF sales DEFAULT;
    INSERT INTO sales VALUES (1, 7, 1, 'dry');
    CREATE TABLE shops AS SELECT 7 AS id, 'centre' AS zone, ST_Point(0, 10);
    CREATE TABLE legs AS SELECT 'main' AS origin, 7 AS destination, interval '1 h' AS duration;
    CREATE VIEW day AS TABLE sales;
    CREATE VIEW customers AS TABLE shops;
    CREATE VIEW roads AS TABLE legs;
"""
ARRIVAL = """
    SELECT freight_share, arrival::text
    FROM papecp_schedule('day', options => '{"travel": "roads"}')
"""
BY_QUERY = "SELECT freight_share, order_key FROM papecp_solve_query('TABLE day')"
WAITING = "SELECT count(*) FROM pg_locks WHERE NOT granted"


def reload(table):
    return (f"CREATE TEMPORARY TABLE kept AS TABLE {table}; TRUNCATE {table};"
            f"INSERT INTO {table} TABLE kept; DROP TABLE kept")


def answer_after(database, change, statement):
    """The rows of a statement that begins while another transaction is making the change."""
    with ThreadPoolExecutor(1) as pool, closing(database.connect()) as connection:
        connection.cursor().execute(f"BEGIN; {change}")
        answer = pool.submit(database.query, statement)
        wait_for(lambda: database.value(WAITING))
        connection.cursor().execute("COMMIT")
        return answer.result()


def test_every_input_is_read_as_its_reload_left_it(database):
    database.query(TABLES)
    for table in ["sales", "sales_rest", "shops", "legs", "papecp_depots", "papecp_zone_rates"]:
        assert answer_after(database, reload(table), ARRIVAL) == [(250, "01:00:00")], table
    for change in [reload("sales_rest"), reload("shops"),
                   "TRUNCATE papecp_categories CASCADE; INSERT INTO papecp_categories SELECT 'dry'",
                   "ALTER TABLE shops ADD noise float8 DEFAULT random()"]:
        assert answer_after(database, change, BY_QUERY) == [(250, "1")], change


def test_all_inputs_are_of_one_moment(database):
    """The prices are read before the wait for the orders, and must be read again after it."""
    database.query(TABLES)
    change = f"UPDATE papecp_vehicles SET fixed_cost = 30; {reload('sales')}"
    assert answer_after(database, change, BY_QUERY) == [(280, "1")]


def test_the_calling_statement_may_load_the_orders(database):
    database.query(TABLES)
    database.query("""
        DELETE FROM sales;
        CREATE FUNCTION load() RETURNS void LANGUAGE sql
        AS $$ INSERT INTO sales VALUES (1, 7, 1, 'dry'), (2, 7, 1, 'dry') $$;
        SELECT load(), papecp_plan('day')
    """)
    assert database.query("SELECT orders, warnings FROM papecp_plans") == [(2, [])]


@pytest.mark.parametrize("level, orders, warnings", [
    ("READ COMMITTED", 1, []),
    ("REPEATABLE READ", 0, ['relation "day" has no orders']),
])
def test_the_isolation_level_holds(database, level, orders, warnings):
    database.query(TABLES + "DELETE FROM sales")
    with closing(database.connect()) as connection, connection.cursor() as cursor:
        cursor.execute(f"BEGIN ISOLATION LEVEL {level}; SELECT 1")
        database.query("INSERT INTO sales VALUES (1, 7, 1, 'dry')")
        cursor.execute("""SELECT papecp_plan('day', options => '{"strict": true}'); COMMIT""")
    assert database.query("SELECT orders, warnings FROM papecp_plans") == [(orders, warnings)]


@pytest.mark.parametrize("key_type", ["int", "varchar(9)"])
def test_a_foreign_server_sends_only_the_customers_needed(database, key_type):
    """The remote view fails if it has to locate any other customer."""
    cluster = database.cluster
    database.query(f"""
        CREATE EXTENSION postgres_fdw;
        CREATE SERVER here FOREIGN DATA WRAPPER postgres_fdw
        OPTIONS (host '{cluster.directory}', port '{cluster.port}', dbname '{database.name}');
        CREATE USER MAPPING FOR CURRENT_USER SERVER here;
        CREATE VIEW shops AS
        SELECT n::{key_type} AS id, ST_Point(0, 10 / (n = 7)::int) AS geom
        FROM generate_series(1, 100) n;
        CREATE FOREIGN TABLE customers (id {key_type}, geom geometry) SERVER here
        OPTIONS (table_name 'shops');
        CREATE TABLE day AS SELECT 1 AS id, 1 AS quantity, 7::{key_type} AS customer_id
    """)
    assert database.value(
        "SELECT distance FROM papecp_solve('day', depot => ST_Point(0, 0), capacity => 9)") == 10
