"""The benchmark's checker on tariffs, fleets and the clock, against figures worked out on paper."""

from dataclasses import replace

import pytest

from bench.clock import drive
from bench.days import read_days
from bench.model import DEPOT_KEY, Band, Case, Day, Order, Route, Vehicle, ZoneRate
from bench.partition_mip import optimum, solve_exactly
from bench.verify import InvalidPlan, checked_freight, route_freight

HOUR = 3600

# The tour is a triangle with sides of 30, 40 and 50.
POINTS = {1: (0, 30), 2: (40, 30)}
NEAR = Order(1, 1, "", 4, volume=2, zone="near")
FAR = Order(2, 2, "", 6, volume=3, zone="far")
VAN = Vehicle("van", 10)


def case_of(orders, *fleet, day=None, **terms):
    return Case(Day("tiny", 0, (0, 0), POINTS, orders, frozenset(), **day or {}), 360, fleet,
                **terms)


@pytest.mark.parametrize("terms, freight", [
    ({}, 50),
    ({"fixed_cost": 7, "cost_per_stop": 2, "free_stops": 1}, 59),
    ({"minimum_freight": 55}, 55),
    ({"cost_per_quantity": 2}, 70),
    ({"cost_per_quantity": 2, "minimum_quantity": 15}, 80),
    ({"bands": (Band(50, 11), Band(60, 99))}, 11),
    ({"bands": (Band(45, 11), Band(60, 20, 3, 0.5)), "cost_per_quantity": 0.1}, 40),
    ({"zones": {"near": ZoneRate(9, 1), "far": ZoneRate(5)}, "cost_per_quantity": 3}, 39),
    ({"cost_per_km": 0, "cost_per_km_driven": 2}, 240),
    ({"cost_per_km": 0, "cost_per_km_driven": 2, "returns": False}, 140),
])
def test_each_term_is_billed(terms, freight):
    vehicle = replace(VAN, **terms)
    assert route_freight(case_of([NEAR, FAR], vehicle), vehicle, [NEAR, FAR]) == freight


def test_halves_round_up():
    vehicle = replace(VAN, cost_per_km=0, fixed_cost=1.005)
    assert route_freight(case_of([FAR], vehicle, freight_decimals=2), vehicle, [FAR]) == 1.01


def test_a_route_leaves_as_late_as_spares_it_waiting():
    vehicle = replace(VAN, speed=10, stop_time=HOUR)
    orders = [NEAR._replace(window_end=5 * HOUR), FAR._replace(window_start=13 * HOUR)]
    # It leaves at 2, is at the second stop at 10, waits until 13, and is back at 19.
    assert drive(case_of(orders).day, vehicle, orders) == (120, 0, 17 * HOUR)


def test_a_road_is_one_way():
    day = case_of([NEAR], day={"travel": {(DEPOT_KEY, 1): 60}}).day
    assert drive(day, replace(VAN, speed=10), [NEAR]).duration == 60 + 3 * HOUR


@pytest.mark.parametrize("vehicle, far, day, words", [
    ({"volume": 4.9}, {}, {}, "volume"),
    ({"max_stops": 1}, {}, {}, "stops"),
    ({"available": 0}, {}, {}, "available"),
    ({"zones": {"near": ZoneRate(1)}}, {}, {}, "zones"),
    ({"max_length": 119.9}, {}, {}, "length"),
    ({"speed": 10, "max_duration": 12 * HOUR - 1}, {}, {}, "shift"),
    ({"speed": 10}, {"window_end": 7 * HOUR - 1}, {}, "1.0 s late"),
    ({"speed": 10}, {"service_time": 2}, {"opens": HOUR, "closes": 13 * HOUR}, "2.0 s late"),
    ({}, {"requires": frozenset({"cold"})}, {}, "feature"),
    ({}, {"locked_route": "a", "locked_vehicle": "truck"}, {}, "off its vehicle"),
    ({}, {"locked_route": "a", "lock_closed": True}, {}, "closed"),
])
def test_each_broken_rule_is_caught(vehicle, far, day, words):
    orders, van = [NEAR, FAR._replace(**far)], replace(VAN, **vehicle)
    with pytest.raises(InvalidPlan, match=words):
        checked_freight(case_of(orders, van, day=day), [Route(van, orders)])


def test_a_customer_is_divided_only_when_no_idle_vehicle_could_take_it():
    orders = [NEAR, NEAR._replace(order_id=3)]

    def freight(van, **terms):
        return checked_freight(case_of(orders, van, **terms), [Route(van, [o]) for o in orders])

    assert freight(replace(VAN, available=2)) == freight(VAN, together=False) == 60
    with pytest.raises(InvalidPlan, match="divided"):
        freight(VAN)


def test_the_optimum_weighs_spot_prices():
    case = case_of([NEAR, FAR._replace(spot_freight=19)], VAN)
    assert solve_exactly(case) == (0, 49)


def test_the_optimum_serves_priority_before_quantity_and_is_kept(tmp_path):
    case = case_of([NEAR._replace(priority=1), FAR], Vehicle("van", 9, available=1))
    assert optimum(case, tmp_path) == optimum(case, tmp_path) == (6, 30)
    assert optimum(replace(case, fleet=(VAN,)), tmp_path) == (0, 50)
    assert len(list(tmp_path.iterdir())) == 2


def test_a_folder_of_days_is_read(tmp_path):
    (tmp_path / "one").mkdir()
    for name, text in {
        "reference.csv": "day,set,srid,best_known\none,own,0,12.5\n",
        "one/depots.csv": "depot_id,x,y,closes\nhub,1,2,900\n",
        "one/vehicles.csv": 'vehicle,capacity,cost_per_km,features\nvan,9,0,"{a,b}"\n',
        "one/orders.csv": "order_id,customer_id,quantity,x,y,window_end\n1,7,3,4,6,60\n",
        "one/travel.csv": "origin,destination,duration\nhub,7,30\n",
    }.items():
        (tmp_path / name).write_text(text)
    [case] = read_days(tmp_path, "own")
    assert case.fleet == (Vehicle("van", 9, cost_per_km=0, features=frozenset("ab")),)
    assert case.day.orders == [Order(1, 7, "", 3, window_end=60)]
    assert (case.best_known, case.day.closes, case.day.travel) == (12.5, 900, {(DEPOT_KEY, 7): 30})
