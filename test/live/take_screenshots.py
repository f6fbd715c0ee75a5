"""Runs the demo, and redraws the manual's pictures from its map."""

import tempfile
from contextlib import closing
from pathlib import Path

from browser import Browser
from harness import ROOT, run


def main():
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        page = Path(folder, "map.html")
        run(ROOT / "scripts/demo.sh", page)
        with closing(Browser(Path(folder, "profile"))) as browser:
            browser.open(page.as_uri(), height=820)
            (ROOT / "docs/map.png").write_bytes(browser.screenshot())
            stops = browser.each(".summary td:nth-child(4)", "+e.textContent")
            browser.evaluate(f"choose('{stops.index(max(stops)) + 1}')")
            (ROOT / "docs/map-route.png").write_bytes(browser.screenshot())


if __name__ == "__main__":
    main()
