"""ALTER EXTENSION papecp UPDATE keeps a user's plans and views, and ends like a fresh install."""

import os
import re
from pathlib import Path

import pytest

from harness import ROOT, run
from manual import example
from sources import clone, install, needs_git

CATALOG = Path(__file__).with_name("catalog.sql").read_text()
UNOPTIMISED = "COPT=-O0"
NEXT_VERSION = """
    ALTER TABLE @extschema@.papecp_plans ADD COLUMN approved boolean;
    CREATE FUNCTION @extschema@.papecp_next() RETURNS integer RETURN 1;
"""


def releases():
    if "PAPECP_UPGRADE_FROM" in os.environ:
        return [os.environ["PAPECP_UPGRADE_FROM"]]
    return run("git", "-C", ROOT, "tag", "--list", "v*", check=False).stdout.split()


def upgrade(server, install_new_files):
    """Uses the installed version, upgrades, and returns how that differs from a fresh install."""
    old = server.create_database("old")
    old.psql(example("README.md", "empty"))
    old.query("CREATE VIEW today AS SELECT * FROM papecp_solve('orders_today', 60)")
    plan = old.value("SELECT papecp_plan('orders_today', 60, label => 'before')")
    saved = {}
    for table in ("papecp_plans", "papecp_plan_routes", "papecp_plan_orders", "papecp_vehicles"):
        columns = old.value("SELECT string_agg(attname, ',') FROM pg_attribute "
                            "WHERE attrelid = %s::regclass AND attnum > 0 AND NOT attisdropped",
                            (table,))
        statement = f"SELECT ({columns})::text FROM {table} ORDER BY 1"
        saved[statement] = old.query(statement)

    install_new_files()
    old.query("ALTER EXTENSION papecp UPDATE")

    fresh = server.create_database("fresh")
    fresh.psql(example("README.md", "empty"))
    assert {statement: old.query(statement) for statement in saved} == saved
    rows = "SELECT order_id, route_id, stop_seq, freight_share FROM "
    assert old.query(rows + "today") == fresh.query(rows + "papecp_solve('orders_today', 60)")
    assert "<h1>before</h1>" in old.value("SELECT papecp_map(%s)", (plan,))
    assert old.value("SELECT papecp_plan('orders_today', 60)") == plan + 1
    return sorted(line for (line,) in set(old.query(CATALOG)) ^ set(fresh.query(CATALOG)))


@needs_git
@pytest.mark.parametrize("release", releases())
def test_upgrade_from_a_release(release, tmp_path, destination, new_cluster):
    install(clone(tmp_path / "old", release), destination, UNOPTIMISED)
    assert upgrade(new_cluster(install=destination), lambda: install(ROOT, destination)) == []


@needs_git
def test_rehearsal_of_the_next_release_finds_what_its_script_forgot(
        tmp_path, destination, new_cluster):
    source = clone(tmp_path / "source")
    install(source, destination, UNOPTIMISED)

    def install_next_version():
        control = source / "papecp.control"
        [version] = re.findall(r"default_version = '(.*)'", control.read_text())
        control.write_text(control.read_text().replace(version, "next"))
        forgotten = "CREATE INDEX forgotten ON @extschema@.papecp_plans (label);"
        (source / "sql/extension/99_next.sql").write_text(NEXT_VERSION + forgotten)
        (source / f"sql/papecp--{version}--next.sql").write_text(NEXT_VERSION)
        install(source, destination, UNOPTIMISED)

    [difference] = upgrade(new_cluster(install=destination), install_next_version)
    assert difference.startswith("index forgotten")
