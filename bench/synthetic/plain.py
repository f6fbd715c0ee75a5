"""Days of the paper's problem, unlike those of the data folder, in longitude and latitude."""

import random
from functools import cache
from itertools import combinations

from ..geometry import Point
from ..model import GROCERY, Case, Day, Matrix, Order, Vehicle

DEPOT = (-46.63, -23.55)
MEAN_QUANTITY = 10
SHAPES = ("spread", "one address", "one route")


def random_matrix(categories: int, density: float, seed: int) -> Matrix:
    draw = random.Random(seed)
    names = [f"K{number}" for number in range(1, categories + 1)]
    return frozenset(frozenset(pair) for pair in combinations(names, 2) if draw.random() < density)


def generate_day(name: str, order_count: int, matrix: Matrix, one_address: bool = False) -> Day:
    """Customers in twelve towns and the country between, each ordering one to three categories."""
    draw = random.Random(name)
    categories = sorted(set[str]().union(*matrix)) or ["any"]
    towns = [(DEPOT[0] + draw.uniform(-0.5, 0.5), DEPOT[1] + draw.uniform(-0.5, 0.5))
             for _ in range(12)]
    customers: dict[int, Point] = {}
    orders: list[Order] = []
    while len(orders) < order_count:
        customer = len(customers) + 1
        (x, y), radius = (draw.choice(towns), 0.05) if draw.random() < 0.7 else (DEPOT, 0.25)
        point = (round(draw.gauss(x, radius), 6), round(draw.gauss(y, radius), 6))
        customers[customer] = towns[0] if one_address else point
        for category in draw.sample(categories, min(draw.randint(1, 3), len(categories))):
            quantity = draw.randint(1, 2 * MEAN_QUANTITY - 1)
            orders.append(Order(len(orders) + 1, customer, category, quantity))
    return Day(name, 4326, DEPOT, customers, orders[:order_count], matrix)


def fleet_for(orders_a_route: int) -> tuple[Vehicle, ...]:
    return (Vehicle("van", orders_a_route * MEAN_QUANTITY),)


@cache
def shaped_case(shape: str, order_count: int) -> Case:
    """An ordinary day at 20 orders a route, or one of the two extremes."""
    name = f"{shape} {order_count}"
    if shape == "one route":
        return Case(generate_day(name, order_count, frozenset()), 360, fleet_for(2 * order_count))
    return Case(generate_day(name, order_count, GROCERY, shape == "one address"), 60, fleet_for(20))
