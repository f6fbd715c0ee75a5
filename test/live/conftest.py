"""Fixtures for the live tests. Run them as: scripts/cluster.sh /usr/bin/python3 -m pytest"""

import os
import shutil

import pytest

from harness import ROOT, Cluster, public_directory


@pytest.fixture(scope="session")
def cluster():
    """The cluster of scripts/cluster.sh. A test that crashes a server takes new_cluster instead."""
    if "PAPECP_INSTALL" not in os.environ or "PGHOST" not in os.environ:
        pytest.exit("run these tests through scripts/cluster.sh, never on a server of your own", 2)
    return Cluster(os.environ["PGHOST"])


@pytest.fixture
def new_cluster(cluster):
    """Cluster.create, for servers that are removed after the test."""
    created = []

    def create(*arguments, **options):
        created.append(Cluster.create(*arguments, **options))
        return created[-1]

    yield create
    for server in reversed(created):
        server.remove()


@pytest.fixture
def new_database(cluster):
    """Takes the options of CREATE DATABASE. The test's databases and roles are dropped after it."""
    roles = "SELECT quote_ident(rolname) FROM pg_roles"
    roles_before = set(cluster.postgres.query(roles))
    created = []

    def create(options=""):
        created.append(cluster.create_database(f"live_{len(created)}", options))
        return created[-1]

    yield create
    for database in created:
        cluster.postgres.query(f"DROP DATABASE {database.name} WITH (FORCE)")
    for (role,) in set(cluster.postgres.query(roles)) - roles_before:
        cluster.postgres.query(f"DROP ROLE {role}")


@pytest.fixture(scope="session")
def extension_template(cluster):
    template = cluster.create_database("template_papecp")
    template.query("CREATE EXTENSION papecp CASCADE")
    yield template.name
    cluster.postgres.query(f"DROP DATABASE {template.name} WITH (FORCE)")


@pytest.fixture(scope="session")
def demo_template(cluster, extension_template):
    template = cluster.create_database("template_demo", f"TEMPLATE {extension_template}")
    template.psql((ROOT / "examples/sao_paulo.sql").read_text())
    yield template.name
    cluster.postgres.query(f"DROP DATABASE {template.name} WITH (FORCE)")


@pytest.fixture
def database(new_database, extension_template):
    """A new database with PostGIS and papecp in public, and empty set-up tables."""
    return new_database(f"TEMPLATE {extension_template}")


@pytest.fixture
def demo(new_database, demo_template):
    """A new database with the set-up, customers and orders_today of examples/sao_paulo.sql."""
    return new_database(f"TEMPLATE {demo_template}")


@pytest.fixture
def destination():
    """An empty DESTDIR that a server can read."""
    directory = public_directory()
    yield directory
    shutil.rmtree(directory)
