"""A driver's whole day, on the map and on the sheets."""

import pytest

from days import plan_two_drivers, put_on_shifts, put_on_the_clock

SHEETS = "papecp_driver_sheets"


def hours(browser, selector):
    """From when to when each element reaches, on the timelines' axis."""
    six, seven = (browser.middle(f".axis span:nth-child({n})")[0] for n in (1, 2))
    return [[6 + (box[side] - six) / (seven - six) for side in ("left", "right")]
            for box in browser.each(selector, "e.getBoundingClientRect().toJSON()")]


@pytest.mark.parametrize("width, language", [(1440, "en"), (390, "pt-BR")])
def test_a_drivers_day_is_one_line(database, browser, show, width, language):
    plan_two_drivers(database)
    show(database, width=width, language=language)
    assert browser.texts(".duty > span") == ["Ana van 06:00–13:30", "Rui van 07:00–09:30"]
    assert browser.texts(".duty button") == ["1", "2", "3"]
    assert len(set(browser.each(".duty:nth-of-type(2) button", "e.getBoundingClientRect().y"))) == 1
    assert hours(browser, ".duty button") \
        == [pytest.approx(pair, abs=0.05) for pair in ([6, 8.5], [9.5, 13.5], [7, 9.5])]
    assert hours(browser, ".duty .break, .hours .break") \
        == [pytest.approx([10.5, 11 + 1 / 6], abs=0.05)] * 2
    assert browser.texts(".summary small.label") == ["Ana 1/2", "Ana 2/2", "Rui"]
    assert browser.each("html, aside", "e.scrollWidth <= e.clientWidth") == [True, True]

    browser.tap('.duty [data-route="2"]')
    assert browser.each("tbody.chosen, .route.chosen", "e.dataset.route") == ["2", "2"]
    assert "10:30–11:10" in browser.texts(".details p")[0]
    browser.type("[name=words]", "rui")
    assert browser.texts(".duty b, .summary button") == ["Rui", "3"]


def test_a_sheet_says_which_trip_and_what_to_collect(database, browser, show):
    plan_two_drivers(database)
    page = show(database, SHEETS, unit="kg")
    assert {"SHIFT Ana", "TRIP 1 of 2"} <= set(browser.texts("#route-1 dl div"))
    assert browser.texts("#route-1 .event") \
        == ["Then reload at the depot (20 min) for route 2. It leaves at 09:30."]
    assert {"TRIP 2 of 2", "LOAD 8 kg", "TO COLLECT 5 kg, vol. 0.5"} \
        <= set(browser.texts("#route-2 dl div"))
    assert browser.texts("#route-2 td.goods") \
        == ["2 8 kg Collect 2 kg", "3 Collect 3 kg, vol. 0.5"]
    assert browser.texts("#route-2 li b") == ["stop 1"]
    assert not any("TRIP" in text for text in browser.texts("#route-3 dl div"))
    assert "12.5" not in page

    show(database, SHEETS, route_id=1, language="pt-BR", width=390)
    assert "VIAGEM 1 de 2" in browser.texts("dl div")
    assert browser.texts(".event") \
        == ["Depois, recarregar no depósito (20 min) para a rota 2. Saída às 09:30."]


@pytest.mark.parametrize("start, lines", [
    ("08:30", ["Break at the depot, before leaving: 08:30–09:10", "10:00", "12:00", "waits 1h00"]),
    ("11:10", ["10:00", "Break 11:10–11:50", "12:00", "waits 20 min"]),
    ("12:30", ["10:00", "12:00", "waits 1h00", "Break 12:30–13:10"]),
])
def test_a_sheet_has_the_break_where_it_falls(database, browser, show, start, lines):
    plan_two_drivers(database, start)
    show(database, SHEETS, route_id=2, width=390)
    assert browser.texts(".event, .time b, .time small + small") == lines
    assert browser.evaluate("document.documentElement.scrollWidth") == 390


def test_the_pages_hold_every_trip_and_break_of_a_solved_day(demo, browser, show):
    put_on_the_clock(demo)
    put_on_shifts(demo)
    demo.query("""SELECT papecp_plan('orders_today', options => '{"effort": 0.05}')""")
    days = [routes for (routes,) in demo.query("""
        SELECT array_agg(route_id ORDER BY trip) FROM papecp_plan_duties
        GROUP BY duty ORDER BY duty""")]
    breaks = demo.query("""
        SELECT route_id, to_char(break_start + '30 s', 'HH24:MI–')
                         || to_char(break_start + '1 h 30 s', 'HH24:MI')
        FROM papecp_plan_duties WHERE break_start IS NOT NULL ORDER BY route_id""")
    assert breaks and max(map(len, days)) > 1

    show(demo)
    assert browser.each(".duty", "all('button', e).map(trip => +trip.textContent)") == days
    assert len(browser.texts(".duty .break")) == len(breaks)

    show(demo, SHEETS)
    events = browser.each(".event", "[+e.closest('.sheet').id.slice(6), e.textContent]")
    assert [(route, text[-11:]) for route, text in events if text.startswith("Break")] == breaks
    assert [route for route, text in events if "reload at the depot (20 min)" in text] \
        == sorted(route for routes in days for route in routes[:-1])
