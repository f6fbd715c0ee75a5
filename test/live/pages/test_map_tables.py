"""The map's totals and tables, its search and its filters."""

import re

import pytest

from days import (HOSTILE, SECOND_DEPOT, plan_a_night_round, plan_hostile_text,
                  put_on_the_clock)


def shown_routes(browser):
    """The routes in the table, which must be those in the drawings."""
    listed = [int(text) for text in browser.texts(".summary button")]
    drawn = browser.each(".route", "e.checkVisibility() && !e.closest('.filtered') "
                                   "? +e.dataset.route : 0")
    assert sorted(filter(None, drawn)) == listed
    return listed


def routes_where(database, condition):
    return [route for (route,) in database.query(f"""
        SELECT DISTINCT route_id FROM papecp_plan_orders JOIN customers USING (customer_id)
        WHERE {condition} ORDER BY route_id""")]


def test_search_finds_customers_orders_and_routes(demo, browser, show):
    show(demo)
    browser.type("[name=words]", "MAIRIPORA merc")
    assert shown_routes(browser) == routes_where(demo, "name LIKE 'Merc% Mairiporã%'") != []
    assert all("Mairiporã" in name for name in browser.texts(".who"))
    assert browser.each(".finds", "e.getAttribute('d').split('M').length - 1") \
        == [len(browser.texts(".stop"))]

    browser.type("[name=words]", "31")
    assert shown_routes(browser) == routes_where(demo, "31 IN (order_id, customer_id, route_id)")

    browser.type("[name=words]", "300")
    browser.press("Enter")
    assert browser.each("tbody.chosen", "+e.dataset.route") == routes_where(demo, "order_id = 300")

    browser.type("[name=words]", "route 7")
    assert shown_routes(browser) == [7]

    for nothing in ("no such shop", "***"):
        browser.type("[name=words]", nothing)
        assert shown_routes(browser) == []
        assert browser.texts("[role=status] span") == ["Nothing matches."]

    browser.click(browser.middle("[type=reset]"))
    assert shown_routes(browser) == routes_where(demo, "true")


def test_depots_have_subtotals_and_filters_combine(demo, browser, show):
    demo.query(SECOND_DEPOT)
    show(demo)
    assert browser.texts(".depots [data-depot]") == [
        f"{depot} {routes} {orders} {stops} {quantity:,} {length:,.0f} km {freight:,.2f}"
        for depot, routes, orders, stops, quantity, length, freight in demo.query("""
            SELECT depot_id, count(*), sum(orders), sum(stops), sum(quantity), sum(route_length),
                   sum(freight)
            FROM papecp_plan_routes GROUP BY depot_id ORDER BY depot_id""")]

    browser.click(browser.middle('.depots [data-depot="abc"]'))
    assert shown_routes(browser) == routes_where(demo, "depot_id = 'abc'")
    assert browser.texts("figcaption b") == ["abc"]

    browser.pick("[name=vehicle]", "vuc")
    vans = routes_where(demo, "depot_id = 'abc' AND vehicle = 'vuc'")
    assert shown_routes(browser) == vans != []
    assert browser.texts(".shown") == [f"{len(vans)} of {len(routes_where(demo, 'true'))} routes"]


def test_volume_is_shown_where_it_fills_the_truck(demo, browser, show):
    show(demo)
    bulky = demo.query("""
        SELECT route_id, 'vol. ' || trim_scale(r.volume)
        FROM papecp_plan_routes r JOIN papecp_vehicles v USING (vehicle)
        WHERE r.volume / v.volume > r.quantity / v.capacity ORDER BY route_id""")
    shown = browser.each(".volume", "[+e.closest('[data-route]').dataset.route, e.textContent]")
    assert shown == [list(row) for row in bulky] != []


