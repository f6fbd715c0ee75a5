"""Small days on a plane that mix, at random, every rule but those of the clock."""

import math
import random
from dataclasses import replace

from ..geometry import Point
from ..model import Band, Case, Day, Order, Vehicle, ZoneRate
from ..partition_mip import TooManyRoutes, possible_routes
from ..verify import appraise
from .plain import random_matrix

RULES = ("volume", "stops", "limited", "short", "features", "locks", "priorities", "bundles",
         "fees", "bands", "zones", "weights", "spot", "rounding")
ZONES = [f"ring {ring} sector {sector}" for ring in range(3) for sector in range(6)]
FEATURES = ("cold box", "tail lift")


class Mixer:
    def __init__(self, name: str, order_count: int) -> None:
        self.name = name
        self.order_count = order_count
        self.draw = random.Random(name)
        share = self.draw.uniform(0.4, 0.9)
        self.rules = {rule for rule in RULES if self.draw.random() < share}

    def has(self, rule: str, chance: float = 1) -> bool:
        return rule in self.rules and self.draw.random() < chance

    def rate(self) -> float:
        return self.draw.randint(0, 30) / 10

    def bands(self) -> tuple[Band, ...]:
        """Neither the price nor the rate falls with the distance."""
        draw = self.draw
        bands = []
        near_edge, price, rate = 0.0, 20.0, self.rate() if self.has("weights", 0.5) else None
        for edge in [*sorted(draw.sample(range(20, 90, 5), 2)), draw.choice((90, 100, 100, 100))]:
            price += draw.randint(5, 60)
            per_km = draw.choice((0, 0, 0.5, 1.25))
            bands.append(Band(edge, price, per_km, rate))
            price += per_km * (edge - near_edge)
            near_edge, rate = edge, None if rate is None else rate + draw.choice((0, 0.5))
        return tuple(bands)

    def zones(self) -> dict[str, ZoneRate]:
        by_weight = self.has("weights", 0.6)
        return {zone: ZoneRate(40 * (1 + number // 6) + 5 * self.draw.randint(0, 12),
                               self.rate() if by_weight else None)
                for number, zone in enumerate(ZONES) if self.draw.random() < 0.9}

    def vehicle(self, name: str, capacity: int) -> Vehicle:
        draw = self.draw
        zones = self.zones() if self.has("zones", 0.5) else None
        return Vehicle(
            name, capacity, zones=zones,
            bands=self.bands() if zones is None and self.has("bands", 0.6) else (),
            volume=round(capacity * draw.uniform(0.8, 1.2)) if self.has("volume", 0.7) else None,
            max_stops=draw.randint(2, 5) if self.has("stops", 0.7) else None,
            features=frozenset(each for each in FEATURES if self.has("features", 0.55)),
            cost_per_km=round(capacity / 40 * draw.uniform(0.6, 1.4), 2),
            fixed_cost=draw.randint(10, 2 * capacity) if self.has("fees", 0.6) else 0,
            cost_per_stop=draw.randint(1, 15) if self.has("fees", 0.6) else 0,
            free_stops=draw.randint(1, 3) if self.has("fees", 0.4) else 0,
            minimum_freight=draw.randint(40, 160) if self.has("fees", 0.4) else 0,
            cost_per_quantity=self.rate() if self.has("weights", 0.6) else 0,
            minimum_quantity=draw.randint(1, capacity) if self.has("weights", 0.5) else 0)

    def fleet(self, quantity: float) -> tuple[Vehicle, ...]:
        """A limited one holds 10 to 60% more than the orders, and a short one may hold less."""
        draw = self.draw
        largest = draw.choice((35, 45, 60, 80))
        fleet = [self.vehicle(f"type {number}", draw.randint(22, largest) if number else largest)
                 for number in range(draw.randint(2, 4))]
        if not self.has("limited"):
            return tuple(fleet)
        short = self.has("short", 0.5)
        room = quantity * (draw.uniform(0.8, 1.1) if short else draw.uniform(1.1, 1.6))
        counts = [1] * len(fleet)
        while sum(count * each.capacity for count, each in zip(counts, fleet)) < room:
            counts[draw.randrange(len(fleet))] += 1
        hired = None if short or draw.random() < 0.6 else draw.choice(fleet)
        return tuple(each if each is hired else replace(each, available=count)
                     for count, each in zip(counts, fleet))

    def order(self, order_id: int, customer: int, category: str, zone: str) -> Order:
        draw = self.draw
        quantity = draw.randint(3, 20)
        return Order(
            order_id, customer, category, quantity,
            volume=draw.randint(2, 20) if self.has("volume") else 0,
            requires=frozenset(each for each in FEATURES if self.has("features", 0.1)),
            priority=int(self.has("priorities", 0.3)),
            zone=zone if self.has("zones") else None,
            spot_freight=draw.randint(8, 12 * quantity) if self.has("spot", 0.3) else None)

    def day(self) -> Day:
        draw = self.draw
        categories = [f"K{number}" for number in range(1, draw.choice((2, 3, 5)))]
        spread = draw.choice((120, 240, 360))
        customers: dict[int, Point] = {}
        orders: list[Order] = []
        while len(orders) < self.order_count:
            customer = len(customers) + 1
            km, bearing = draw.uniform(5, 99), draw.uniform(0, spread)
            customers[customer] = (round(km * math.sin(math.radians(bearing)), 3),
                                   round(km * math.cos(math.radians(bearing)), 3))
            lines = draw.sample(categories, min(draw.choice((1, 1, 1, 2)), len(categories)))
            if self.has("bundles", 0.25):
                lines.append(lines[0])
            zone = ZONES[int(km // 34) * 6 + int(bearing // 60)]
            for category in lines:
                orders.append(self.order(len(orders) + 1, customer, category, zone))
        return Day(self.name, 0, (0, 0), customers, orders[:self.order_count],
                   random_matrix(len(categories), 0.6, draw.randrange(1000)))

    def with_locks(self, case: Case) -> Case:
        """Each lock is of one or two orders, and has a vehicle that can run it."""
        draw = self.draw
        orders = list(case.day.orders)
        spare = [each for each in case.fleet for _ in range(each.available or 3)]
        for number, vehicle in enumerate(draw.sample(spare, min(draw.randint(1, 5), len(spare)))):
            pinned, closed = draw.random() < 0.4, draw.random() < 0.2
            members: list[Order] = []
            for order in draw.sample(orders, 6):
                if (len(members) < 2 and order.locked_route is None
                        and appraise(case, vehicle, [*members, order])[0] is None):
                    members.append(order)
            for order in members:
                orders[order.order_id - 1] = order._replace(
                    locked_route=f"lock {number}", locked_vehicle=vehicle.name if pinned else None,
                    lock_closed=closed, spot_freight=None)
        return replace(case, day=replace(case.day, orders=orders))

    def case(self) -> Case:
        day = self.day()
        angle = self.draw.choice((45, 60, 90, 120, 180, 360))
        fleet = self.fleet(sum(order.quantity for order in day.orders))
        if "features" in self.rules and not any(each.features for each in fleet):
            # Requirements are read only once some vehicle has a feature.
            fleet = (replace(fleet[0], features=frozenset(FEATURES)), *fleet[1:])
        case = Case(day, angle, fleet, "mixed",
                    freight_decimals=self.draw.choice((0, 2)) if self.has("rounding") else None,
                    together=self.draw.random() < 0.85)
        return self.with_locks(case) if self.has("locks") else case


def mixed_case(seed: int) -> Case:
    """Of 13 to 30 orders. It is drawn again while it has too many routes to list for a solver."""
    attempt = 0
    while True:
        case = Mixer(f"mixed-{seed}-{attempt}", 13 + seed % 18).case()
        try:
            possible_routes(case)
            return case
        except TooManyRoutes:
            attempt += 1
