"""The map in a dispatcher's hands, at a desk in English and on a phone in Portuguese."""

import pytest

from days import SHORT_FLEET, plan_a_night_round, put_on_the_clock
from harness import wait_for

WORDS = "[name=words]"


@pytest.fixture(params=[dict(width=1440, language="en"), dict(width=390, language="pt-BR")],
                ids=["desk", "phone"])
def show_there(request, show):
    return lambda database, **options: show(database, **request.param, **options)


@pytest.fixture
def timed(demo):
    put_on_the_clock(demo)
    demo.query("""SELECT papecp_plan('orders_today', options => '{"effort": 0.01}')""")
    return demo


def in_view(browser, selector):
    """For each point of a path, whether it is within its drawing."""
    return browser.each(selector, """pointsIn(e, 'd').map(({x, y}) => {
        const point = new DOMPoint(x, y).matrixTransform(e.getScreenCTM());
        const box = e.ownerSVGElement.getBoundingClientRect();
        return box.left < point.x && point.x < box.right &&
               Math.max(box.top, 0) < point.y && point.y < box.bottom; })""")[0]


def zoom(browser):
    return browser.evaluate("drawings[0].viewport.view.zoom")


def listed(browser):
    return [int(text) for text in browser.texts(".summary button")]


def routes_where(database, condition):
    return database.value(f"""
        SELECT coalesce(array_agg(DISTINCT route_id), '{{}}')
        FROM papecp_plan_orders LEFT JOIN papecp_plan_stops USING (plan_id, route_id, stop_seq)
        WHERE route_id IS NOT NULL AND {condition}""")


def number(browser, text):
    marks = ".," if browser.evaluate("document.documentElement.lang") == "pt-BR" else ",."
    return float(text.split()[0].replace(marks[0], "").replace(marks[1], "."))


def test_zoom_and_choice_keep_the_route_in_view(demo, browser, show_there):
    show_there(demo)
    for route in listed(browser):
        browser.tap(f'tbody[data-route="{route}"] button')
        assert all(in_view(browser, ".chosen .tour")), route
        before = zoom(browser)
        for _ in range(2):
            if route % 2:
                browser.press("+")
            else:
                browser.click(browser.middle(".zoom-in"))
            assert any(in_view(browser, ".chosen .tour")), route
        assert zoom(browser) >= min(1.9 * before, 400)


def test_zooming_halts_once_where_the_route_fills_the_view(demo, browser, show):
    show(demo, fragment="#route-1")
    views = []
    for _ in range(8):
        browser.press("+")
        views.append(in_view(browser, ".chosen .tour"))
        [tour, frame] = (browser.each(part, "e.getBoundingClientRect().toJSON()")[0]
                         for part in (".chosen .tour", "figure svg"))
        share = max(tour[side] / frame[side] for side in ("width", "height"))
        if share > 0.79:
            break
    assert all(map(all, views)) and share == pytest.approx(0.8, abs=0.01)


def test_keys_pan_and_zoom_but_not_while_typing(demo, browser, show_there):
    show_there(demo)
    x, y = browser.middle(".depot")
    for key in ("ArrowRight", "ArrowRight", "ArrowLeft", "ArrowUp"):
        browser.press(key)
    assert browser.middle(".depot") == pytest.approx((x - 80, y + 80), abs=0.5)
    browser.press("-")
    assert zoom(browser) == 0.5
    browser.press("0")
    browser.press("/")
    browser.press("ArrowLeft")
    browser.press("+")
    assert browser.middle(".depot") == pytest.approx((x, y), abs=0.5) and zoom(browser) == 1


def test_enter_steps_through_every_stop_of_a_customer(timed, browser, show_there):
    show_there(timed)
    for name, stops in timed.query("""
            SELECT name, array_agg(DISTINCT ARRAY[route_id, stop_seq])
            FROM papecp_plan_orders JOIN customers USING (customer_id)
            GROUP BY name ORDER BY max(stop_seq) DESC, name LIMIT 8"""):
        browser.type(WORDS, name)
        browser.settle()
        assert all(in_view(browser, ".finds"))
        visited = []
        for _ in browser.each(".found", "1"):
            browser.press("Enter")
            assert browser.is_in_sight(".current") and in_view(browser, ".finds") == [True]
            assert browser.is_in_sight(WORDS)
            visited += browser.each(".current", "[+e.closest('.chosen').dataset.route, "
                                                "+e.cells[0].textContent]")
        assert [stop for stop in visited if stop in stops] == stops
        browser.click(browser.middle(".next"))
        assert browser.texts(".next b") == [f"1/{len(visited)}"]
        browser.press("/")
        browser.press("Enter", shift=True)
        assert browser.texts(".next b") == [f"{len(visited)}/{len(visited)}"]


