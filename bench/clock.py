"""Drives a duty: its length along true geodesics, and the least time in which it keeps the clock.

Every choice of windows and of a place for the break is carried along, but for those that another
one beats in all ways.
"""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from .model import DEPOT_KEY, Day, Order, Shift, Vehicle, Window
from .visits import SECONDS_TOLERANCE, Windows, limit, visits

ANY_TIME = (Window(0, math.inf),)


class Tour(NamedTuple):
    lengths: list[float]  # of each route
    lateness: float = 0  # the least by which it misses the first limit that it cannot keep
    duration: float = 0
    blocked: bool = False


class Step(NamedTuple):
    """A way to drive, and then a stay that begins in one of the windows."""

    driving: float
    stay: float
    windows: Windows = ANY_TIME


class Timing(NamedTuple):
    """The duty so far takes `duration` if it leaves between `earliest` and `latest`."""

    duration: float
    earliest: float
    latest: float
    rested: bool = False

    @property
    def end(self) -> float:
        return self.earliest + self.duration

    def then(self, seconds: float, window: Window = ANY_TIME[0]) -> "Timing":
        wait = max(window.start - self.duration - self.latest, 0)
        earliest = max(window.start - self.duration, self.earliest) - wait
        latest = max(min(window.end - self.duration, self.latest), earliest)
        return Timing(self.duration + wait + seconds, earliest, latest, self.rested)

    def beats(self, other: "Timing") -> bool:
        return (self.rested == other.rested and self.duration <= other.duration
                and self.end <= other.end and self.latest >= other.latest)


class Late(Exception):
    def __init__(self, seconds: float) -> None:
        super().__init__(seconds)
        self.seconds = seconds


def unbeaten(timings: list[Timing]) -> list[Timing]:
    kept: list[Timing] = []
    for timing in sorted(timings):
        if not any(other.beats(timing) for other in kept):
            kept.append(timing)
    return kept


def arrivals(timing: Timing, driving: float, shift: Shift | None) -> Iterator[Timing]:
    """A way with a break in it is one stretch, which may begin before the break's hours do."""
    yield timing.then(driving)
    if (shift and shift.break_time and not timing.rested
            and timing.end <= limit(shift.break_latest) + SECONDS_TOLERANCE):
        hours = Window((shift.break_earliest or 0) - driving, limit(shift.break_latest))
        yield timing.then(driving + shift.break_time, hours)._replace(rested=True)


def final_timings(start: Timing, steps: list[Step], closes: float,
                  shift: Shift | None) -> list[Timing]:
    timings = [start]
    for number, step in enumerate([*steps, Step(0, 0, (Window(0, closes),))]):
        may_rest = 0 < number < len(steps)
        choices = [(arrival, window) for timing in timings
                   for arrival in arrivals(timing, step.driving, shift if may_rest else None)
                   for window in step.windows]
        timings = unbeaten([arrival.then(step.stay, window) for arrival, window in choices
                            if arrival.end <= window.end + SECONDS_TOLERANCE])
        if not timings:
            raise Late(min(arrival.end - window.end for arrival, window in choices))
    return timings


def least_duration(day: Day, steps: list[Step], shift: Shift | None) -> float:
    """Infinite if a break is due and has no place."""
    opens = max(day.opens or 0, shift and shift.starts or 0, steps[0].windows[0].start)
    closes = min(limit(day.closes), limit(shift.ends if shift else None))
    timings = final_timings(Timing(0, opens, math.inf), steps, closes, shift)
    without, with_break = (min((each.duration for each in timings if each.rested == rested),
                               default=math.inf) for rested in (False, True))
    due = shift and shift.break_time and without > shift.break_after + SECONDS_TOLERANCE
    return with_break if due else without


def site(order: Order | None) -> int:
    return DEPOT_KEY if order is None else order.place or order.customer_id


def way(day: Day, vehicle: Vehicle, start: Order | None, end: Order | None) -> tuple[float, float]:
    """Its length and its seconds. None stands for the depot."""
    length, _ = day.measure(*(day.point(each.customer_id if each else DEPOT_KEY)
                              for each in (start, end)))
    return length, day.travel.get((site(start), site(end)), 3600 * length / limit(vehicle.speed))


def route_steps(day: Day, vehicle: Vehicle, orders: Sequence[Order],
                stay_at_depot: float | None) -> tuple[float, list[Step]]:
    """Its length, and its steps from leaving on. With no stay at the depot, it does not return."""
    ready = max(order.ready_at or 0 for order in orders)
    steps = [Step(0, 0, (Window(ready, math.inf),))]
    total, here = 0.0, None
    for visit in visits(day, orders):
        there = visit.orders[0]
        length, seconds = way(day, vehicle, here, there)
        parked = here is not None and here.place is not None and here.place == there.place
        stay = (day.stays.get(there.customer_id, 0) + (0 if parked else vehicle.stop_time)
                + sum(order.service_time for order in visit.orders))
        steps.append(Step(seconds, stay, visit.windows))
        total, here = total + length, there
    if stay_at_depot is None:
        return total, steps
    length, seconds = way(day, vehicle, here, None)
    return total + length, [*steps, Step(seconds, stay_at_depot)]


def drive(day: Day, vehicle: Vehicle, trips: Sequence[Sequence[Order]],
          shift: Shift | None = None) -> Tour:
    stays = [*[shift.reload_time if shift else 0] * (len(trips) - 1),
             0 if vehicle.returns else None]
    routes = [route_steps(day, vehicle, orders, stay) for orders, stay in zip(trips, stays)]
    lengths = [length for length, _ in routes]
    steps = [step for _, each in routes for step in each]
    blocked = any(math.isinf(step.driving) for step in steps)
    if blocked or vehicle.speed is None:
        return Tour(lengths, blocked=blocked)
    try:
        return Tour(lengths, duration=least_duration(day, steps, shift))
    except Late as late:
        return Tour(lengths, late.seconds)
