"""Redraws the manual's pictures of the map and the sheets.

    PYTHONPATH=test/live scripts/cluster.sh /usr/bin/python3 test/live/pages/take_screenshots.py
"""

import json
import os
import tempfile
from contextlib import closing
from pathlib import Path

from browser import Browser
from days import DISTRICTS, put_on_the_clock
from harness import ROOT, Cluster, run

IN_BRAZIL = dict(language="pt-BR", currency="BRL")


def take_pictures(database, browser, folder):
    def show(function, width, height, fragment="", **options):
        page = folder / f"{function}-{width}-{height}.html"
        page.write_text(database.value(f"SELECT {function}(1, %s)", (json.dumps(options),)))
        browser.open(page.as_uri() + fragment, width, height)

    def save(name):
        (ROOT / f"docs/{name}.png").write_bytes(browser.screenshot())

    route = database.value("""SELECT route_id FROM papecp_plan_routes
                              ORDER BY abs(stops - 12), max_distance DESC LIMIT 1""")
    show("papecp_map", 1360, 780, background="districts", currency="BRL")
    save("map")
    show("papecp_map", 1360, 720, f"#route-{route}", background="districts", **IN_BRAZIL)
    save("map-route")
    show("papecp_map", 390, 780, background="districts", **IN_BRAZIL)
    save("map-phone")
    show("papecp_driver_sheets", 390, 780, route_id=route, **IN_BRAZIL)
    save("sheet-phone")
    show("papecp_driver_sheets", 800, 600, route_id=route)
    (folder / "sheet.pdf").write_bytes(browser.print_to_pdf())
    run("pdftoppm", "-png", "-gray", "-singlefile", "-r", 90, folder / "sheet.pdf",
        ROOT / "docs/sheet")


def main():
    database = Cluster(os.environ["PGHOST"]).create_database("pictures")
    database.psql((ROOT / "examples/sao_paulo.sql").read_text() + DISTRICTS)
    put_on_the_clock(database)
    database.query("SELECT papecp_plan('orders_today', 60, label => 'São Paulo (synthetic)')")
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        with closing(Browser(Path(folder, "profile"))) as browser:
            take_pictures(database, browser, Path(folder))
    # A palette makes the files a third of the size.
    run("pngquant", "--force", "--ext", ".png", "--nofs", *ROOT.glob("docs/map*.png"),
        *ROOT.glob("docs/sheet*.png"))


if __name__ == "__main__":
    main()
