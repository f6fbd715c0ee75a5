"""Cells and runs that several studies share."""

from collections.abc import Iterable, Sequence
from statistics import mean
from typing import NamedTuple

from ..database import Call
from ..model import Case, Result
from ..report import duration, percent, share
from ..session import Session


def mean_gap(results: Iterable[Result]) -> str:
    return percent(mean(result.gap for result in results))


def worst_gap(results: Iterable[Result]) -> str:
    return percent(max(result.gap for result in results))


def mean_excess(results: Iterable[Result]) -> str:
    return percent(mean(result.excess for result in results), signed=True)


def mean_time(results: Iterable[Result]) -> str:
    return duration(mean(result.seconds for result in results))


def longest_time(results: Iterable[Result]) -> str:
    return duration(max(result.seconds for result in results))


def served(results: Sequence[Result]) -> str:
    return share(sum(not result.left for result in results), len(results))


def proved(results: Sequence[Result]) -> str:
    return share(sum(result.proved for result in results), len(results))


class Pairs(NamedTuple):
    now: list[Result]
    before: list[Result]  # the same calls at the baseline; empty without one


def side_by_side(session: Session, calls: Iterable[tuple[Case, Call]]) -> Pairs:
    """The two builds take turns, so that a change in the machine's speed meets both."""
    pairs = Pairs([], [])
    for case, call in calls:
        pairs.now.append(session.solve(case, call))
        if session.baseline is not None:
            pairs.before.append(session.solve(case, call, session.baseline))
    return pairs


def on_seeds(cases: Iterable[Case], seeds: range,
             time_limit: float | None = None) -> list[tuple[Case, Call]]:
    return [(case, Call(time_limit=time_limit, seed=seed)) for case in cases for seed in seeds]


PAIR_COLUMNS = ["Calls", "Against best known", "Mean gap", "Worst gap", "Proved", "Mean time",
                "Baseline's mean gap", "Freight against baseline", "Time against baseline"]


def pair_cells(pairs: Pairs) -> list[object]:
    now, before = pairs
    incomplete = sum(bool(result.left) for result in now)
    cells = [f"{len(now)} ({incomplete} left orders)" if incomplete else len(now), mean_excess(now),
             mean_gap(now), worst_gap(now), sum(result.proved for result in now), mean_time(now)]
    if not before:
        return [*cells, "", "", ""]
    freight = mean(new.freight / old.freight - 1 for new, old in zip(now, before))
    time = sum(result.seconds for result in now) / sum(result.seconds for result in before)
    return [*cells, mean_gap(before), percent(freight, signed=True), f"{time:.2f}×"]
