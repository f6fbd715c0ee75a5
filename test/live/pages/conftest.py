"""One Chromium for all the tests of the map and the sheets."""

import json

import pytest

from browser import Browser


@pytest.fixture(scope="session")
def chromium(tmp_path_factory):
    browser = Browser(tmp_path_factory.mktemp("profile"))
    yield browser
    browser.close()


@pytest.fixture
def browser(chromium):
    """No page may raise an error or fetch anything."""
    chromium.events.clear()
    yield chromium
    requests = [event["request"]["url"] for event in chromium.seen("Network.requestWillBeSent")]
    assert len(requests) <= 1 and all(url.startswith("file:") for url in requests)
    assert chromium.seen("Runtime.exceptionThrown") + chromium.seen("Log.entryAdded") == []


@pytest.fixture
def show(browser, tmp_path):
    """Opens a page of the latest plan, having planned orders_today if there is none."""
    opened = []

    def open_page(database, function="papecp_map", fragment="", width=1440, **options):
        plan = database.value("SELECT max(plan_id) FROM papecp_plans") or database.value(
            "SELECT papecp_plan('orders_today', method => 'cw_par', label => 'day')")
        html = database.value(f"SELECT {function}(%s, %s)", (plan, json.dumps(options)))
        opened.append(tmp_path / f"{len(opened)}.html")
        opened[-1].write_text(html, encoding="ascii")
        browser.open(opened[-1].as_uri() + fragment, width)
        return html

    return open_page
