"""The map as a browser shows it."""

import itertools
import math
import re

import pytest

from browser import Browser
from harness import run

PLAN = "SELECT papecp_plan('orders_today', method => 'cw_par', label => %s)"
SHOWN_STOPS = "[...e.querySelectorAll('td.n:first-child')].filter(c => c.offsetParent).length"


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    chromium = Browser(tmp_path_factory.mktemp("profile"))
    yield chromium
    chromium.close()


@pytest.fixture
def show(browser, tmp_path):
    """Plans orders_today and opens the map. No page may raise an error or fetch anything."""
    page = tmp_path / "map.html"

    def open_map(database, label="day", fragment="", **size):
        plan = database.value(PLAN, (label,))
        page.write_text(database.value("SELECT papecp_map(%s)", (plan,)), encoding="ascii")
        browser.open(page.as_uri() + fragment, **size)

    yield open_map
    assert [event["request"]["url"] for event in browser.seen("Network.requestWillBeSent")] \
        == [page.as_uri()]
    assert browser.seen("Runtime.exceptionThrown") + browser.seen("Log.entryAdded") == []


def screen_points(browser, selector):
    """The corners of a path, in pixels."""
    return browser.each(selector, """e.getAttribute('d').slice(1).split('L').map(p => {
        const q = new DOMPoint(...p.split(' ')).matrixTransform(e.getScreenCTM());
        return [q.x, q.y]; })""")


def km_per_pixel(browser):
    [label] = browser.each(".scale text", "e.textContent")
    [width] = browser.each(".scale path", "e.getBoundingClientRect().width")
    return float(label.removesuffix(" km")) / width


def printed_text(browser, folder):
    (folder / "map.pdf").write_bytes(browser.print_to_pdf())
    return run("pdftotext", "-layout", folder / "map.pdf", "-").stdout


def test_stops_are_drawn_where_the_scale_bar_and_north_say(demo, browser, show):
    show(demo)
    stops = demo.query("""SELECT DISTINCT stop_seq, distance, radians(azimuth)
                          FROM papecp_plan_orders WHERE route_id = 1 ORDER BY stop_seq""")
    for _zoom in range(2):
        [(_, (depot_x, depot_y), _)] = screen_points(browser, '[data-route="1"] .legs')
        [points] = screen_points(browser, '[data-route="1"] .tour')
        scale = km_per_pixel(browser)
        for (x, y), (_, km, azimuth) in zip(points, stops, strict=True):
            assert ((x - depot_x) * scale, (depot_y - y) * scale) \
                == pytest.approx((km * math.sin(azimuth), km * math.cos(azimuth)), abs=0.02)
        browser.click(browser.middle('[title="Zoom in"]'))
        assert km_per_pixel(browser) == pytest.approx(scale / 2, rel=0.001)


def test_wedges_hold_their_stops(demo, browser, show):
    show(demo)
    inside = browser.each(".route", """
        e.querySelector('.tour').getAttribute('d').slice(1).split('L').every(p => {
            const point = e.ownerSVGElement.createSVGPoint(), wedge = e.querySelector('.wedge');
            [point.x, point.y] = p.split(' ');
            return wedge.isPointInFill(point) || wedge.isPointInStroke(point); })""")
    assert inside == [True] * demo.value("SELECT routes FROM papecp_plans")


def test_route_numbers_do_not_cover_each_other(demo, browser, show):
    show(demo)
    boxes = browser.each(".flag rect", "e.getBoundingClientRect().toJSON()")
    assert len(boxes) == demo.value("SELECT routes FROM papecp_plans")
    for one, other in itertools.combinations(boxes, 2):
        assert abs(one["x"] - other["x"]) >= one["width"] \
            or abs(one["y"] - other["y"]) >= one["height"]


def test_choosing_a_route_highlights_it_and_lists_its_stops(demo, browser, show):
    show(demo)
    stops = demo.value("SELECT stops FROM papecp_plan_routes WHERE route_id = 3")
    assert sum(browser.each(".details", SHOWN_STOPS)) == 0

    browser.click(browser.middle('tbody[data-route="3"] button'))
    assert browser.each(".route.chosen, tbody.chosen", "e.dataset.route") == ["3", "3"]
    assert sum(browser.each(".details", SHOWN_STOPS)) == stops
    assert sorted(browser.each(".numbers text", "+e.textContent")) == list(range(1, stops + 1))
    assert len(set(browser.each(".route", "getComputedStyle(e).stroke"))) == 2

    browser.call("Input.dispatchKeyEvent", type="keyDown", key="Escape")
    assert browser.each(".chosen", "1") == []

    # The route that was chosen last is still on top.
    browser.click(screen_points(browser, '[data-route="3"] .tour')[0][0])
    assert browser.each(".route.chosen, tbody.chosen", "e.dataset.route") == ["3", "3"]


def test_dragging_pans_and_keeps_the_choice(demo, browser, show):
    show(demo, fragment="#route-2")
    x, y = browser.middle(".depot")
    browser.drag((100, 200), (160, 230))
    assert browser.middle(".depot") == pytest.approx((x + 60, y + 30), abs=0.5)
    assert browser.each(".route.chosen, tbody.chosen", "e.dataset.route") == ["2", "2"]
    browser.click(browser.middle('[title="Show everything"]'))
    assert browser.middle(".depot") == pytest.approx((x, y), abs=0.5)


