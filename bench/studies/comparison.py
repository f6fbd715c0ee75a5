"""Freight, gap and time beside those of another commit, on every family that both can plan.

Any edit moves single plans by a percent or more. So each mean has its standard error, over the
days: a difference of less than twice that is not shown to be one.
"""

import math
from statistics import mean, stdev

from ..database import Call, Database
from ..families import at_hand, family_cases
from ..model import Case, Result
from ..report import percent, table
from ..session import NoCases, Session
from ..verify import distance_driven
from .summary import mean_gap

Pair = tuple[Result, Result]  # today's, and the baseline's


def takes_turns(session: Session, baseline: Database, case: Case) -> list[Pair]:
    """So that a change in the machine's speed meets both."""
    return [(session.solve(case, call), session.solve(case, call, baseline))
            for call in (Call(seed=seed) for seed in session.seeds)]


def freight_change(days: list[list[Pair]]) -> list[str]:
    """Of the calls on which both serve as much: its mean, its standard error, and the worst day."""
    changes = [mean(each) for pairs in days
               if (each := [new.freight / old.freight - 1 for new, old in pairs
                            if old.freight and new.shortfall == old.shortfall])]
    if not changes:
        return ["", "", ""]
    error = stdev(changes) / math.sqrt(len(changes)) if len(changes) > 1 else math.nan
    return [percent(mean(changes), signed=True), percent(error), percent(max(changes), signed=True)]


def row(days: list[list[Pair]]) -> list[object]:
    pairs = [pair for each in days for pair in each]
    now, before = [new for new, _ in pairs], [old for _, old in pairs]
    more = sum(new.shortfall < old.shortfall for new, old in pairs)
    less = sum(new.shortfall > old.shortfall for new, old in pairs)
    time = sum(each.cpu_seconds for each in now) / sum(each.cpu_seconds for each in before)
    km = mean(distance_driven(new) / distance_driven(old) - 1 for new, old in pairs if old.routes)
    return [len(pairs), f"{more}, {less}", *freight_change(days),
            f"{mean_gap(now)} ({mean_gap(before)})",
            f"{sum(each.proved for each in now)} ({sum(each.proved for each in before)})",
            percent(km, signed=True), f"{time:.2f}×"]


def compare(session: Session) -> str:
    baseline = session.baseline
    if baseline is None:
        raise NoCases("it needs --baseline COMMIT")
    [(has_shifts,)] = baseline.query("SELECT to_regclass('papecp_shifts') IS NOT NULL")
    rows = []
    for name in at_hand(session):
        cases = family_cases(session, name)
        if has_shifts or not any(case.shifts for case in cases):
            rows.append([f"`{name}`",
                         *row([takes_turns(session, baseline, case) for case in cases])])
    return (f"The baseline, in brackets, is papecp {baseline.version}.\n\n"
            + table(["Family", "Calls", "Serve more, less", "Freight", "Standard error",
                     "Worst day", "Mean gap", "Proved", "km driven", "CPU time"], rows))
