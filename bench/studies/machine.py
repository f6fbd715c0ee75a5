"""The hardware and the versions that the figures come from."""

import os
import re
from pathlib import Path

from ..session import Session


def machine(session: Session) -> str:
    models = re.findall(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 2**30
    [(papecp, server, postgis)] = session.database.query(
        "SELECT papecp_version(), split_part(current_setting('server_version'), ' ', 1), "
        "postgis_lib_version()")
    settings = session.settings
    return (f"Measured with papecp {papecp}, PostgreSQL {server} and PostGIS {postgis}, on "
            f"{os.cpu_count()} cores of {models[0] if models else os.uname().machine} with "
            f"{memory:.0f} GiB, and `papecp.max_workers` at {settings.workers}.")