def test_search_knows_phones_and_what_a_number_is_of(timed, browser, show_there):
    timed.query("UPDATE customers SET phone = '(011) 97777-1234 / 5555-0199' WHERE customer_id = 7")
    show_there(timed)
    for phone in ("97777-1234", "977771234", "+55 11 97777 1234", "5555 0199"):
        browser.type(WORDS, phone)
        assert set(browser.texts(".found .customer-key")) >= {"7"}, phone
    for words in ("order 20", "Pedido 20", "pedido #020", "#20"):
        browser.type(WORDS, words)
        [goods] = browser.each(".found", "all('.order b', e).map(b => b.textContent)")
        assert "20" in goods and listed(browser) == routes_where(timed, "order_id = 20")
    for words in ("customer 20", "cliente 20"):
        browser.type(WORDS, words)
        assert listed(browser) == routes_where(timed, "customer_id = 20")


def test_a_search_looks_past_the_filters_and_then_gives_them_back(demo, browser, show_there):
    show_there(demo)
    order = demo.value("SELECT min(order_id) FROM papecp_plan_orders WHERE vehicle <> 'vuc'")
    browser.pick("[name=vehicle]", "vuc")
    browser.type(WORDS, f"order {order}")
    assert listed(browser) == routes_where(demo, f"order_id = {order}")
    assert browser.texts("select") == []
    browser.pick(WORDS, "")
    assert listed(browser) == routes_where(demo, "vehicle = 'vuc'")


def test_a_reload_and_back_restore_what_was_shown(demo, browser, show_there):
    show_there(demo)
    browser.pick("[name=vehicle]", "vuc")
    browser.tap("[data-sort=load] button")
    routes = listed(browser)
    browser.tap(f'tbody[data-route="{routes[1]}"] button')
    browser.reload()
    for _ in range(2):
        assert listed(browser) == routes
        assert browser.each("select, tbody.chosen", "e.value ?? +e.dataset.route") \
            == ["vuc", routes[1]]
        browser.open("about:blank")
        browser.go_back()
        wait_for(lambda: browser.each("tbody.chosen", "1"))


def test_see_why_leads_to_a_summary_and_the_advice(demo, browser, show_there):
    demo.query(SHORT_FLEET + """;
        INSERT INTO orders_today VALUES (901, 1, '', 'C1', 50000, 1), (902, 1, '', 'C1', 'NaN', 1);
        SELECT papecp_plan('orders_today', options => '{"effort": 0.01}')""")
    show_there(demo, unit="kg")
    vehicle = demo.value("SELECT min(vehicle) FROM papecp_plan_routes")
    browser.pick("[name=vehicle]", vehicle)
    browser.click(browser.middle('[href="#unassigned"]'))
    wait_for(lambda: browser.texts(".causes"))
    browser.settle()
    assert browser.is_in_sight(".causes tfoot") and browser.is_in_sight(".warnings li:last-child")

    causes = demo.query("""
        SELECT count(*), coalesce(sum(nullif(quantity, 'NaN')), 0) FROM papecp_plan_orders
        WHERE unassigned IS NOT NULL GROUP BY ROLLUP (unassigned)
        ORDER BY unassigned IS NULL, 1 DESC, unassigned""")
    cells = browser.texts(".causes td.n")
    assert [number(browser, cell) for cell in cells] == [cell for row in causes for cell in row]
    assert len(causes) == 4 and cells[-1].endswith(" kg")

    browser.go_back()
    wait_for(lambda: not browser.texts(".causes"))
    assert browser.each("[name=vehicle]", "e.value") == [vehicle]
    assert listed(browser) == routes_where(demo, f"vehicle = '{vehicle}'")


