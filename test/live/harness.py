"""Throwaway servers and databases for the tests that need a live PostgreSQL."""

import os
import shutil
import socket
import subprocess
import tempfile
import time
from contextlib import closing
from pathlib import Path

import psycopg2

ROOT = Path(__file__).resolve().parents[2]


def run(*command, check=True, **options):
    """Runs a command; a failure shows what it printed."""
    result = subprocess.run(
        [str(word) for word in command], capture_output=True, text=True, **options
    )
    if check:
        assert result.returncode == 0, f"{command}\n{result.stdout[-3000:]}\n{result.stderr}"
    return result


def wait_for(condition, seconds=60):
    """Returns the condition's first true value."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, f"still waiting after {seconds} s"
        time.sleep(0.05)
    return value


def public_directory():
    """A new directory that the server's account can enter, with a path that fits a socket."""
    directory = Path(tempfile.mkdtemp(prefix="papecp.", dir="/tmp"))
    directory.chmod(0o755)
    return directory


class Database:
    """One database, as one role. Each call but connect() uses a connection of its own."""

    def __init__(self, cluster, name, user="postgres"):
        self.cluster = cluster
        self.name = name
        self.user = user

    @property
    def environment(self):
        """For psql, pg_dump, pgbench and the like."""
        return dict(
            os.environ,
            PGHOST=str(self.cluster.directory),
            PGPORT=str(self.cluster.port),
            PGDATABASE=self.name,
            PGUSER=self.user,
        )

    def as_role(self, user):
        return Database(self.cluster, self.name, user)

    def connect(self):
        """A psycopg2 connection in autocommit mode."""
        connection = psycopg2.connect(
            host=str(self.cluster.directory), port=self.cluster.port, dbname=self.name,
            user=self.user,
        )
        connection.autocommit = True
        return connection

    def query(self, statement, parameters=None):
        """The rows of the last statement, or None if it returns none."""
        with closing(self.connect()) as connection, connection.cursor() as cursor:
            cursor.execute(statement, parameters)
            return cursor.fetchall() if cursor.description is not None else None

    def value(self, statement, parameters=None):
        [(value,)] = self.query(statement, parameters)
        return value

    def psql(self, script, **options):
        """Runs a script as a user would paste it, stopping at the first error."""
        return run(
            "psql", "--no-psqlrc", "--quiet", "--set", "ON_ERROR_STOP=1",
            input=script, env=self.environment, **options,
        )


class Cluster:
    """A server made by scripts/server.sh, in the directory that also holds its socket."""

    def __init__(self, directory):
        self.directory = Path(directory)
        self.postgres = Database(self, "postgres")

    @classmethod
    def create(cls, settings=None, primary=None, install=None, loopback=False):
        """Starts a new server, or a standby of `primary`. `install` is a DESTDIR to load from."""
        cluster = cls(public_directory())
        settings = dict(settings or {})
        variables = {} if install is None else {"PAPECP_INSTALL": str(install)}
        if loopback:
            with socket.socket() as probe:
                probe.bind(("127.0.0.1", 0))
                settings.update(listen_addresses="127.0.0.1", port=probe.getsockname()[1])
        try:
            if primary:
                cluster.control("follow", primary.directory, **variables)
            else:
                cluster.control("create", **variables)
            cluster.configure(settings)
            cluster.control("start")
        except BaseException:
            cluster.remove()
            raise
        return cluster

    @property
    def port(self):
        return int((self.directory / "data/postmaster.pid").read_text().splitlines()[3])

    @property
    def log(self):
        return (self.directory / "server.log").read_text(errors="replace")

    def control(self, action, *arguments, **variables):
        run(ROOT / "scripts/server.sh", action, self.directory, *arguments,
            env=os.environ | variables)

    def configure(self, settings):
        """Takes effect at the next start."""
        with open(self.directory / "data/postgresql.conf", "a") as file:
            file.writelines(f"{name} = '{value}'\n" for name, value in settings.items())

    def wait_until_ready(self):
        """Waits out a crash recovery."""
        wait_for(lambda: run("pg_isready", env=self.postgres.environment, check=False)
                 .returncode == 0)

    def create_database(self, name, options=""):
        self.postgres.query(f'CREATE DATABASE "{name}" {options}')
        return Database(self, name)

    def remove(self):
        self.control("stop")
        shutil.rmtree(self.directory)
