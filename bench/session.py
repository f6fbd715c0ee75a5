"""What a study works with: the cases, the budgets, and databases of its own."""

import sys
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from .database import Call, Database
from .dataset import read_cases
from .days import read_days
from .model import Case, Result


class NoCases(Exception):
    pass


@dataclass(frozen=True)
class Settings:
    server: str
    baseline_server: str | None
    data: Path | None
    days: Path | None
    cache: Path
    seeds: int
    long_seeds: int  # for calls of 20 seconds
    first_day: int  # the seed of the first generated day of each family
    generated_days: int
    families: tuple[str, ...]  # those to keep to; empty for all
    workers: int
    quick: bool  # a few small cases on short budgets, to see that a study runs
    write_docs: bool


def given(folder: Path | None, option: str) -> Path:
    if folder is None:
        raise NoCases(f"it needs {option} FOLDER")
    return folder


class Session:
    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.seeds = range(1, settings.seeds + 1)
        self.long_seeds = range(1, settings.long_seeds + 1)
        self.day_seeds = range(settings.first_day, settings.first_day + settings.generated_days)
        self.database = Database(settings.server, settings.workers)
        self.baseline = (Database(settings.baseline_server, settings.workers)
                         if settings.baseline_server else None)
        self._results: dict[tuple[Database, Case, Call], Result] = {}

    def __enter__(self) -> "Session":
        return self

    def __exit__(self, *exception: object) -> None:
        for database in filter(None, (self.database, self.baseline)):
            database.drop()

    @property
    def data(self) -> Path:
        return given(self.settings.data, "--data")

    @property
    def days_folder(self) -> Path:
        return given(self.settings.days, "--days")

    def sample(self, sets: dict[str, list[Case]]) -> list[Case]:
        most = 1 if self.settings.quick else None
        cases = [case for each in sets.values() for case in each[:most]]
        if not cases:
            raise NoCases(f"the folder has nothing of the set {' or '.join(sets)}")
        return cases

    def cases(self, *groups: str) -> list[Case]:
        return self.sample({group: read_cases(self.data, group) for group in groups})

    def days(self, *groups: str) -> list[Case]:
        return self.sample({group: read_days(self.days_folder, group) for group in groups})

    def wanted(self, families: Iterable[str]) -> list[str]:
        chosen = [each for each in families if each in (self.settings.families or [each])]
        if not chosen:
            raise NoCases("it has none of those families")
        return chosen

    def budget(self, seconds: float) -> float:
        return seconds / 50 if self.settings.quick else seconds

    def size(self, orders: int) -> int:
        return max(orders // 100, 20) if self.settings.quick else orders

    def solve(self, case: Case, call: Call = Call(), database: Database | None = None) -> Result:
        """Runs each call once, however often it is asked for."""
        database = database or self.database
        if (database, case, call) not in self._results:
            result = self._results[database, case, call] = database.solve(case, call)
            print(f"{'' if database is self.database else 'baseline: '}{case}, {call}: "
                  f"freight {result.freight:.3f}, bound {result.lower_bound}, "
                  f"{len(result.left)} left, {result.seconds:.3f} s", file=sys.stderr, flush=True)
        return self._results[database, case, call]

    def solve_seeds(self, case: Case, time_limit: float | None = None) -> list[Result]:
        return [self.solve(case, Call(time_limit=time_limit, seed=seed))
                for seed in (self.seeds if time_limit is None else self.long_seeds)]
