"""Measures the map of a 5,000-order plan with names, times and a background, in CPU seconds.

    PYTHONPATH=test/live scripts/cluster.sh /usr/bin/python3 test/live/pages/measure_map.py
"""

import os
import statistics
import tempfile
from collections import defaultdict
from contextlib import closing
from pathlib import Path

from browser import Browser
from days import CITY, DISTRICTS, put_on_the_clock
from harness import ROOT, Cluster

RUNS = 5


def server_seconds(connection):
    schedule = Path(f"/proc/{connection.get_backend_pid()}/schedstat").read_text()
    return int(schedule.split()[0]) / 1e9


def browser_seconds(browser):
    """Of all Chromium's processes, once the page has been painted."""
    browser.settle()
    session, browser.session = browser.session, {}
    processes = browser.call("SystemInfo.getProcessInfo")["processInfo"]
    browser.session = session
    return sum(process["cpuTime"] for process in processes)


def make_page(database, function, options):
    """In a new connection, as a user's call would be."""
    with closing(database.connect()) as connection, connection.cursor() as cursor:
        before = server_seconds(connection)
        cursor.execute(f"SELECT {function}(1, %s)", (options,))
        return cursor.fetchone()[0], server_seconds(connection) - before


def measure(database, browser, page):
    yield "make the sheets", make_page(database, "papecp_driver_sheets", "{}")[1]
    html, seconds = make_page(database, "papecp_map", '{"background": "districts"}')
    yield "make the map", seconds
    page.write_text(html)
    for step, action in {
        "open the map": lambda: browser.open(page.as_uri()),
        "choose a route": lambda: browser.click(browser.middle('tbody[data-route="2"] button')),
        "zoom out": lambda: browser.click(browser.middle(".fit")),
        "drag": lambda: browser.drag((100, 200), (160, 230)),
        "search": lambda: browser.type("[name=words]", "14321"),
        "clear the search": lambda: browser.press("Escape"),
    }.items():
        before = browser_seconds(browser)
        action()
        yield step, browser_seconds(browser) - before


def main():
    database = Cluster(os.environ["PGHOST"]).create_database("measured")
    database.psql((ROOT / "examples/sao_paulo.sql").read_text() + DISTRICTS + CITY)
    put_on_the_clock(database)
    database.query("SELECT papecp_plan('orders_today', options => '{\"effort\": 0.01}')")
    seconds = defaultdict(list)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        page = Path(folder, "map.html")
        with closing(Browser(Path(folder, "profile"))) as browser:
            for _ in range(RUNS):
                for step, taken in measure(database, browser, page):
                    seconds[step].append(taken)
        print(f"{database.value('SELECT routes FROM papecp_plans')} routes, "
              f"{page.stat().st_size / 1e6:.1f} MB; median of {RUNS} runs")
    for step, runs in seconds.items():
        print(f"{step:18}{statistics.median(runs):6.2f} s")


if __name__ == "__main__":
    main()
