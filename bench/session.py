"""What studies share: the cases, the budgets, the database, and results already measured."""

import sys
from dataclasses import dataclass
from pathlib import Path

from .database import Call, Database
from .dataset import read_cases
from .model import Case, Result


class NoCases(Exception):
    pass


@dataclass(frozen=True)
class Settings:
    data: Path | None
    seeds: int
    quick: bool  # a few small cases on short budgets, to see that a study runs
    write_docs: bool


class Session:
    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.seeds = range(1, settings.seeds + 1)
        self.database = Database()
        self._results: dict[tuple[Case, Call], Result] = {}

    @property
    def data(self) -> Path:
        if self.settings.data is None:
            raise NoCases("it needs --data FOLDER")
        return self.settings.data

    def cases(self, *groups: str) -> list[Case]:
        most = 2 if self.settings.quick else None
        cases = [case for group in groups for case in read_cases(self.data, group)[:most]]
        if not cases:
            raise NoCases(f"the data folder has no instance of the set {' or '.join(groups)}")
        return cases

    def budget(self, seconds: float) -> float:
        return seconds / 20 if self.settings.quick else seconds

    def size(self, orders: int) -> int:
        return orders // 100 if self.settings.quick else orders

    def solve(self, case: Case, call: Call = Call()) -> Result:
        """Runs each call once, however many studies ask for it."""
        if (case, call) not in self._results:
            result = self._results[case, call] = self.database.solve(case, call)
            print(f"{case}, {call}: freight {result.freight:.3f}, bound {result.lower_bound}, "
                  f"{result.seconds:.3f} s", file=sys.stderr, flush=True)
        return self._results[case, call]

    def solve_seeds(self, case: Case, time_limit: float | None = None) -> list[Result]:
        return [self.solve(case, Call(time_limit=time_limit, seed=seed)) for seed in self.seeds]
