"""The benchmark's checker on tariffs, fleets and the clock, against figures worked out on paper."""

import math
from dataclasses import replace

import pytest

from bench.clock import Tour, drive
from bench.days import read_days
from bench.model import DEPOT_KEY, Band, Case, Day, Order, Route, Shift, Vehicle, Window, ZoneRate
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
    assert drive(case_of(orders).day, vehicle, [orders]) == Tour([120], duration=17 * HOUR)


def test_a_road_is_one_way():
    day = case_of([NEAR], day={"travel": {(DEPOT_KEY, 1): 60}}).day
    assert drive(day, replace(VAN, speed=10), [[NEAR]]).duration == 60 + 3 * HOUR


@pytest.mark.parametrize("vehicle, far, day, words", [
    ({"volume": 4.9}, {}, {}, "volume"),
    ({"max_stops": 1}, {}, {}, "stops"),
    ({"available": 0}, {}, {}, "available"),
    ({"zones": {"near": ZoneRate(1)}}, {}, {}, "zones"),
    ({"max_length": 119.9}, {}, {}, "length"),
    ({"speed": 10, "max_duration": 12 * HOUR - 1}, {}, {}, "duration"),
    ({"speed": 10}, {"window_end": 7 * HOUR - 1}, {}, "1.0 s late"),
    ({"speed": 10}, {"service_time": 2}, {"opens": HOUR, "closes": 13 * HOUR}, "2.0 s late"),
    ({"speed": 10}, {"window_end": 7 * HOUR + 2}, {"margin": 5}, "3.0 s late"),
    ({"speed": 10}, {"ready_at": HOUR + 4, "window_end": 8 * HOUR}, {}, "4.0 s late"),
    ({"speed": 10}, {}, {"travel": {(1, 2): math.inf}}, "blocked"),
    ({"speed": 10}, {"place": 9}, {"travel": {(1, 9): math.inf}}, "blocked"),
    ({}, {"pickup": 11}, {}, "capacity"),
    ({"volume": 5}, {"pickup_volume": 6}, {}, "volume"),
    ({}, {"requires": frozenset({"cold"})}, {}, "feature"),
    ({}, {"locked_route": "a", "locked_vehicle": "truck"}, {}, "off its vehicle"),
    ({}, {"locked_route": "a", "lock_closed": True}, {}, "closed"),
])
def test_each_broken_rule_is_caught(vehicle, far, day, words):
    orders, van = [NEAR, FAR._replace(**far)], replace(VAN, **vehicle)
    with pytest.raises(InvalidPlan, match=words):
        checked_freight(case_of(orders, van, day=day), [Route(van, orders)])


def test_a_pick_up_needs_room_when_it_is_made():
    orders = [NEAR._replace(pickup=5), FAR]
    assert route_freight(case_of(orders, VAN), VAN, orders) == math.inf
    assert route_freight(case_of(orders, VAN), VAN, orders[::-1]) == 50


def test_a_visit_waits_for_the_end_of_lunch():
    lunch = (Window(0, 6 * HOUR), Window(9 * HOUR, 20 * HOUR))
    orders = [NEAR._replace(window_end=3 * HOUR), FAR._replace(windows=lunch)]
    assert drive(case_of(orders).day, replace(VAN, speed=10), [orders]).duration == 14 * HOUR


def test_a_customer_is_visited_again_only_for_other_windows():
    van = replace(VAN, capacity=20, speed=10, cost_per_stop=1)
    again = NEAR._replace(order_id=3)
    morning, evening = NEAR._replace(window_end=5 * HOUR), again._replace(window_start=6 * HOUR)
    case = case_of([], van)
    assert route_freight(case, van, [NEAR, again, FAR]) == 52
    assert route_freight(case, van, [NEAR, FAR, again]) == math.inf
    assert route_freight(case, van, [morning, evening, FAR]) == 53


def test_one_place_is_parked_at_once():
    van = replace(VAN, speed=10, stop_time=HOUR)
    day = case_of([], day={"stays": {1: 60}}).day
    assert drive(day, van, [[NEAR, FAR]]).duration == 14 * HOUR + 60
    assert drive(day, van, [[NEAR._replace(place=1), FAR._replace(place=1)]]).duration == (
        13 * HOUR + 60)


def two_trips(duty_cost, far=FAR, **terms):
    """Of 6 and 10 hours, for 30 and 50."""
    van = replace(VAN, speed=10)
    shift = Shift("day", "van", **{"max_trips": 2, "cost_per_hour": 1, **terms})
    return checked_freight(
        case_of([NEAR, far], van, shifts=(shift,)),
        [Route(van, [NEAR], shift=shift, duty=1, trip=1),
         Route(van, [far], shift=shift, duty=1, trip=2, duty_cost=duty_cost)])


@pytest.mark.parametrize("terms, cost", [
    ({"cost_per_shift": 100, "reload_time": HOUR, "ends": 17 * HOUR}, 117),
    ({"overtime_after": 12 * HOUR, "overtime_per_hour": 2}, 24),
    ({"break_time": HOUR, "break_after": 16 * HOUR}, 16),
    ({"break_time": HOUR, "break_after": 15 * HOUR}, 17),
    ({"break_time": HOUR, "break_earliest": HOUR, "break_latest": HOUR, "ends": 17 * HOUR}, 17),
    ({"far": FAR._replace(ready_at=9 * HOUR)}, 16),
    ({"far": FAR._replace(ready_at=9 * HOUR), "break_time": HOUR, "break_latest": HOUR}, 18),
])
def test_a_duty_is_paid_for_its_least_duration(terms, cost):
    assert two_trips(cost, **terms) == 80 + cost
    with pytest.raises(InvalidPlan, match="freight"):
        two_trips(cost + 0.01, **terms)


@pytest.mark.parametrize("terms, words", [
    ({"max_trips": 1}, "too many trips"),
    ({"available": 0}, "available"),
    ({"starts": 1, "ends": 16 * HOUR}, "1.0 s late"),
    ({"break_time": 1, "ends": 16 * HOUR}, "break"),
])
def test_each_broken_rule_of_a_shift_is_caught(terms, words):
    with pytest.raises(InvalidPlan, match=words):
        two_trips(16, **terms)


def test_a_type_with_shifts_runs_only_on_them():
    with pytest.raises(InvalidPlan, match="no shift"):
        checked_freight(case_of([FAR], VAN, shifts=(Shift("day", "van"),)), [Route(VAN, [FAR])])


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
        "one/orders.csv": "order_id,customer_id,quantity,x,y,window_end,spot_freight,ready_at\n"
                          "1,7,3,4,6,60,8,20\n",
        "one/shifts.csv": "shift,vehicle,available,max_trips\nday,van,2,3\n",
        "one/travel.csv": "origin,destination,duration\nhub,7,30\n",
    }.items():
        (tmp_path / name).write_text(text)
    [case] = read_days(tmp_path, "own")
    assert case.fleet == (Vehicle("van", 9, cost_per_km=0, features=frozenset("ab")),)
    assert case.day.orders == [Order(1, 7, "", 3, window_end=60, spot_freight=8, ready_at=20)]
    assert case.shifts == (Shift("day", "van", 2, max_trips=3),)
    assert (case.best_known, case.day.closes, case.day.travel) == (12.5, 900, {(DEPOT_KEY, 7): 30})
