"""The driver sheets, on a screen, on a phone and on paper."""

import re
from urllib.parse import parse_qs, urlsplit

import pytest

from days import HOSTILE, plan_a_night_round, plan_hostile_text, put_on_the_clock

SHEETS = "papecp_driver_sheets"


@pytest.fixture
def timed(demo):
    """The demo's day on the clock, planned."""
    put_on_the_clock(demo)
    demo.query("SELECT papecp_plan('orders_today', options => '{\"effort\": 0.01}')")
    return demo


def test_a_sheet_has_all_that_the_driver_needs_for_each_stop(timed, browser, show):
    show(timed, SHEETS, route_id=2)
    stops = timed.query("""
        SELECT name || ' (' || customer_id || ')' AS customer, address, phone, note,
               to_char(s.service_start + '30 s', 'HH24:MI'),
               to_char(c.window_start, 'HH24:MI–') || to_char(c.window_end, 'HH24:MI'),
               string_agg(concat_ws(' ', order_key, description, to_char(quantity, 'FM9,999')), ' '
                          ORDER BY order_id),
               ST_Y(c.geom), ST_X(c.geom)
        FROM papecp_plan_orders JOIN papecp_plan_stops s USING (plan_id, route_id, stop_seq)
        JOIN customers c USING (customer_id) JOIN papecp_categories USING (category)
        WHERE route_id = 2
        GROUP BY stop_seq, s.service_start, c.customer_id, customer_id ORDER BY stop_seq""")
    names, addresses, phones, notes, times, windows, goods, *position = map(list, zip(*stops))
    assert browser.texts("h1") == ["Route 2"]
    assert browser.texts("h3") == names
    assert browser.texts(".address") == addresses
    assert browser.texts(".note") == [note for note in notes if note]
    assert browser.texts(".time b") == times
    assert browser.texts(".time b + small") == [f"window {window}" for window in windows]
    assert browser.texts("td.goods") == goods
    assert browser.each(".phone a", "e.href") == ["tel:" + re.sub(r"\D", "", p) for p in phones]
    for link, key in ((".links a:first-child", "destination"), (".links a:last-child", "ll")):
        targets = [parse_qs(urlsplit(url).query)[key][0] for url in browser.each(link, "e.href")]
        assert [tuple(map(float, target.split(","))) for target in targets] \
            == [pytest.approx(point, abs=1e-6) for point in zip(*position)]
    assert all(browser.each(".links a:first-child", "e.href.includes('&travelmode=driving&')"))
    assert browser.texts("li b") == [f"stop {n}" for n in range(len(stops), 0, -1)]


def test_sheets_hold_no_money_and_no_script(demo, browser, show):
    page = show(demo, SHEETS, currency="BRL")
    assert not re.search(r"freight|price|cost|R\$|BRL|<script", page, re.IGNORECASE)
    demo.query("""
        UPDATE papecp_plans SET freight = 1, lower_bound = 2, gap = 3, warnings = '{costs 4}';
        UPDATE papecp_plan_routes SET freight = 5;
        UPDATE papecp_plan_orders SET freight_share = 6, route_freight = 7, lower_bound = 8;
    """)
    assert show(demo, SHEETS) == page


def test_each_route_starts_a_page_and_a_short_one_needs_no_second(timed, browser, show):
    show(timed, SHEETS, language="pt-BR")
    pages = browser.printed_pages()
    owners = [set(re.findall(r"(?i)rota (\d+)", page)) for page in pages]
    assert all(len(routes) == 1 for routes in owners)
    for route, stops in timed.query("SELECT route_id::text, stops FROM papecp_plan_routes"):
        assert owners.count({route}) in ((1,) if stops <= 14 else (1, 2))
    assert "RECEBIDO POR" in pages[0] and "Navegar" not in pages[0]


def test_a_phone_has_large_buttons_and_no_sideways_scrolling(timed, browser, show):
    show(timed, SHEETS, width=390, language="pt-BR")
    assert browser.evaluate("document.documentElement.scrollWidth") == 390
    assert min(browser.each(".links a", "e.offsetHeight")) >= 40
    browser.click(browser.middle('nav a[href="#route-3"]'))
    assert browser.each("#route-3", "Math.round(e.getBoundingClientRect().top)") == [0]


def test_times_after_midnight_and_a_route_that_does_not_return(database, browser, show):
    plan_a_night_round(database)
    show(database, SHEETS)
    assert {"LEAVES 22:00", "ENDS 05:10+1d"} <= set(browser.texts("dl div"))
    assert browser.texts(".time")[1] == "05:00+1d window 05:00+1d–06:00+1d waits 50 min"
    assert browser.texts(".links a") == []


def test_users_text_stays_text_in_links_too(database, browser, show):
    plan_hostile_text(database)
    show(database, SHEETS, customers="shops", width=390)
    assert browser.each("#x, script", "1") == []
    for selector in ("title", "h1 span", "header p", "dd", "h3", ".address", ".phone", ".note",
                     ".order", "li"):
        assert any(HOSTILE in text for text in browser.each(selector, "e.textContent")), selector
    assert set(browser.each(".phone a", "e.href")) == {"tel:1155550100"}
    [link] = set(browser.each(".links a", "e.href"))
    assert parse_qs(urlsplit(link).query) == \
        {"api": ["1"], "travelmode": ["driving"], "destination": [HOSTILE]}
    assert browser.evaluate("document.documentElement.scrollWidth") == 390


def test_what_is_missing_from_the_sheets_is_said(database):
    plan_a_night_round(database)
    database.query("""
        CREATE ROLE clerk LOGIN BYPASSRLS;
        CREATE TABLE strangers AS SELECT 'x' AS order_id, 'Ana' AS name;
        GRANT SELECT ON papecp_plans, papecp_plan_routes, papecp_plan_orders, papecp_plan_depots,
                        strangers TO clerk;
    """)
    clerk = database.as_role("clerk")
    result = clerk.psql("""SELECT papecp_driver_sheets(1, '{"customers": "strangers"}')""")
    assert "Stop 2" in result.stdout and 'class="time"' not in result.stdout
    assert "NOTICE:  the sheets show no times or windows" in result.stderr
    assert 'WARNING:  no row of relation "strangers" matches' in result.stderr
    assert clerk.psql("SELECT papecp_map(1)").stderr == ""
