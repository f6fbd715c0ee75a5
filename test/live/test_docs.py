"""Every SQL example in the manual runs, and the documented queries give the right answers."""

import html
import json
import re
import shutil

import pytest

from harness import ROOT
from manual import blocks, example

PAGES = ["README.md"] + sorted(str(page.relative_to(ROOT)) for page in ROOT.glob("docs/**/*.md"))

# These need servers of their own: see test_scheduling.py and test_scale_out.py.
RUN_ELSEWHERE = {
    "docs/scheduling.md": ["schedule", "status", "stop"],
    "docs/limits.md": ["standby", "shard", "coordinator", "attach", "gather"],
}
RUN_BELOW = ["docs/tutorial.md", "docs/fleets.md", "docs/roads.md"]
MUST_FAIL = """\\set ON_ERROR_STOP off
\\set LAST_ERROR_SQLSTATE 00000
{}\\set ON_ERROR_STOP on
SELECT :'LAST_ERROR_SQLSTATE' = '00000' AS succeeded \\gset
\\if :succeeded
DO $$ BEGIN RAISE 'an example that is meant to fail succeeded'; END $$;
\\endif
"""


def trimmed(text):
    return "".join(line.rstrip() + "\n" for line in text.splitlines())


@pytest.fixture
def follow(demo, new_database, tmp_path):
    """Runs a page's examples in one session, and checks the output that it shows.

    Returns the database in which the page ends.
    """
    shutil.copytree(ROOT / "examples", tmp_path / "examples")

    def follow_page(page):
        database, script = demo, ""
        for tag, text in blocks(page):
            if tag == "empty":
                database = new_database()
                script += f"\\connect {database.name}\n"
            script += MUST_FAIL.format(text) if tag == "error" else text
        printed = trimmed(demo.psql(script, cwd=tmp_path).stdout)
        for _, shown in blocks(page, "output"):
            assert shown + "(" in printed, f"{page} shows\n{shown}but psql printed\n{printed}"
            printed = printed.split(shown, 1)[1]
        return database

    return follow_page


@pytest.mark.parametrize(
    "page", [page for page in PAGES if blocks(page) and page not in [*RUN_ELSEWHERE, *RUN_BELOW]]
)
def test_examples_run(page, follow):
    follow(page)


@pytest.mark.parametrize("page", RUN_ELSEWHERE)
def test_no_example_is_left_unrun(page):
    assert [tag for tag, _ in blocks(page)] == RUN_ELSEWHERE[page]


@pytest.mark.parametrize("page", PAGES)
def test_links_lead_to_files_and_headings(page):
    path = ROOT / page
    links = re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", path.read_text("utf-8"))
    for target, anchor in links:
        file = path.parent / target if target else path
        assert file.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", file.read_text("utf-8").lower(), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", text).replace(" ", "-") for text in headings]


def test_the_tutorial_ends_with_sheets_in_hand(follow, tmp_path):
    database = follow("docs/tutorial.md")
    assert database.query("SELECT orders, unassigned FROM papecp_freight_by_day") == [(11, 0)]
    sheets, drawn, late = (html.unescape((tmp_path / f"{page}.html").read_text("utf-8"))
                           for page in ("sheets", "map", "late"))
    for (name,) in database.query("SELECT name FROM orders WHERE order_id <> 'A-111'"):
        assert name in sheets and name in drawn
    assert "Mercado Girassol" in late and "Mercado Dália" not in late


def test_loaded_trucks_stay_as_they_are_and_the_day_counts_once(follow):
    database = follow("docs/fleets.md")
    morning, loaded = (
        {key: (route, vehicle) for key, route, vehicle in database.query(
            "SELECT order_key, route_id, vehicle FROM papecp_manifest WHERE plan_id = %s", plan)}
        for plan in database.query("SELECT plan_id FROM papecp_plans ORDER BY 1"))

    for category, district, key in database.query(
            "SELECT category, district, order_id::text FROM orders_today JOIN customers"
            " USING (customer_id)"):
        assert category != "C5" or morning[key][1] == "reefer"
        assert district != "Sé" or morning[key][1] in ("reefer", "vuc")
    assert all(loaded[key] == place for key, place in morning.items() if place[0] <= 2)
    assert all(morning[key][0] == 1 for key, place in loaded.items() if place[0] == 1)
    assert database.query("SELECT orders, unassigned FROM papecp_freight_by_day") == [(313, 0)]


def test_a_short_fleet_serves_the_urgent_orders(demo):
    rows = demo.query(example("docs/fleets.md", "priority").replace("ROLLBACK;", ""))
    left = {category: orders - served for category, orders, served in rows}
    assert left["C3"] == 0 < sum(left.values())


def test_road_times_come_from_pgrouting_and_set_the_clock(follow):
    database = follow("docs/roads.md")
    assert database.value("SELECT unassigned FROM papecp_plans") == 0

    # The van does 30 km/h on these streets and 15 off them. The one-way bridge makes some ways back
    # longer.
    assert database.value("SELECT bool_and(extract(epoch FROM duration) / 3600"
                          " BETWEEN distance / 30.01 AND distance / 14.99) FROM road_times")
    assert database.value("""
        SELECT max(back.distance - there.distance) FROM road_times there
        JOIN road_times back ON (back.origin, back.destination) = (there.destination, there.origin)
        """) > 10

    legs, error, late = database.query("""
        WITH visits AS (
            SELECT *, lag(customer_key, 1, 'sao-paulo') OVER tour AS came_from,
                   lag(departure, 1, route_start) OVER tour AS left_at
            FROM papecp_plan_stops
            JOIN (SELECT DISTINCT route_id, stop_seq, customer_key FROM papecp_manifest) AS stops
                USING (route_id, stop_seq)
            WINDOW tour AS (PARTITION BY route_id ORDER BY stop_seq))
        SELECT count(duration), max(abs(extract(epoch FROM arrival - left_at - duration))),
               count(*) FILTER (WHERE service_start > c.window_end::interval)
        FROM visits JOIN customers c ON customer_id::text = customer_key
        LEFT JOIN road_times ON (origin, destination) = (came_from, customer_key)""")[0]
    assert legs > 100 and error <= 1 and late == 0


def test_geojson_has_a_closed_tour_for_each_route(demo, tmp_path):
    demo.query("SELECT papecp_plan('orders_today', method => 'cw_par', label => 'sao-paulo')")
    demo.psql(example("docs/map.md", "qgis") + example("docs/map.md", "geojson"), cwd=tmp_path)
    features = json.loads((tmp_path / "routes.geojson").read_text())["features"]
    assert len(features) == demo.value("SELECT routes FROM papecp_plans")
    for feature in features:
        tour = feature["geometry"]["coordinates"]
        assert tour[0] == tour[-1] == [-46.625, -23.522]
        assert len(tour) == feature["properties"]["stops"] + 2