def test_spot_orders_are_apart_from_the_unassigned(database, browser, show):
    database.query("""
        INSERT INTO papecp_depots VALUES ('main', 'POINT(0 0)');
        INSERT INTO papecp_vehicles (vehicle, capacity) VALUES ('van', 10);
        CREATE TABLE orders_today (id int, quantity int, parcel numeric, geom geometry);
        INSERT INTO orders_today VALUES (1, 5, NULL, 'POINT(0 200)'), (2, 1, 45.5, 'POINT(900 0)'),
                                        (3, 11, NULL, 'POINT(0 100)');
        SELECT papecp_plan('orders_today', options => '{"columns": {"spot_freight": "parcel"}}');
    """)
    show(database, currency="EUR")
    totals = browser.texts("dl div")
    assert totals[0].startswith("FREIGHT € 245.50")
    assert totals[3:] == ["ORDERS 1 at 1 stop", "SPOT 1 € 45.50", "UNASSIGNED 1 see why"]
    assert browser.texts(".spot-orders [data-order]") == ["2 1 45.50"]
    assert browser.each(".spot, .unassigned", "[e.classList[0], e.dataset.order]") \
        == [["spot", "2"], ["unassigned", "3"]]


def test_a_distant_parcel_is_listed_and_not_drawn(database, browser, show):
    database.query("""
        INSERT INTO papecp_depots VALUES ('main', 'POINT(0 0)');
        INSERT INTO papecp_vehicles (vehicle, capacity) VALUES ('van', 10);
        CREATE TABLE orders_today (id int, quantity int, parcel numeric, geom geometry);
        INSERT INTO orders_today VALUES (1, 5, NULL, 'POINT(0 20)'), (2, 1, 45, 'POINT(900 0)');
        SELECT papecp_plan('orders_today', options => '{"columns": {"spot_freight": "parcel"}}');
    """)
    show(database)
    assert browser.texts(".spot-orders [data-order]") == ["2 1 45.00"]
    assert browser.texts(".spot") == []


def test_timeline_shows_driving_waiting_and_unloading_to_scale(database, browser, show):
    plan_a_night_round(database)
    show(database, fragment="#route-1")
    assert browser.texts(".hours span") == ["22:00–05:10+1d"]
    assert browser.texts(".time") \
        == ["03:00+1d by 03:00+1d", "05:00+1d 05:00+1d–06:00+1d waits 50 min"]
    assert browser.texts(".axis span") == [f"{hour % 24}h" for hour in range(22, 31)]

    start, second = (browser.middle(f".axis span:nth-child({n})")[0] for n in (1, 2))
    hours = browser.each(".hours path:not(.grid)", f"""[e.getBoundingClientRect()].flatMap(
        box => [box.left, box.right]).map(x => 22 + (x - {start}) / {second - start})""")
    assert hours == [pytest.approx(pair, abs=0.05)
                     for pair in ([22, 29 + 1 / 6], [28 + 1 / 6, 29], [27, 29 + 1 / 6])]
    assert browser.each(".legs", "e.getAttribute('d').endsWith('L0 0')") == [True]


@pytest.mark.parametrize("width", [1440, 390])
def test_an_address_opens_a_route_with_its_row_in_sight(demo, browser, show, width):
    show(demo, fragment="#route-12", width=width)
    x, y = browser.middle("tbody.chosen button")
    assert browser.evaluate(f"document.elementFromPoint({x}, {y}).textContent") == "12"


def test_portuguese_has_its_own_words_numbers_and_dates(database, browser, show):
    database.query("""
        INSERT INTO papecp_depots VALUES ('main', ST_Point(-46.6, -23.5, 4326));
        INSERT INTO papecp_vehicles (vehicle, capacity, fixed_cost, cost_per_km)
        VALUES ('toco', 6000, 1234567.891, 0);
        CREATE TABLE orders_today AS
        SELECT 1 AS id, 5688.5 AS quantity, -46.6 AS lon, -23.49 AS lat;
        SELECT papecp_plan('orders_today', 22.5, options => '{"plan_date": "2027-03-04"}');
    """)
    show(database, language="pt-BR", currency="BRL")
    assert browser.evaluate("document.documentElement.lang") == "pt-BR"
    assert browser.texts("header p") \
        == ["Plano 1 de 04/03/2027 · ângulo máximo 22,5° · método auto"]
    assert browser.texts("dl div")[0].startswith("FRETE R$ 1.234.567,89")
    assert browser.texts(".summary") == ["1 toco 1 1 5.688,5 1,1 km 1.234.567,89"]
    assert browser.texts(".scale text") == ["0,2 km"]