def test_routes_are_sorted_and_totalled(timed, browser, show_there):
    show_there(timed, unit="kg")
    for key, column in [("load", "quantity"), ("orders", "orders"), ("vehicle", "vehicle"),
                        ("freight", "freight"),
                        ("start", "round(extract(epoch FROM route_start))")]:
        for direction in ("ASC", "DESC"):
            browser.tap(f"[data-sort={key}] button")
            assert listed(browser) == timed.value(f"""
                SELECT array_agg(route_id ORDER BY {column} {direction}, route_id)
                FROM papecp_plan_routes JOIN papecp_plan_stops USING (plan_id, route_id)
                WHERE stop_seq = 1"""), key

    for condition in ("true", "vehicle = 'vuc'"):
        totals = timed.query(f"""SELECT sum(orders), sum(stops), sum(quantity), sum(freight)::float8
                                 FROM papecp_plan_routes WHERE {condition}""")
        cells = browser.texts(".routes tfoot .n")
        assert [tuple(number(browser, cell) for cell in cells)] == totals
        assert cells[2].endswith(" kg")
        browser.pick("[name=vehicle]", "vuc")


def test_who_is_out_at_an_hour(timed, browser, show_there):
    show_there(timed)
    counts = set()
    for hour in (7, 8.25, 10, 13):
        browser.pick("[name=at]", str(round(hour * 3600)))
        assert listed(browser) == routes_where(
            timed, f"'{hour} h' BETWEEN route_start - '30 s' AND route_end + '30 s'")
        counts.add(len(listed(browser)))
    assert len(counts) > 2


def test_an_hour_after_midnight_finds_the_night_round(database, browser, show):
    plan_a_night_round(database)
    show(database)
    assert browser.each("[name=at] option", "e.text")[1::16] == ["Out at 22:00", "Out at 02:00+1d"]
    for hour, routes in [(22, [1]), (29.25, []), (26, [1])]:
        browser.pick("[name=at]", str(round(hour * 3600)))
        assert listed(browser) == routes, hour
    [x] = browser.each(".track", "e.getBoundingClientRect().left + "
                                 "parseFloat(getComputedStyle(e, '::after').left)")
    assert x == pytest.approx(browser.middle(".axis span:nth-child(5)")[0], abs=1)


def test_portuguese_has_none_of_our_words_in_english(demo, browser, show):
    demo.query(SHORT_FLEET + """, free_stops = 3, max_duration = '8 h';
        INSERT INTO papecp_depots VALUES ('abc', ST_Point(-46.53, -23.66, 4326));
        ALTER TABLE orders_today ADD depot_id text DEFAULT 'sao-paulo';
        INSERT INTO orders_today VALUES (901, 1, '', 'C1', 50000, 1), (902, 1, '', 'C9', 1, 1);
        SELECT papecp_plan('orders_today', options => '{"effort": 0.01}');
        SELECT papecp_plan('orders_today', options => '{"effort": 0.01, "previous": 1}')""")
    page = show(demo, language="pt-BR")
    warnings = browser.texts(".warnings li")
    assert len(warnings) >= 4 and browser.texts("[lang=en]") == []
    assert any("1: não cabe em nenhum veículo; 1: categoria desconhecida" in w for w in warnings)
    assert any("provado que nenhum plano atende mais com esta frota." in w for w in warnings)
    assert "Bebidas" in page
    for function in ("papecp_map", "papecp_driver_sheets"):
        show(demo, function, language="pt-BR")
        [text] = browser.each("body", "(e.querySelector('script')?.remove(), e.textContent)")
        for word in (" the ", " of ", "order", "vehicle", "Drinks", "groceries", "over_capacity"):
            assert word not in text.replace("orders_today", "")


def test_a_message_without_a_translation_is_shown_as_it_is(demo, browser, show):
    show(demo)
    demo.query("""UPDATE papecp_plans SET warnings = ARRAY['100% <b>new</b>',
        'vehicle "<i>{{title}}" has free_stops, but no cost_per_stop',
        '1 of 2 orders goes at spot freight, for 12.3456 besides the routes']""")
    show(demo, language="pt-BR")
    assert browser.texts(".warnings li") == [
        "100% <b>new</b>",
        'O veículo "<i>{{title}}" tem "free_stops", mas não tem "cost_per_stop".',
        "Pedidos com frete avulso: 1 de 2, por 12,3456 além das rotas."]
    assert browser.texts("[lang=en]") == ["100% <b>new</b>"]
