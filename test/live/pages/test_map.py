"""The map's drawing, as a browser shows it."""

import itertools
import math

import pytest

from days import CITY, DISTRICTS, SECOND_DEPOT


def screen_points(browser, selector):
    """The corners of a path, in pixels."""
    return browser.each(selector, """e.getAttribute('d').slice(1).split('L').map(p => {
        const q = new DOMPoint(...p.split(' ')).matrixTransform(e.getScreenCTM());
        return [q.x, q.y]; })""")


def km_per_pixel(browser):
    [label] = browser.each(".scale text", "e.textContent")
    [width] = browser.each(".scale path", "e.getBoundingClientRect().width")
    return float(label.removesuffix(" km")) / width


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
        browser.click(browser.middle('.zoom-in'))
        assert km_per_pixel(browser) == pytest.approx(scale / 2, rel=0.001)


def test_wedges_hold_their_stops(demo, browser, show):
    show(demo)
    inside = browser.each(".route", """
        e.querySelector('.tour').getAttribute('d').slice(1).split('L').every(p => {
            const point = e.ownerSVGElement.createSVGPoint(), wedge = e.querySelector('.wedge');
            [point.x, point.y] = p.split(' ');
            return wedge.isPointInFill(point) || wedge.isPointInStroke(point); })""")
    assert inside == [True] * demo.value("SELECT routes FROM papecp_plans")


@pytest.mark.parametrize("width", [1440, 390])
def test_route_numbers_are_legible_and_do_not_cover_each_other(demo, browser, show, width):
    show(demo, width=width)
    boxes = browser.each(".flag rect", "e.getBoundingClientRect().toJSON()")
    assert len(boxes) == demo.value("SELECT routes FROM papecp_plans")
    assert min(box["height"] for box in boxes) > 15
    for one, other in itertools.combinations(boxes, 2):
        assert abs(one["x"] - other["x"]) >= one["width"] \
            or abs(one["y"] - other["y"]) >= one["height"]


def test_dragging_pans_and_keeps_the_choice(demo, browser, show):
    show(demo, fragment="#route-2")
    x, y = browser.middle(".depot")
    browser.drag((100, 200), (160, 230))
    assert browser.middle(".depot") == pytest.approx((x + 60, y + 30), abs=0.5)
    assert browser.each(".route.chosen, tbody.chosen", "e.dataset.route") == ["2", "2"]
    browser.click(browser.middle('.fit'))
    assert browser.middle(".depot") == pytest.approx((x, y), abs=0.5)


def test_two_fingers_zoom(demo, browser, show):
    show(demo, width=390)
    before, (x, y) = km_per_pixel(browser), browser.middle(".depot")
    for kind, spread in (("Start", 30), ("Move", 60), ("Move", 90), ("End", None)):
        fingers = [dict(x=x + side * spread, y=y, id=side + 1) for side in (-1, 1) if spread]
        browser.call("Input.dispatchTouchEvent", type=f"touch{kind}", touchPoints=fingers)
    browser.settle()
    assert km_per_pixel(browser) == pytest.approx(before / 3, rel=0.01)


def test_choosing_a_route_highlights_it_and_numbers_every_stop(demo, browser, show):
    show(demo)
    stops = demo.value("SELECT stops FROM papecp_plan_routes WHERE route_id = 3")
    assert browser.texts(".stop") == []

    browser.click(browser.middle('tbody[data-route="3"] button'))
    assert browser.each(".route.chosen, tbody.chosen", "e.dataset.route") == ["3", "3"]
    assert len(browser.texts(".stop")) == stops
    ranges = [part.split("–") for label in browser.texts(".numbers .marker > text")
              for part in label.split(", ")]
    assert sorted(n for ends in ranges for n in range(int(ends[0]), int(ends[-1]) + 1)) \
        == list(range(1, stops + 1))
    assert len(set(browser.each(".route", "getComputedStyle(e).stroke"))) == 2

    browser.press("Escape")
    assert browser.each(".chosen", "1") == []
    browser.click(browser.middle('.flag [data-route="3"]'))
    assert browser.each(".route.chosen, tbody.chosen", "e.dataset.route") == ["3", "3"]


def test_stops_at_one_point_are_one_marker_with_their_count(database, browser, show):
    database.query("""
        INSERT INTO papecp_depots VALUES ('main', 'POINT(0 0)');
        INSERT INTO papecp_vehicles (vehicle, capacity) VALUES ('van', 100);
        CREATE TABLE orders_today AS
        SELECT n AS id, n AS customer_id, 1 AS quantity,
               CASE WHEN n <= 12 THEN ST_Point(0, 400) ELSE ST_Point(100, 800) END AS geom
        FROM generate_series(1, 19) AS n;
    """)
    show(database)
    assert browser.texts(".stack text") == ["×7", "×12"]
    browser.click(browser.middle(".stack"))
    assert sorted(browser.texts(".numbers .count")) == ["×12", "×7"]
    assert len(browser.texts(".stop")) == 19


