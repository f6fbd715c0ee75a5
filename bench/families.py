"""The families of days that studies draw on: the sets of the two folders, and generated ones."""

from collections.abc import Callable

from .dataset import read_groups
from .days import read_references
from .model import GROCERY, Case, Matrix
from .session import NoCases, Session
from .synthetic.demo import HOURS, SHIFTS, demo_case
from .synthetic.every_rule import every_rule_case
from .synthetic.mixed import Mixer
from .synthetic.plain import fleet_for, generate_day, random_matrix
from .synthetic.regional import regional_case
from .synthetic.windows import FLEETS, window_case

WITH_RECORDS = ("driven", "long", "windows", "parcels", "trips")
BY_FARTHEST_STOP = ("hours", "sites", "roads", "fleet")
PLAIN = ("paper", "heavy", "hard", "large", "city", "huge")

MATRICES: list[Matrix] = [frozenset(), GROCERY, random_matrix(12, 0.5, seed=1)]


def plain_day(session: Session, seed: int) -> Case:
    load, orders = ((2, 300), (20, 1000), (200, 2000))[seed % 3]
    day = generate_day(f"plain-{seed}", session.size(orders), MATRICES[seed // 2 % 3])
    return Case(day, (30, 75, 120, 60)[seed % 4], fleet_for(load))


def day_with_windows(session: Session, seed: int) -> Case:
    return window_case(session.size((150, 300, 500, 300)[seed % 4]), (45, 120, 360)[seed // 2 % 3],
                       MATRICES[seed // 3 % 3], FLEETS[seed % 3], (1, 2, 4, 3, 2)[seed % 5], seed)


GENERATED: dict[str, Callable[[Session, int], Case]] = {
    "demo": lambda session, seed: demo_case(session.database, seed),
    "demo_hours": lambda session, seed: demo_case(session.database, seed, HOURS),
    "demo_shifts": lambda session, seed: demo_case(session.database, seed, SHIFTS),
    "plain": plain_day,
    "regional": lambda session, seed: regional_case(session.size(300), seed),
    "mixed": lambda session, seed: Mixer(f"mixed-{seed}", session.size(200)).case(),
    "mixed_windows": day_with_windows,
    "every_rule": lambda session, seed: every_rule_case(session.size(300), seed),
}

FAMILIES = (*WITH_RECORDS, *BY_FARTHEST_STOP, *PLAIN, *GENERATED)


def sets_of_days(session: Session) -> list[str]:
    folder = session.settings.days
    return list(dict.fromkeys(row["set"] for row in read_references(folder).values())
                ) if folder else []


def sets_of_cases(session: Session) -> list[str]:
    return read_groups(session.settings.data) if session.settings.data else []


def at_hand(session: Session) -> list[str]:
    """The generated families, and the sets of the folders that are given."""
    return session.wanted([*sets_of_days(session), *sets_of_cases(session), *GENERATED])


def family_cases(session: Session, name: str) -> list[Case]:
    if name in sets_of_days(session):
        return session.days(name)
    if name in sets_of_cases(session):
        return session.cases(name)
    if name not in GENERATED:
        raise NoCases(f"it needs {'--data' if name in PLAIN else '--days'} with the set {name}")
    return [GENERATED[name](session, seed)
            for seed in session.day_seeds[:1 if session.settings.quick else None]]
