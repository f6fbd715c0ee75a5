"""The pages of a plan that was changed, and of one whose set-up has changed since."""

import psycopg2
import pytest

SHEETS = "papecp_driver_sheets"

DAY = """
    INSERT INTO papecp_depots (depot_id, geom, opens) VALUES ('main', 'POINT(0 0)', '06:00');
    INSERT INTO papecp_vehicles (vehicle, capacity, volume, speed, fixed_cost)
    VALUES ('van', 10, 4, 60, 0);
    INSERT INTO papecp_categories VALUES ('dry', 'Dry goods');
    CREATE TABLE orders_today (id int, quantity int, geom geometry, volume int DEFAULT 1,
                               category text DEFAULT 'dry');
    INSERT INTO orders_today VALUES (1, 2, 'POINT(0 60)'), (2, 2, 'POINT(0 70)'),
        (3, 5, 'POINT(60 0)'), (4, 4, 'POINT(70 0)'), (5, 1, 'POINT(0 -60)'),
        (6, 1, 'POINT(-60 0)');
    SELECT papecp_plan('orders_today', 60);
"""


@pytest.fixture
def day(database):
    """Routes 1 to 4 go north, east, south and west."""
    database.query(DAY)
    return database


@pytest.mark.parametrize("function", ["papecp_map", SHEETS])
def test_a_page_outlasts_its_set_up(day, function):
    page = day.value(f"SELECT {function}(1, '{{}}')")
    assert "Dry goods" in page and (function == SHEETS or 'class="volume"' in page)
    day.query("""UPDATE papecp_vehicles SET capacity = 4, volume = 99, returns = false;
                 UPDATE papecp_categories SET description = 'Other goods'""")
    assert day.value(f"SELECT {function}(1, '{{}}')") == page


@pytest.mark.parametrize("width, language", [(1440, "en"), (390, "pt-BR")])
def test_the_map_shows_what_changed(day, browser, show, width, language):
    day.query("""DELETE FROM orders_today WHERE id = 6;
                 INSERT INTO orders_today VALUES (7, 3, 'POINT(0 -65)');
                 UPDATE orders_today SET quantity = 3 WHERE id = 1;
                 SELECT papecp_replan(1)""")
    show(day, since=1, width=width, language=language, unit="kg")
    browser.tap("summary")
    other, gone, new = {"en": ("other quantity", "gone", "new"),
                        "pt-BR": ("outra quantidade", "excluído", "novo")}[language]
    assert browser.texts(".changes tbody tr") \
        == [f"1 {other} 1 → 1 2 3 kg", f"6 {gone} 4 → – 1 kg", f"7 {new} – → 3 3 kg"]
    assert browser.texts(".changes s") == ["2", "1"]
    assert [text.split(": ")[1] for text in browser.texts(".changes p")[1:]] == ["1, 3", "4"]
    assert browser.each("html, aside", "e.scrollWidth <= e.clientWidth") == [True, True]

    browser.tap(".changes p a")
    assert browser.texts(".summary button") == ["1", "3"]
    browser.tap(".changes tr:last-child td a")
    assert browser.texts(".found .order") == [f"7 (dry) {new}"]


def test_only_the_changed_sheets_are_printed(day, browser, show):
    day.query("SELECT papecp_move(1, '{2,6}', 3)")
    show(day, SHEETS, since=1)
    first, north, south = browser.printed_pages()
    assert "Routes that no longer run: 4" in first
    assert "Route 1" in north and "Order 2 is no longer on this route, but on route 3." in north
    assert "Route 3" in south and south.count("added") == 2 and "replaces 1" in south

    show(day, SHEETS, since=2)
    assert browser.texts("section p") == ["No sheet has changed since plan 2."]
    with pytest.raises(psycopg2.errors.UndefinedObject, match="plan 9 does not exist"):
        show(day, SHEETS, since=9)


def test_the_map_shows_the_rules_that_a_move_broke(day, browser, show):
    day.query("SELECT papecp_move(1, '{3,4}', 1); SELECT papecp_move(2, '{6}', 0)")
    show(day, language="pt-BR", unit="kg")
    assert browser.texts("[lang=en]") == []
    assert browser.texts(".causes [data-reason]") == ["retirado do plano manualmente 1 1 kg"]
    browser.tap('[href="#remarks=violations"]')
    assert browser.texts(".summary button") == ["1"]
    assert sorted(browser.texts(".remarks li")) == [
        "A carga de 13 kg passa da capacidade de 10 kg.", "O ângulo de 90° passa de 60°."]
    browser.tap(".remarks")
    assert browser.texts(".order mark") == ["alocado manualmente"] * 2


def test_failed_deliveries_and_breakdowns_are_marked(day, browser, show):
    first = day.value("SELECT order_keys[1] FROM papecp_plan_routes WHERE route_id = 1")
    day.query("""SELECT papecp_replan(1, '07:05', '{"failed": ["5"], "stopped": [1]}')""")
    show(day, fragment="#route-3")
    assert browser.texts(".remarks") == ["broke down", "has left", "has left not delivered: 1",
                                         "has left"]
    assert browser.texts(".order") == ["5 (dry) not delivered"]
    show(day, language="pt-BR")
    assert browser.texts("[lang=en]") == []
    show(day, SHEETS)
    assert browser.texts("#route-3 mark") == ["not delivered"]
    assert browser.texts("#route-1 td .order, #route-1 .event") == ["broke down", first]


def test_a_reader_of_the_four_tables_sees_what_changed(day):
    day.query("""
        SELECT papecp_move(1, '{6}', 3);
        CREATE ROLE clerk LOGIN;
        INSERT INTO papecp_plan_readers VALUES ('clerk', 'postgres');
        GRANT SELECT ON papecp_plans, papecp_plan_routes, papecp_plan_orders, papecp_plan_depots
            TO clerk""")
    page = day.as_role("clerk").value("""SELECT papecp_map(2, '{"since": 1}')""")
    assert '#remarks=changed">3</a>' in page and "Routes that no longer run: 4" in page
