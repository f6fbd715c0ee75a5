"""Runs studies through SQL, and prints a Markdown table for each. Progress goes to stderr."""

import argparse
import os
import sys
import time
import traceback
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from contextlib import nullcontext
from functools import partial
from pathlib import Path

from .baseline import baseline_server
from .dataset import read_cases, read_groups
from .days import read_days, read_references
from .report import DOCS, write_into
from .session import NoCases, Session, Settings
from .studies import (cancel, clock, contracts, daily, fidelity, machine, peers, plain_sets,
                      replanning, scaling, workers)

Study = Callable[[Session], str]

# The most telling come first, so that a run which is cut short still has them.
MAIN: list[Study] = [
    machine.machine, clock.clock, contracts.contracts, contracts.mip, replanning.replanning,
    contracts.regional, clock.clock_10s, plain_sets.plain, plain_sets.plain_10s,
    plain_sets.generated, clock.large_windows, clock.windows, workers.workers]
FURTHER: list[Study] = [
    scaling.scaling, cancel.cancel, plain_sets.huge, fidelity.mspt, peers.peers, daily.daily,
    contracts.gaps]
STUDIES = {study.__name__: study for study in MAIN + FURTHER}
GROUPS = {"main": MAIN, "all": MAIN + FURTHER}
ON_THE_LIMITS_PAGE = (scaling.scaling, cancel.cancel)


def run_study(settings: Settings, study: Study) -> bool:
    """Whether it went well. One that fails does not cost the figures of the others."""
    start = time.monotonic()
    try:
        with Session(settings) as session:
            markdown = study(session)
    except NoCases as reason:
        print(f"{study.__name__} was not run: {reason}", file=sys.stderr)
        return False
    except Exception:
        print(f"## {study.__name__} FAILED\n\n{traceback.format_exc()}", flush=True)
        return False
    print(f"## {study.__name__} ({time.monotonic() - start:.0f} s)\n\n{markdown}\n", flush=True)
    if settings.write_docs:
        page = "limits.md" if study in ON_THE_LIMITS_PAGE else "benchmarks.md"
        write_into(DOCS / page, study.__name__, markdown)
    return True


def run_studies(settings: Settings, studies: list[Study], jobs: int) -> bool:
    alone = [study for study in studies if study is workers.workers]
    outcomes = [run_study(settings, study) for study in alone]
    with ProcessPoolExecutor(jobs) as pool:
        outcomes += pool.map(partial(run_study, settings),
                             [study for study in studies if study not in alone])
    return all(outcomes)


def run_cases(settings: Settings, arguments: argparse.Namespace) -> bool:
    data, days, wanted = settings.data, settings.days, arguments.set
    cases = [case for group in wanted or read_groups(data)
             for case in read_cases(data, group)] if data else []
    if days:
        groups = wanted or dict.fromkeys(row["set"] for row in read_references(days).values())
        cases += [case for group in groups for case in read_days(days, group)]
    if not cases:
        sys.exit("cases was not run: it needs --data or --days, with something of the set")
    with Session(settings) as session:
        print(plain_sets.each_case(session, cases, arguments.method, arguments.time_limit))
    return True


def positive(text: str) -> int:
    if int(text) < 1:
        raise argparse.ArgumentTypeError("it must be 1 or more")
    return int(text)


def folder_with(name: str, text: str) -> Path:
    if not Path(text, name).exists():
        raise argparse.ArgumentTypeError(f"there is no {name} in {text}")
    return Path(text)


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="bench/run.sh", description=__doc__)
    add = parser.add_argument
    add("studies", nargs="+", choices=[*GROUPS, "cases", *STUDIES], metavar="STUDY",
        help=f"main, all, cases (a row for each case), or any of {', '.join(STUDIES)}")
    add("--data", type=lambda text: folder_with("instances.csv", text), metavar="FOLDER",
        help="the plain cases")
    add("--days", type=lambda text: folder_with("reference.csv", text), metavar="FOLDER",
        help="the days with fleets and clocks")
    add("--baseline", metavar="COMMIT", help="build this too, and compare with it")
    add("--seeds", type=positive, default=5, help="how many (default: 5)")
    add("--long-seeds", type=positive, default=2, help="how many for the long calls (default: 2)")
    add("--jobs", type=positive, default=1, help="studies to run at a time (default: 1)")
    add("--workers", type=int, default=0, help="papecp.max_workers (default: 0, for one core)")
    add("--cache", type=Path, metavar="FOLDER", help="where CBC's optima are kept",
        default=Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache", "papecp-bench"))
    purpose = parser.add_mutually_exclusive_group()
    purpose.add_argument("--write-docs", action="store_true", help="put the tables in docs/")
    purpose.add_argument("--quick", action="store_true",
                         help="few cases and short budgets, only to see that it runs")
    cases = parser.add_argument_group("for cases")
    cases.add_argument("--set", action="append", help="only this set; may be repeated")
    cases.add_argument("--method", default="auto")
    cases.add_argument("--time-limit", type=float, metavar="SECONDS")
    arguments = parser.parse_args()
    if len(arguments.studies) > 1 and "cases" in arguments.studies:
        parser.error("cases cannot be combined with other studies")
    if "PAPECP_INSTALL" not in os.environ:
        parser.error("run this through bench/run.sh, never on a server of your own")
    return arguments


def main() -> bool:
    arguments = parse_arguments()
    with baseline_server(arguments.baseline) if arguments.baseline else nullcontext() as baseline:
        settings = Settings(
            os.environ["PGHOST"], baseline, arguments.data, arguments.days, arguments.cache,
            arguments.seeds, min(arguments.long_seeds, arguments.seeds), arguments.workers,
            arguments.quick, arguments.write_docs)
        if arguments.studies == ["cases"]:
            return run_cases(settings, arguments)
        studies = [study for name in arguments.studies
                   for study in GROUPS.get(name) or [STUDIES[name]]]
        return run_studies(settings, list(dict.fromkeys(studies)), arguments.jobs)


if __name__ == "__main__":
    sys.exit(0 if main() else 1)
