"""The recipe of docs/roads.md, from an OpenStreetMap file or an OSRM answer to a plan."""

import json
import re
from http.server import BaseHTTPRequestHandler, HTTPServer
from pathlib import Path
from threading import Thread

import pytest
from psycopg2 import errors

from harness import ROOT, run
from manual import example

PAGE = "docs/roads.md"
KM = 111.0  # in a degree at the equator, north or east, to within half a percent

CUSTOMERS = {
    "shop": (0.015, -0.001),       # behind the middle of a block
    "neighbour": (0.0151, -0.001),
    "first": (0.005, 0.01),        # these three are on the one-way street
    "upstairs": (0.005, 0.01),
    "second": (0.015, 0.01),
    "yard": (0.005, -0.001),
    "edge": (0.022, 0),
    "roadside": (0.003, 0.02),     # by the motorway
    "island": (0.11, 0),
    "farm": (0, -0.5),
}
AS_VERSION_3 = """
    ALTER TABLE ways RENAME gid TO id;
    ALTER TABLE ways RENAME the_geom TO geom;
    ALTER TABLE ways_vertices_pgr RENAME the_geom TO geom;
"""


@pytest.fixture
def town(database):
    database.query("""
        INSERT INTO papecp_depots VALUES ('depot', ST_Point(0, 0, 4326), '06:00');
        INSERT INTO papecp_vehicles (vehicle, capacity, speed) VALUES ('van', 1, 25);
        CREATE TABLE customers AS
        SELECT key AS customer_id,
               ST_Point((value -> 0)::float8, (value -> 1)::float8, 4326) AS geom
        FROM jsonb_each(%s);
        CREATE TABLE orders_today AS
        SELECT customer_id AS order_id, customer_id, 1 AS quantity FROM customers;
    """, (json.dumps(CUSTOMERS),))
    return database


@pytest.fixture(params=["SELECT", AS_VERSION_3], ids=["osm2pgrouting 2", "osm2pgrouting 3"])
def measured(request, town, tmp_path):
    """The town, after the manual's steps up to the plan, with their "warnings"."""
    run("osmconvert", Path(__file__).with_name("town.osm"), f"-o={tmp_path}/city.osm.pbf")
    run("sh", "-ec", example(PAGE, "import", "sh"), cwd=tmp_path, env=town.environment)
    town.query(request.param)
    town.psql(example(PAGE, "prepare"), cwd=ROOT)
    town.warnings = town.psql(example(PAGE, "measure")).stderr
    return town


def legs(database):
    """Kilometres and minutes, or None for a blocked leg."""
    return {(origin, destination): None if blocked else (km, duration.total_seconds() / 60)
            for origin, destination, duration, km, blocked in database.query("TABLE road_times")}


def leg(*stretches):
    """Each stretch is so many degrees at a speed."""
    return pytest.approx((sum(KM * degrees for degrees, _ in stretches),
                          sum(60 * KM * degrees / km_h for degrees, km_h in stretches)), rel=0.005)


def test_legs_go_from_door_to_door_at_the_vans_speeds(measured):
    found = legs(measured)
    assert len(found) == len(CUSTOMERS) * (len(CUSTOMERS) + 1)
    assert found["depot", "shop"] == found["shop", "depot"] == leg((0.015, 18), (0.001, 15))
    assert found["shop", "neighbour"] == leg((0.0001, 15))
    assert found["first", "upstairs"] == found["upstairs", "first"] == (0, 0)

    # The footway is of no use, the speed limit is below the van's, and the way back is longer.
    assert found["depot", "first"] == leg((0.01, 10), (0.005, 18))
    assert found["first", "second"] == leg((0.01, 18))
    assert found["second", "first"] == leg((0.01, 18), (0.01, 40), (0.02, 80), (0.01, 10))

    # Each of these is nearest to a road on which no van could stop and go on.
    assert found["depot", "yard"] == leg((0.005, 18), (0.001, 15))
    assert found["edge", "depot"] == leg((0.002, 15), (0.02, 18))
    assert found["roadside", "first"] == leg((0.003, 15), (0.01, 10), (0.005, 18))

    measured.query("DELETE FROM road_speeds WHERE highway = 'motorway';"
                   "CALL roads_prepare(); CALL roads_measure()")
    assert legs(measured)["second", "first"] == leg((0.03, 18), (0.01, 40), (0.01, 10))


