"""Every SQL example in the manual runs, and the documented queries give the right answers."""

import json
import re
import shutil

import pytest

from harness import ROOT
from manual import blocks, example

PAGES = ["README.md"] + sorted(f"docs/{page.name}" for page in ROOT.glob("docs/*.md"))

# These need servers of their own: see test_scheduling.py and test_scale_out.py.
RUN_ELSEWHERE = {
    "docs/scheduling.md": ["schedule", "status", "stop"],
    "docs/scale-out.md": ["standby", "shard", "coordinator", "attach", "gather"],
}
MUST_FAIL = """\\set ON_ERROR_STOP off
\\set LAST_ERROR_SQLSTATE 00000
{}\\set ON_ERROR_STOP on
SELECT :'LAST_ERROR_SQLSTATE' = '00000' AS succeeded \\gset
\\if :succeeded
DO $$ BEGIN RAISE 'an example that is meant to fail succeeded'; END $$;
\\endif
"""


@pytest.mark.parametrize(
    "page", [page for page in PAGES if blocks(page) and page not in RUN_ELSEWHERE]
)
def test_examples_run(page, demo, new_database, tmp_path):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    script = ""
    for tag, text in blocks(page):
        if tag == "empty":
            script += f"\\connect {new_database().name}\n"
        script += MUST_FAIL.format(text) if tag == "error" else text
    demo.psql(script, cwd=tmp_path)


@pytest.mark.parametrize("page", RUN_ELSEWHERE)
def test_no_example_is_left_unrun(page):
    assert [tag for tag, _ in blocks(page)] == RUN_ELSEWHERE[page]


@pytest.mark.parametrize("page", PAGES)
def test_links_lead_to_files(page):
    path = ROOT / page
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", path.read_text(encoding="utf-8"))
    assert [target for target in targets if not (path.parent / target).exists()] == []


def test_readme_example_has_the_routes_that_its_comments_promise(new_database):
    database = new_database()
    database.psql(example("README.md", "empty"))
    routes = database.query("SELECT order_keys FROM papecp_routes('orders_today', 60)")
    assert sorted(sorted(keys) for (keys,) in routes) == [["1", "2"], ["3"], ["4"]]


def test_replanning_keeps_loaded_trucks_and_counts_the_day_once(demo):
    first = demo.value("SELECT papecp_plan('orders_today', 60, label => 'sao-paulo')")
    demo.psql(example("docs/plans.md", "replan"))

    keys = "SELECT order_keys FROM papecp_plan_routes WHERE "
    for route in (1, 2):
        loaded = demo.value(keys + "plan_id = %s AND route_id = %s", (first, route))
        assert set(loaded) <= set(demo.value(keys + "route_key = %s", (f"dock {route}",)))
    assert demo.query("SELECT plan_id, orders, unassigned FROM papecp_freight_by_day") == [
        (first + 1, demo.value("SELECT count(*) FROM orders_today"), 0)
    ]


def test_saving_is_the_audit_less_the_plan(demo):
    demo.psql(example("docs/plans.md", "yesterday"))
    [(paid, possible, saving, _, left_out)] = demo.query(example("docs/plans.md", "saving"))
    assert possible == demo.value("SELECT sum(freight_share) FROM papecp_solve('orders_today')")
    assert saving == paid - possible > 0
    assert left_out == 0


def test_angles_are_compared(demo):
    rows = demo.query(example("docs/plans.md", "angles"))
    assert [row[0] for row in rows] == [45, 60, 90]
    assert rows[0][2] > rows[2][2]


def test_geojson_has_a_closed_tour_for_each_route(demo, tmp_path):
    demo.query("SELECT papecp_plan('orders_today', method => 'cw_par', label => 'sao-paulo')")
    demo.psql(example("docs/map.md", "qgis") + example("docs/map.md", "geojson"), cwd=tmp_path)
    features = json.loads((tmp_path / "routes.geojson").read_text())["features"]
    assert len(features) == demo.value("SELECT routes FROM papecp_plans")
    for feature in features:
        tour = feature["geometry"]["coordinates"]
        assert tour[0] == tour[-1] == [-46.625, -23.522]
        assert len(tour) == feature["properties"]["stops"] + 2
