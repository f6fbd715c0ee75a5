"""Servers that were used under a released version, and the four states of their databases."""

import os
import shutil
from contextlib import contextmanager
from pathlib import Path

import pytest

from harness import Cluster, public_directory, run
from sources import clone, has_commit, install

HERE = Path(__file__).parent
RELEASES = dict(line.split() for line in (HERE / "releases.txt").read_text().splitlines()
                if not line.startswith("#"))


class Released:
    """A server with a release's files, and then with this tree's over them."""

    def __init__(self, version, server, files, folder):
        self.version = version
        self.server = server
        self.files = files
        self.folder = folder
        self.copies = 0

    def use(self, name, script):
        """Fills a database under the release, and dumps it."""
        database = self.server.create_database(name)
        database.psql(script)
        run("pg_dump", "--format=custom", f"--file={self.folder / name}", env=database.environment)
        return database

    def install_this_tree(self):
        run("cp", "--recursive", "--remove-destination", f"{os.environ['PAPECP_INSTALL']}/.",
            self.files)

    def database(self, template="used"):
        self.copies += 1
        return self.server.create_database(f"copy_{self.copies}", f"TEMPLATE {template}")


@contextmanager
def released(version, folder):
    if not has_commit(RELEASES[version]):
        reason = f"the commit of {version} is not here: use a full git clone"
        assert not os.environ.get("CI"), reason
        pytest.skip(reason)
    files = public_directory()
    try:
        install(clone(folder / "source", RELEASES[version]), files, "COPT=-O0")
        server = Cluster.create(install=files)
        try:
            yield Released(version, server, files, folder)
        finally:
            server.remove()
    finally:
        shutil.rmtree(files)


def as_it_was(release, name="used"):
    database = release.database(name)
    assert database.value("SELECT extversion FROM pg_extension WHERE extname = 'papecp'") \
        == release.version
    return database


def upgraded(release, name="used"):
    database = release.database(name)
    database.query("ALTER DEFAULT PRIVILEGES REVOKE EXECUTE ON FUNCTIONS FROM PUBLIC;"
                   "ALTER EXTENSION papecp UPDATE")
    return database


def restored(release, name="used"):
    database = release.database("template0")
    run("pg_restore", "--jobs=4", f"--dbname={database.name}", release.folder / name,
        env=database.environment)
    return database


def upgraded_and_restored(release, name="used"):
    database = release.database("template0")
    database.psql(run("pg_dump", env=upgraded(release, name).environment).stdout)
    return database


STATES = [as_it_was, upgraded, restored, upgraded_and_restored]