def test_the_farm_and_the_island_are_named(measured):
    assert re.findall("off the road map: (.*)", measured.warnings) == ["farm (55.3 km)"]
    assert re.findall("no road to most other places: (.*)", measured.warnings) == ["island"]
    assert all((value is None) == ("island" in pair) for pair, value in legs(measured).items())


def test_the_plan_leaves_the_island_out_and_drives_all_the_way_to_the_farm(measured):
    measured.psql(example(PAGE, "plan"))
    assert measured.query("SELECT order_key, unassigned FROM papecp_plan_orders"
                          " WHERE route_id IS NULL") == [("island", "unreachable")]
    assert measured.value("SELECT route_length FROM papecp_plan_orders WHERE order_key = 'farm'") \
        == pytest.approx(2 * 0.5 * KM, rel=0.005)


@pytest.fixture
def chosen(town):
    town.psql("""
        \\i examples/road_times.sql
        CREATE VIEW places (key, geom) AS
        SELECT customer_id, ST_Transform(geom, 3857) FROM customers
        WHERE customer_id IN ('island', 'shop')
        UNION ALL VALUES ('depot', ST_Point(0, 0, 4326)), ('lost', NULL);
        CALL roads_choose('places');
    """, cwd=ROOT)
    return town


# In the form of OSRM's table service, for the depot, the island and the shop.
SNAPPED = [{"location": location} for location in ([0, 0], [0.11, 0], [0.015, 0])]
ANSWER = {"code": "Ok", "sources": SNAPPED, "destinations": SNAPPED,
          "durations": [[0, None, 100], [None, 0, None], [200, None, 0]],
          "distances": [[0, None, 1670], [None, 0, None], [2500, None, 0]]}


def test_an_osrm_table_is_asked_for_and_loaded(chosen, tmp_path):
    asked = []

    class Osrm(BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append(self.path)
            self.send_response(200)
            self.end_headers()
            self.wfile.write(json.dumps(ANSWER).encode())

    with HTTPServer(("127.0.0.1", 0), Osrm) as server:
        Thread(target=server.handle_request, daemon=True).start()
        address = {"OSRM": f"http://127.0.0.1:{server.server_port}", "no_proxy": "127.0.0.1"}
        told = run("sh", "-ec", example(PAGE, "osrm", "sh"), cwd=tmp_path,
                   env=chosen.environment | address).stderr

    assert asked == ["/table/v1/driving/0.000000,0.000000;0.110000,0.000000;0.015000,-0.001000"
                     "?annotations=duration,distance"]
    assert "no road to most other places: island" in told
    found, to_the_door = legs(chosen), 0.001 * KM
    for pair, km, minutes in ((("depot", "shop"), 1.67, 2), (("shop", "depot"), 2.5, 4)):
        assert found.pop(pair) == pytest.approx((km + to_the_door, minutes + 4 * to_the_door),
                                                rel=0.005)
    assert list(found.values()) == [None] * 4


@pytest.mark.parametrize("answer, message", [
    ({"code": "TooBig", "message": "Too many table coordinates"}, "Too many table coordinates"),
    (ANSWER | {"sources": SNAPPED[:2]}, "for the 3 chosen places"),
    (ANSWER | {"durations": [[0, 1], [1, 0], [1, 1]]}, "for the 3 chosen places"),
    ({key: ANSWER[key] for key in ANSWER if key != "distances"}, "for the 3 chosen places"),
])
def test_an_answer_to_another_question_is_refused(chosen, answer, message):
    with pytest.raises(errors.InvalidParameterValue, match=message):
        chosen.query("CALL roads_load_osrm(%s)", (json.dumps(answer),))


def test_measuring_before_preparing_is_refused(chosen):
    with pytest.raises(errors.NoDataFound, match="roads_prepare"):
        chosen.query("CALL roads_measure()")
