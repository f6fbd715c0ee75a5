"""Which of a route's orders are served together, and when that may begin."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from .model import Day, Order, Window

# Between stops papecp takes a faster formula for the distance.
SECONDS_TOLERANCE = 0.05

Windows = tuple[Window, ...]


class Visit(NamedTuple):
    orders: list[Order]
    windows: Windows


def limit(value: float | None) -> float:
    return math.inf if value is None else value


def windows_of(day: Day, order: Order) -> Windows:
    """Those to plan for, with the margin taken off."""
    given = order.windows or (Window(order.window_start or 0, limit(order.window_end)),)
    return tuple(Window(start, max(end - day.margin, start)) for start, end in given)


def bundle_of(day: Day, order: Order) -> object:
    """The same for orders that are to share a vehicle."""
    return order.customer_id, order.category, windows_of(day, order), order.ready_at


def in_common(first: Windows, second: Windows) -> Windows:
    overlaps = (Window(max(a.start, b.start), min(a.end, b.end)) for a in first for b in second)
    return tuple(window for window in overlaps if window.start <= window.end)


def visits(day: Day, orders: Sequence[Order]) -> list[Visit]:
    """An order joins the visit before it while they have a customer and a moment in common."""
    made: list[Visit] = []
    for order in orders:
        windows = windows_of(day, order)
        if (made and made[-1].orders[0].customer_id == order.customer_id
                and (common := in_common(made[-1].windows, windows))):
            made[-1].orders.append(order)
            made[-1] = Visit(made[-1].orders, common)
        else:
            made.append(Visit([order], windows))
    return made