def test_a_point_on_several_routes_lists_its_stops(database, browser, show):
    database.query("""
        INSERT INTO papecp_depots VALUES ('main', 'POINT(0 0)');
        INSERT INTO papecp_vehicles (vehicle, capacity) VALUES ('van', 10);
        CREATE TABLE orders_today AS
        SELECT n AS id, n AS customer_id, 6 AS quantity, ST_Point(400 * (n / 4), 400) AS geom
        FROM generate_series(1, 4) AS n;
    """)
    show(database)
    assert browser.texts(".stack text") == ["×3"]
    browser.click(browser.middle(".stack"))
    assert sorted(browser.texts(".who")) == ["1", "2", "3"]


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
    assert browser.texts(".left-out td:last-child small") \
        == ["invalid_location", "invalid_quantity", "no_location", "over_capacity", "too_far"]
    assert browser.texts(".left-out td.n") == ["1", "NaN", "1", "1,000,000,000", "1"]
    assert browser.each(".unassigned", "e.dataset.order") == ["904", "905"]
    assert km_per_pixel(browser) < 0.1


def test_each_depot_has_its_own_drawing(demo, browser, show):
    demo.query(SECOND_DEPOT)
    show(demo)
    assert browser.each("figure", "[e.querySelector('b').textContent, "
                                  "e.querySelectorAll('.route').length]") \
        == [list(row) for row in demo.query(
            "SELECT depot_id, count(*) FROM papecp_plan_routes GROUP BY 1 ORDER BY 1")]


def test_background_lies_under_the_stops_that_it_holds(demo, browser, show):
    demo.query(DISTRICTS + """
        CREATE VIEW land AS
        SELECT 'Centro' AS "Name", ST_Transform(geom, 31983) AS shape
        FROM districts WHERE name = 'Sé'
        UNION ALL SELECT 'Recife', ST_Point(-34.9, -8.05, 4326)
        UNION ALL SELECT 'Here', geom FROM papecp_depots
        UNION ALL SELECT NULL, 'SRID=4326;LINESTRING(-47 -23.5, -46 -23.5)';
    """)
    show(demo, background="land")
    assert browser.each(".place", "e.textContent") == ["Centro", "Here"]
    assert browser.each(".place", "Math.hypot(placeOf(e).x, placeOf(e).y)")[1] == 0
    assert browser.each(".roads", "e.getTotalLength()")[0] > 1020
    inside = demo.query("""
        SELECT DISTINCT stop_seq, route_id, ST_Contains(d.geom, o.geom)
        FROM papecp_plan_orders o, districts d WHERE d.name = 'Sé' ORDER BY route_id, stop_seq""")
    drawn = dict(browser.each(".route", """[+e.dataset.route,
        stopsOf(e).map(point => one('.areas').isPointInFill(new DOMPoint(point.x, point.y)))]"""))
    assert [drawn[route][stop - 1] for stop, route, _ in inside] == [held for *_, held in inside]
    assert any(held for *_, held in inside)


def test_five_thousand_orders_fit_the_window_and_can_be_searched(demo, browser, show):
    demo.query(CITY)
    show(demo)
    points = [point for tour in screen_points(browser, ".tour") for point in tour]
    [frame] = browser.each("figure svg", "e.getBoundingClientRect().toJSON()")
    assert len(points) == 5000 and len(browser.each(".route", "1")) >= 200
    assert all(0 < x < frame["right"] and frame["top"] < y < 900 for x, y in points)
    assert max(browser.each(".stops", "parseFloat(getComputedStyle(e).strokeWidth)")) < 4
    assert browser.texts(".flag") == []

    overview = km_per_pixel(browser)
    browser.click(browser.middle('tbody[data-route="2"] button'))
    assert km_per_pixel(browser) < overview
    [points] = screen_points(browser, ".chosen .tour")
    assert all(0 < x < frame["right"] and frame["top"] < y < 900 for x, y in points)

    browser.type("[name=words]", "14321")
    route = demo.value("SELECT route_id FROM papecp_plan_orders WHERE order_id = 14321")
    assert browser.texts(".who") == ["Loja 4321 (4321)"]
    assert browser.texts(".flag") == [str(route)]