def test_unassigned_orders_are_listed_and_do_not_shrink_the_map(demo, browser, show):
    demo.query("""
        INSERT INTO customers VALUES (901, 'swapped', '', ST_Point(-23.5, -46.6, 4326)),
                                     (902, 'nowhere', '', NULL),
                                     (903, 'impossible', '', ST_Point(500, 500, 4326));
        INSERT INTO orders_today
        VALUES (901, 901, '', 'C1', 1, 1), (902, 902, '', 'C1', 1, 1), (903, 903, '', 'C1', 1, 1),
               (904, 5, '', 'C1', 1e9, 1), (905, 6, '', 'C1', 'NaN', 1);
    """)
    show(demo)
    assert browser.each(".left-out td:last-child", "e.textContent.trim()") \
        == ["invalid_location", "invalid_quantity", "no_location", "over_capacity", "too_far"]
    assert sorted(browser.each(".unassigned title", "e.textContent")) \
        == ["Order 904: over_capacity", "Order 905: invalid_quantity"]
    assert km_per_pixel(browser) < 0.1


def test_users_text_stays_text(database, browser, show):
    text = """</title></svg><b id="x">%s & 'São' €𝄞 &amp; <script>document.body.remove()</script>"""
    database.query("""
        INSERT INTO papecp_depots VALUES (%(text)s, 'POINT(0 0)');
        INSERT INTO papecp_vehicles (vehicle, capacity) VALUES (%(text)s, 10);
        INSERT INTO papecp_categories VALUES (%(text)s);
        CREATE TABLE orders_today AS
        SELECT %(text)s || n AS order_id, %(text)s || n AS customer_id, %(text)s AS category,
               CASE n WHEN 1 THEN %(text)s END AS locked_route, n AS quantity,
               ST_Point(n, 40) AS geom
        FROM unnest('{1,11}'::int[]) AS n;
    """, {"text": text})
    show(database, label=text)
    assert browser.each("#x", "1") == []
    assert browser.each("script", "1") == [1]
    for selector in ("title", "h1", "figcaption b", ".summary td:nth-child(-n+3)",
                     ".details td td:is(:nth-child(2), :nth-child(3))", ".details p",
                     ".left-out td:nth-child(-n+3)", ".unassigned title"):
        shown = browser.each(f"head > {selector}" if selector == "title" else selector,
                             "e.textContent")
        assert shown and all(text in words for words in shown), selector
    assert text in browser.each("svg", "e.ariaLabel")[0]


def test_accents_survive_a_latin1_database(new_database, browser, show):
    database = new_database("TEMPLATE template0 ENCODING 'LATIN1' LOCALE 'C'")
    database.query("""
        CREATE EXTENSION papecp CASCADE;
        INSERT INTO papecp_depots VALUES ('Belém', 'POINT(0 0)');
        INSERT INTO papecp_vehicles (vehicle, capacity) VALUES ('caminhão', 10);
        CREATE TABLE orders_today AS SELECT 1 AS id, 1 AS quantity, ST_Point(30, 40) AS geom;
    """)
    show(database, label="terça")
    assert browser.each("h1, figcaption b", "e.textContent") == ["terça", "Belém"]


def test_each_depot_has_its_own_drawing(demo, browser, show):
    demo.query("""
        INSERT INTO papecp_depots
        VALUES ('abc', ST_Transform(ST_Point(-46.53, -23.66, 4326), 31983));
        ALTER TABLE orders_today ADD depot_id text DEFAULT 'sao-paulo';
        UPDATE orders_today SET depot_id = 'abc' WHERE customer_id > 90;
    """)
    show(demo)
    assert browser.each("figure", "[e.querySelector('b').textContent, "
                                  "e.querySelectorAll('.route').length]") \
        == [list(row) for row in demo.query(
            "SELECT depot_id, count(*) FROM papecp_plan_routes GROUP BY 1 ORDER BY 1")]


def test_four_thousand_orders_fit_the_window_in_fine_lines(demo, browser, show):
    demo.query("""
        DROP TABLE orders_today;
        CREATE TABLE orders_today AS
        SELECT n AS id, 150 AS quantity, 0.1 AS volume,
               ST_Project(geom::geography, 500 * sqrt(n), n) AS geom
        FROM papecp_depots, generate_series(1, 4000) AS n;
    """)
    show(demo)
    points = [point for tour in screen_points(browser, ".tour") for point in tour]
    [frame] = browser.each("svg", "e.getBoundingClientRect().toJSON()")
    assert len(points) == 4000
    assert all(0 < x < frame["right"] and frame["top"] < y < 900 for x, y in points)
    assert max(browser.each(".stops", "parseFloat(getComputedStyle(e).strokeWidth)")) < 4

    overview = km_per_pixel(browser)
    browser.click(browser.middle('tbody[data-route="2"] button'))
    assert km_per_pixel(browser) < overview
    [points] = screen_points(browser, ".chosen .tour")
    assert all(0 < x < frame["right"] and frame["top"] < y < 900 for x, y in points)


def test_a_phone_needs_no_sideways_scrolling(demo, browser, show):
    show(demo, width=400, height=800)
    assert browser.evaluate("document.documentElement.scrollWidth") <= 400


def test_printing_gives_every_route_or_the_chosen_routes_stops(demo, browser, show, tmp_path):
    show(demo)
    [(routes, freight)] = demo.query("SELECT routes, freight FROM papecp_plans")
    text = printed_text(browser, tmp_path)
    assert f"{freight:,.2f}" in text.split("\f")[0] and "10 km" in text.split("\f")[0]
    row = r"^\s*(\d+) +(?:vuc|toco|truck) "
    assert re.findall(row, text, re.MULTILINE) == [str(route + 1) for route in range(routes)]

    browser.click(browser.middle('tbody[data-route="2"] button'))
    text = printed_text(browser, tmp_path)
    assert re.findall(row, text, re.MULTILINE) == ["2"]
    assert sorted(re.findall(r"(\d+) \(C\d\)", text)) \
        == sorted(demo.value("SELECT order_keys FROM papecp_plan_routes WHERE route_id = 2"))
