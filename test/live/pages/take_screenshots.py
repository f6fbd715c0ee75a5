"""Redraws the manual's pictures of the map and the sheets.

    PYTHONPATH=test/live scripts/cluster.sh /usr/bin/python3 test/live/pages/take_screenshots.py
"""

import json
import os
import tempfile
from contextlib import closing
from pathlib import Path

from browser import Browser
from days import DISTRICTS, put_on_shifts, put_on_the_clock
from harness import ROOT, Cluster, run

IN_BRAZIL = dict(language="pt-BR", currency="BRL")
PLAN = "SELECT papecp_plan('orders_today', 60, label => 'São Paulo (synthetic)')"


def take_pictures(database, browser, folder):
    def show(function, plan, width, height, fragment="", **options):
        page = folder / f"{function}-{width}-{height}.html"
        page.write_text(database.value(f"SELECT {function}(%s, %s)",
                                       (plan, json.dumps(dict(options, unit="kg")))))
        browser.open(page.as_uri() + fragment, width, height)

    def save(name):
        (ROOT / f"docs/{name}.png").write_bytes(browser.screenshot())

    route = database.value("""SELECT route_id FROM papecp_plan_routes WHERE plan_id = 1
                              ORDER BY abs(stops - 12), max_distance DESC LIMIT 1""")
    show("papecp_map", 1, 1360, 780, background="districts", currency="BRL")
    save("map")
    show("papecp_map", 1, 1360, 720, f"#route-{route}", background="districts", **IN_BRAZIL)
    save("map-route")

    trip = database.value("""
        SELECT route_id FROM papecp_plan_duties JOIN papecp_plan_routes USING (plan_id, route_id)
        ORDER BY trip < max(trip) OVER (PARTITION BY duty) DESC, break_start IS NULL, stops DESC
        LIMIT 1""")
    show("papecp_map", 2, 390, 780, background="districts", **IN_BRAZIL)
    browser.evaluate("one('main').scrollIntoView()")
    save("map-phone")
    show("papecp_driver_sheets", 2, 390, 780, route_id=trip, **IN_BRAZIL)
    save("sheet-phone")
    show("papecp_driver_sheets", 2, 800, 600, route_id=trip)
    (folder / "sheet.pdf").write_bytes(browser.print_to_pdf())
    run("pdftoppm", "-png", "-gray", "-singlefile", "-r", 90, folder / "sheet.pdf",
        ROOT / "docs/sheet")


def main():
    database = Cluster(os.environ["PGHOST"]).create_database("pictures")
    database.psql((ROOT / "examples/sao_paulo.sql").read_text() + DISTRICTS)
    put_on_the_clock(database)
    database.query(PLAN)
    put_on_shifts(database)
    database.query(PLAN)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        with closing(Browser(Path(folder, "profile"))) as browser:
            take_pictures(database, browser, Path(folder))
    # A palette makes the files a third of the size.
    run("pngquant", "--force", "--ext", ".png", "--nofs", *ROOT.glob("docs/map*.png"),
        *ROOT.glob("docs/sheet*.png"))


if __name__ == "__main__":
    main()
