"""Cells that several studies share."""

from collections.abc import Iterable, Sequence
from statistics import mean

from ..model import Result
from ..report import duration, percent, share


def mean_gap(results: Iterable[Result]) -> str:
    return percent(mean(result.gap for result in results))


def mean_excess(results: Iterable[Result]) -> str:
    return percent(mean(result.excess for result in results), signed=True)


def worst_excess(results: Iterable[Result]) -> str:
    return percent(max(result.excess for result in results), signed=True)


def mean_time(results: Iterable[Result]) -> str:
    return duration(mean(result.cpu_seconds for result in results))


def longest_time(results: Iterable[Result]) -> str:
    return duration(max(result.cpu_seconds for result in results))


def served(results: Sequence[Result]) -> str:
    return share(sum(not result.left for result in results), len(results))


def proved(results: Sequence[Result]) -> str:
    return share(sum(result.proved for result in results), len(results))
