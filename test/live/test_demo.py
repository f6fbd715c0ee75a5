"""The demo goes from orders to a saved plan, a freight report and a map."""

import re

from harness import ROOT, run


def test_demo(tmp_path):
    output = run(ROOT / "scripts/demo.sh", cwd=tmp_path).stdout
    assert "The orders are synthetic, and the rates are made up." in output
    assert "Freight by category" in output
    visits = re.findall(r"\| (\d\d:\d\d)-(\d\d:\d\d) \| (\d\d:\d\d) ", output)
    assert visits and all(opens <= served <= closes for opens, closes, served in visits)
    routes, freight = re.search(r"^ +313 \| +0 \| +(\d+) \| +([\d.]+) \|", output, re.M).groups()

    page = (tmp_path / "papecp-demo.html").read_text()
    assert page.startswith("<!DOCTYPE html>") and page.endswith("</html>\n")
    assert page.count('<g class="route ') == int(routes)
    assert f"{float(freight):,.2f}" in page


def test_throwaway_cluster_ignores_the_environment_and_is_removed(cluster, monkeypatch):
    monkeypatch.setenv("PGSERVICE", "no_such_service")
    monkeypatch.setenv("PGDATABASE", "no_such_database")
    result = run(ROOT / "scripts/cluster.sh", "psql", "-At", "-c", "SHOW listen_addresses",
                 "-c", "SHOW data_directory", "-c", "SELECT 1 / 0", check=False)
    addresses, directory = result.stdout.splitlines()
    assert result.returncode == 1
    assert addresses == ""
    assert directory.startswith("/tmp/papecp.") and not directory.startswith(str(cluster.directory))
    assert not (ROOT / directory).parents[1].exists()