@pytest.mark.parametrize("language", ["en", "pt-BR"])
def test_a_phone_needs_no_sideways_scrolling(demo, browser, show, language):
    demo.query(SECOND_DEPOT)
    put_on_the_clock(demo)
    demo.query("SELECT papecp_plan('orders_today', options => '{\"effort\": 0.01}')")
    show(demo, width=390, fragment="#route-1", language=language, currency="R$")
    assert browser.each("html, aside", "e.scrollWidth") == [390, 390]


def test_printing_gives_every_route_or_the_chosen_routes_stops(demo, browser, show):
    show(demo)
    [(routes, freight)] = demo.query("SELECT routes, freight FROM papecp_plans")
    pages = browser.printed_pages()
    assert f"{freight:,.2f}" in pages[0] and "10 km" in pages[0]
    row = re.compile(r"^\s*(\d+) +(?:vuc|toco|truck) ", re.MULTILINE)
    assert row.findall("".join(pages)) == [str(route + 1) for route in range(routes)]

    browser.click(browser.middle('tbody[data-route="2"] button'))
    text = "".join(browser.printed_pages())
    assert row.findall(text) == ["2"]
    assert sorted(re.findall(r"(\d+) \(C\d\)", text)) \
        == sorted(demo.value("SELECT order_keys FROM papecp_plan_routes WHERE route_id = 2"))


def test_users_text_stays_text(database, browser, show):
    plan_hostile_text(database)
    show(database, customers="shops", background="shops", currency="<i>")
    assert browser.each("#x, dd i, th i", "1") == []
    assert browser.each("script", "1") == [1]
    for selector in ("head > title", "h1", "figcaption b", ".summary .label", ".summary td", "abbr",
                     ".who", ".address", ".phone", ".note", ".order", ".legend", ".details p",
                     ".left-out td", ".unassigned title", ".stack title", ".place", ".depots td",
                     "[name=depot] option", "[name=vehicle] option"):
        assert any(HOSTILE in text for text in browser.each(selector, "e.textContent")), selector
    assert any(HOSTILE in label for label in browser.each("figure svg", "e.ariaLabel"))

    browser.pick("[name=depot]", HOSTILE)
    assert browser.texts("figcaption b") == [HOSTILE]


def test_accents_survive_a_latin1_database(new_database, browser, show):
    database = new_database("TEMPLATE template0 ENCODING 'LATIN1' LOCALE 'C'")
    database.query("""
        CREATE EXTENSION papecp CASCADE;
        INSERT INTO papecp_depots VALUES ('Belém', 'POINT(0 0)');
        INSERT INTO papecp_vehicles (vehicle, capacity) VALUES ('caminhão', 10);
        CREATE TABLE orders_today AS SELECT 1 AS id, 1 AS quantity, ST_Point(300, 400) AS geom;
        SELECT papecp_plan('orders_today', label => 'terça');
    """)
    show(database, language="pt-BR", currency="EUR")
    assert browser.texts("h1, figcaption") == ["terça", "Depósito Belém"]
    assert browser.texts("dd")[0].startswith("€ 500,00")


def test_without_script_the_drawing_and_the_tables_still_show(demo, browser, show):
    page = show(demo)
    browser.call("Page.setDocumentContent", html=re.sub(r"(?s)<script>.*</script>", "", page),
                 frameId=browser.call("Page.getFrameTree")["frameTree"]["frame"]["id"])
    routes = routes_where(demo, "true")
    assert shown_routes(browser) == sorted(map(int, browser.texts(".flag"))) == routes
    assert browser.texts("form, nav") == []
