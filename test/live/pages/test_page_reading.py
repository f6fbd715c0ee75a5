"""What the pages make of odd shapes, and of tables that are being reloaded."""

import re
import struct
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest

from harness import wait_for

NAN, INFINITY = float("nan"), float("inf")
SQUARE = [(1, 1), (1, 2), (2, 2), (2, 1), (1, 1)]


def points(pairs):
    return struct.pack("<I", len(pairs)) + b"".join(struct.pack("<dd", *pair) for pair in pairs)


def line(*pairs):
    """As WKB, which can say what the text form refuses."""
    return (struct.pack("<BI", 1, 2) + points(pairs)).hex()


def polygon(*rings):
    return (struct.pack("<BII", 1, 3, len(rings)) + b"".join(map(points, rings))).hex()


NAMED = [
    "MULTILINESTRING(EMPTY, (1 1, 2 2))", "MULTIPOINT(EMPTY, (1 1))",
    "MULTIPOLYGON(EMPTY, ((1 1, 1 2, 2 2, 1 1)))",
    "GEOMETRYCOLLECTION(POLYGON EMPTY, GEOMETRYCOLLECTION(LINESTRING EMPTY, POINT(1 1)))",
    "MULTICURVE(CIRCULARSTRING EMPTY, CIRCULARSTRING(0 0, 1 1, 2 0))",
    "MULTISURFACE(CURVEPOLYGON EMPTY, CURVEPOLYGON(CIRCULARSTRING(0 0, 2 0, 0 0)))",
    "TIN Z(((0 0 0, 0 1 0, 1 1 1, 0 0 0)))", "TRIANGLE((0 0, 0 1, 1 1, 0 0))",
    "POLYHEDRALSURFACE(((0 0, 0 1, 1 1, 0 0)))", "LINESTRING M(1 1 5, 2 2 6)",
]
SKIPPED = [
    "POINT EMPTY", "GEOMETRYCOLLECTION(POINT EMPTY, MULTILINESTRING(EMPTY))",
    line((1, 1), (NAN, 2), (2, 2)), line((1, 1), (INFINITY, 2)), line((1, 1), (1e300, 2)),
    polygon([(1, 1), (1, NAN), (2, 2), (1, 1)]), struct.pack("<BIdd", 1, 1, 1, NAN).hex(),
]
DEGENERATE = [
    "LINESTRING(1 1, 1 1)", "POLYGON((1 1, 1 1, 1 1, 1 1))", "POLYGON((0 0, 1 1, 2 2, 0 0))",
    "POLYGON((0 0, 80 80, 80 0, 0 80, 0 0))", "CIRCULARSTRING(1 1, 1 1, 1 1)",
    "POLYGON((0 0, 0 1, 1 1, 0 0), (5 5, 5 80, 80 80, 5 5))", polygon(SQUARE, []),
    polygon([], SQUARE), "CURVEPOLYGON(COMPOUNDCURVE((0 0, 1 1), (1 1, 2 0, 0 0)))",
]


def draw(database, srid, shapes):
    """The names on a map that has each shape, named by its number; and the notices."""
    database.query("""
        DROP TABLE IF EXISTS day, land;
        CREATE TABLE day AS SELECT 1 AS id, 1 AS quantity, ST_Point(2, 2, %(srid)s) AS geom;
        CREATE TABLE land (name int, geom geometry);
    """, {"srid": srid})
    with closing(database.connect()) as connection, connection.cursor() as cursor:
        for number, shape in enumerate(shapes):
            cursor.execute("""INSERT INTO land SELECT %s, CASE ST_SRID(g) WHEN 0
                              THEN ST_SetSRID(g, %s) ELSE g END FROM CAST(%s AS geometry) AS g""",
                           (number, srid, shape))
        cursor.execute("""SELECT papecp_map(papecp_plan('day', depot => ST_Point(0, 0, %s),
                                            capacity => 9), '{"background": "land"}')""", (srid,))
        [(page,)] = cursor.fetchall()
        assert not re.search(r"NaN|Infinity", page.split("<script>")[0])
        return [int(name) for name in re.findall(r'y="-6">(\d+)<', page)], connection.notices


@pytest.mark.parametrize("srid", [0, 4326])
def test_odd_shapes_are_drawn_or_skipped_with_a_notice(database, srid):
    assert draw(database, srid, NAMED) == (list(range(len(NAMED))), [])

    names, [notice] = draw(database, srid, ["POINT(1 1)", *SKIPPED, "POINT(2 1)"])
    assert names == [0, len(SKIPPED) + 1]
    assert f"{len(SKIPPED)} shapes of the background cannot" in notice and "row 2 of" in notice

    assert 0 in draw(database, srid, ["POINT(1 1)", *DEGENERATE])[0]


def test_a_shape_that_is_nowhere_on_the_earth_costs_no_other_its_place(database):
    nowhere = ["SRID=998877;POINT(1 1)", "SRID=31983;POINT(1e12 1e12)",
               "POLYGON((0 0, 0 1, 1 1, 0 0), (1 1, 1 95, 2 2, 1 1))"]
    shapes = [nowhere[n // 400] if n % 400 == 7 else "POINT(1 1)" for n in range(1100)]
    names, [notice] = draw(database, 4326, shapes)
    assert names == [n for n in range(1100) if n % 400 != 7]
    assert "3 shapes" in notice and "row 8 of" in notice


RELOADED = """
    INSERT INTO papecp_categories VALUES ('dry', 'Dry goods');
    CREATE TABLE shops (id int, address text, geom geometry) PARTITION BY LIST (id);
    CREATE TABLE shops_rest PARTITION OF shops DEFAULT;
    INSERT INTO shops VALUES (7, 'Rua Sete', 'POINT(5 5)');
    CREATE VIEW customers AS TABLE shops;
    CREATE TABLE towns AS SELECT 'Itu' AS name, ST_Point(2, 2) AS geom;
    CREATE VIEW land AS TABLE towns;
    CREATE TABLE day AS SELECT 1 AS id, 7 AS customer_id, 1 AS quantity, 'dry' AS category;
    SELECT papecp_plan('day', depot => ST_Point(0, 0), capacity => 9);
"""


@pytest.mark.parametrize("page, tables", [
    ("papecp_driver_sheets(1)", ["shops", "shops_rest", "papecp_categories"]),
    ("""papecp_map(1, '{"customers": "customers", "background": "land"}')""",
     ["shops_rest", "towns", "papecp_plan_orders"]),
])
def test_a_page_that_waits_for_a_reload_is_whole(database, page, tables):
    database.query(RELOADED)
    expected = database.value(f"SELECT {page}")
    assert "Rua Sete" in expected and "Dry goods" in expected
    for table in tables:
        with ThreadPoolExecutor(1) as pool, closing(database.connect()) as connection:
            connection.cursor().execute(f"""
                BEGIN; CREATE TEMPORARY TABLE kept AS TABLE {table};
                TRUNCATE {table} CASCADE; INSERT INTO {table} TABLE kept""")
            answer = pool.submit(database.value, f"SELECT {page}")
            wait_for(lambda: answer.done()
                     or database.value("SELECT count(*) FROM pg_locks WHERE NOT granted"))
            connection.cursor().execute("COMMIT")
            assert answer.result() == expected, table
