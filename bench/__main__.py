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
from .database import Call
from .families import FAMILIES
from .report import DOCS, write_into
from .session import NoCases, Session, Settings
from .studies import (cancel, comparison, contracts, fidelity, large_days, machine, peers, quality,
                      replanning, saved_plans, scaling, workers)

Study = Callable[[Session], str]

# The most telling come first, so that a run which is cut short still has them.
MAIN: list[Study] = [
    machine.machine, quality.records, quality.generated, quality.farthest_stop, quality.plain,
    large_days.large_days, contracts.mip, contracts.regional, replanning.replanning,
    saved_plans.saved_plans]
FURTHER: list[Study] = [fidelity.mspt, peers.peers]
NOT_IN_THE_DOCS: list[Study] = [comparison.compare, workers.workers, scaling.scaling, cancel.cancel]
STUDIES = {study.__name__: study for study in MAIN + FURTHER + NOT_IN_THE_DOCS}
GROUPS = {"main": MAIN, "all": MAIN + FURTHER}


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
    if settings.write_docs and study not in NOT_IN_THE_DOCS:
        write_into(DOCS / "benchmarks.md", study.__name__, markdown)
    return True


def run_studies(settings: Settings, studies: list[Study], jobs: int) -> bool:
    alone = [study for study in studies if study is workers.workers]
    outcomes = [run_study(settings, study) for study in alone]
    with ProcessPoolExecutor(jobs) as pool:
        outcomes += pool.map(partial(run_study, settings),
                             [study for study in studies if study not in alone])
    return all(outcomes)


def run_cases(settings: Settings, call: Call) -> bool:
    with Session(settings) as session:
        try:
            print(quality.each_case(session, call))
        except NoCases as reason:
            sys.exit(f"cases was not run: {reason}")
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
    add("--baseline", metavar="COMMIT", help="for compare: the commit to build beside this")
    add("--family", action="append", default=[], metavar="NAME",
        help=f"only this one of {', '.join(FAMILIES)}, or a set of your own folders for cases; "
             "may be repeated")
    add("--generated-days", type=positive, default=5, metavar="N",
        help="how many of each generated family (default: 5)")
    add("--first-day", type=positive, default=101, metavar="SEED",
        help="of the first of those (default: 101; tune on those below it)")
    add("--seeds", type=positive, default=5, help="how many (default: 5)")
    add("--long-seeds", type=int, default=1, help="how many at 20 s; may be 0 (default: 1)")
    add("--jobs", type=positive, default=1, help="studies to run at a time (default: 1)")
    add("--workers", type=int, default=0, help="papecp.max_workers (default: 0, for one core)")
    add("--cache", type=Path, metavar="FOLDER", help="where CBC's optima are kept",
        default=Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache", "papecp-bench"))
    purpose = parser.add_mutually_exclusive_group()
    purpose.add_argument("--write-docs", action="store_true", help="put the tables in docs/")
    purpose.add_argument("--quick", action="store_true",
                         help="few cases and short budgets, only to see that it runs")
    cases = parser.add_argument_group("for cases")
    cases.add_argument("--method", default="auto")
    cases.add_argument("--time-limit", type=float, metavar="SECONDS")
    arguments = parser.parse_args()
    if len(arguments.studies) > 1 and "cases" in arguments.studies:
        parser.error("cases cannot be combined with other studies")
    if ("compare" in arguments.studies) != bool(arguments.baseline):
        parser.error("compare and --baseline go together")
    if arguments.family and arguments.write_docs:
        parser.error("--write-docs needs whole tables, so it takes no --family")
    if arguments.studies != ["cases"] and (unknown := set(arguments.family) - set(FAMILIES)):
        parser.error(f"there is no family {', '.join(sorted(unknown))}")
    if "PAPECP_INSTALL" not in os.environ:
        parser.error("run this through bench/run.sh, never on a server of your own")
    return arguments


def main() -> bool:
    arguments = parse_arguments()
    with baseline_server(arguments.baseline) if arguments.baseline else nullcontext() as baseline:
        settings = Settings(
            os.environ["PGHOST"], baseline, arguments.data, arguments.days, arguments.cache,
            arguments.seeds, min(arguments.long_seeds, arguments.seeds), arguments.first_day,
            arguments.generated_days, tuple(arguments.family), arguments.workers,
            arguments.quick, arguments.write_docs)
        if arguments.studies == ["cases"]:
            return run_cases(settings, Call(arguments.method, arguments.time_limit))
        studies = [study for name in arguments.studies
                   for study in GROUPS.get(name) or [STUDIES[name]]]
        return run_studies(settings, list(dict.fromkeys(studies)), arguments.jobs)


if __name__ == "__main__":
    sys.exit(0 if main() else 1)
