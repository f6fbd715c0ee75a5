"""Each way to ship the last commit installs outside the checkout, and runs the main job."""

import json
import os
import re

import pytest

from harness import ROOT, run
from manual import example
from sources import clone, install, needs_git


def from_git(source, destination):
    install(source, destination)


def from_archive(source, destination):
    run("make", "-C", source, "dist")
    [archive] = source.glob("papecp-*.zip")
    run("unzip", "-q", archive, "-d", source.parent)
    unpacked = source.parent / archive.stem
    assert (unpacked / "META.json").exists()
    install(unpacked, destination)


def from_debian_package(source, destination):
    run("pg_buildext", "updatecontrol", cwd=source)
    # Its own test step would only repeat pg_regress.
    run("dpkg-buildpackage", "--build=binary", "--no-sign", cwd=source,
        env=dict(os.environ, DEB_BUILD_OPTIONS="nocheck"))
    [package] = source.parent.glob("postgresql-*-papecp_*.deb")
    assert "-postgis-3" in run("dpkg-deb", "--field", package, "Depends").stdout
    run("dpkg-deb", "--extract", package, destination)


@needs_git
@pytest.mark.parametrize("ship", [from_git, from_archive, from_debian_package])
def test_installs_and_plans(ship, tmp_path, destination, new_cluster):
    ship(clone(tmp_path / "clone"), destination)
    assert list(destination.rglob("doc*/**/spreadsheet.sql"))
    database = new_cluster(install=destination).postgres
    database.psql(example("README.md", "empty"))

    [(plan, loaded)] = database.query(
        "SELECT papecp_plan('orders_today', 60), pg_read_file('/proc/self/maps', 0, 1000000)"
    )
    assert re.search(f"{destination}/.*/papecp.so", loaded)
    assert database.query("SELECT orders, routes, gap FROM papecp_plans") == [(4, 3, 0)]
    assert database.value("SELECT papecp_map(%s)", (plan,)).count('<g class="route ') == 3


def test_every_file_names_the_same_version(database):
    version = database.value("SELECT extversion FROM pg_extension WHERE extname = 'papecp'")
    meta = json.loads((ROOT / "META.json").read_text())
    assert meta["version"] == meta["provides"]["papecp"]["version"] == version
    assert (ROOT / "debian/changelog").read_text().startswith(f"papecp ({version})")
    assert database.value("SELECT papecp_version()") == version
