"""Runs studies through SQL, and prints a Markdown table for each. Progress goes to stderr."""

import argparse
import sys
import time
import traceback
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

from .dataset import read_groups
from .report import DOCS, write_into
from .session import NoCases, Session, Settings
from .studies import cancel, contract, daily, fidelity, generated, machine, peers, quality, scaling

Study = Callable[[Session], str]

# `all` runs two lanes of about equal length side by side. Studies that share calls share a lane.
LANES: tuple[list[Study], list[Study]] = (
    [machine.machine, quality.paper, quality.heavy, fidelity.mspt, peers.speed, peers.peers,
     daily.plain, daily.shorten, daily.saving, generated.generated, quality.huge],
    [quality.large, contract.contract, scaling.scaling, cancel.cancel],
)
STUDIES = {study.__name__: study for lane in LANES for study in lane}
ON_THE_LIMITS_PAGE = (scaling.scaling, cancel.cancel)


def run_studies(settings: Settings, studies: list[Study]) -> bool:
    """Whether all went well. One that fails does not cost the figures of the others."""
    session = Session(settings)
    succeeded = True
    for study in studies:
        start = time.monotonic()
        try:
            markdown = study(session)
        except NoCases as reason:
            print(f"{study.__name__} was not run: {reason}", file=sys.stderr)
            succeeded = False
            continue
        except Exception:
            print(f"## {study.__name__} FAILED\n\n{traceback.format_exc()}", flush=True)
            succeeded = False
            session.database.reconnect()
            continue
        print(f"## {study.__name__} ({time.monotonic() - start:.0f} s)\n\n{markdown}\n", flush=True)
        if settings.write_docs:
            page = "limits.md" if study in ON_THE_LIMITS_PAGE else "benchmarks.md"
            write_into(DOCS / page, study.__name__, markdown)
    return succeeded


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="bench/run.sh", description=__doc__)
    parser.add_argument(
        "studies", nargs="+", choices=["all", "cases", *STUDIES], metavar="STUDY",
        help=f"all (in two processes), cases (a row for each case), or any of {', '.join(STUDIES)}")
    parser.add_argument("--data", type=Path, help="the folder with instances.csv and orders/")
    parser.add_argument("--seeds", type=int, default=5, help="how many (default: 5)")
    purpose = parser.add_mutually_exclusive_group()
    purpose.add_argument("--write-docs", action="store_true", help="put the tables in docs/")
    purpose.add_argument("--quick", action="store_true",
                         help="few cases and short budgets, only to see that it runs")
    cases = parser.add_argument_group("for cases")
    cases.add_argument("--set", action="append", help="only this set; may be repeated")
    cases.add_argument("--method", default="auto")
    cases.add_argument("--time-limit", type=float, metavar="SECONDS")
    arguments = parser.parse_args()
    if len(arguments.studies) > 1 and {"all", "cases"} & set(arguments.studies):
        parser.error("all and cases cannot be combined with other studies")
    if arguments.seeds < 1:
        parser.error("--seeds must be 1 or more")
    if arguments.data and not (arguments.data / "instances.csv").exists():
        parser.error(f"there is no instances.csv in {arguments.data}")
    return arguments


def main() -> bool:
    arguments = parse_arguments()
    settings = Settings(arguments.data, arguments.seeds, arguments.quick, arguments.write_docs)
    if arguments.studies == ["all"]:
        with ProcessPoolExecutor(len(LANES)) as pool:
            return all(list(pool.map(partial(run_studies, settings), LANES)))
    if arguments.studies != ["cases"]:
        return run_studies(settings, [STUDIES[name] for name in arguments.studies])
    session = Session(settings)
    try:
        groups = arguments.set or read_groups(session.data)
        print(quality.each_case(session, groups, arguments.method, arguments.time_limit))
    except NoCases as reason:
        sys.exit(f"cases was not run: {reason}")
    return True


if __name__ == "__main__":
    sys.exit(0 if main() else 1)
