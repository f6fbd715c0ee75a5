"""A second throwaway cluster, with papecp as it was at an earlier commit."""

import os
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]


def install(commit: str, scratch: Path) -> Path:
    source, destination = scratch / "source", scratch / "install"
    source.mkdir()
    archive = subprocess.run(["git", "-C", ROOT, "archive", commit], check=True,
                             stdout=subprocess.PIPE).stdout
    subprocess.run(["tar", "-x", "-C", source], input=archive, check=True)
    subprocess.run(["make", "-s", "-C", source, "install", f"DESTDIR={destination}",
                    f"PG_CONFIG={os.environ.get('PG_CONFIG', 'pg_config')}"], check=True)
    subprocess.run(["chmod", "-R", "a+rX", destination], check=True)
    return destination


@contextmanager
def baseline_server(commit: str) -> Iterator[str]:
    """Yields the cluster's folder. PAPECP_BASELINE_INSTALL may name a DESTDIR that is built."""
    # Not under TMPDIR: the server's account must reach it, and a socket's path must be short.
    with tempfile.TemporaryDirectory(prefix="papecp.", dir="/tmp") as name:
        scratch = Path(name)
        scratch.chmod(0o755)
        destination = os.environ.get("PAPECP_BASELINE_INSTALL") or install(commit, scratch)

        def server(action: str) -> None:
            subprocess.run([ROOT / "scripts/server.sh", action, scratch / "server"], check=True,
                           env={**os.environ, "PAPECP_INSTALL": str(destination)})

        server("create")
        try:
            server("start")
            yield str(scratch / "server")
        finally:
            server("stop")
