"""The plan that is made by hand: fixed sectors from north, each filled farthest first."""

import time
from collections import defaultdict

from .model import Case, Order, Result, Route
from .verify import checked_freight


def fill_sector(case: Case, orders: list[Order]) -> list[Route]:
    (vehicle,) = case.fleet
    routes: list[Route] = []
    while orders:
        route = Route(vehicle, [])
        room: float = vehicle.capacity
        allowed = set(case.day.categories)
        left = []
        for order in orders:
            if route.orders and (order.quantity > room or order.category not in allowed):
                left.append(order)
                continue
            route.orders.append(order)
            room -= order.quantity
            allowed = {other for other in allowed if case.day.compatible(other, order.category)}
        route.orders.sort(key=lambda order: order.customer_id)
        routes.append(route)
        orders = left
    return routes


def sweep(case: Case) -> Result:
    start = time.perf_counter()
    sectors = defaultdict(list)
    for order in sorted(case.day.orders, key=case.day.distance, reverse=True):
        sectors[(case.day.azimuth(order) or 0) // case.max_angle].append(order)
    routes = [route for orders in sectors.values() for route in fill_sector(case, orders)]
    seconds = time.perf_counter() - start
    return Result(case, routes, checked_freight(case, routes), seconds)
