"""The benchmark's own checker, converter and geodesy. No server is needed."""

from dataclasses import replace

import pytest

from bench.convert import add_instance, unit_category
from bench.dataset import read_cases
from bench.geometry import geodesic, narrowest_arc
from bench.model import Band, Case, Day, Order, Result, Route, Vehicle
from bench.report import write_into
from bench.sweep import sweep
from bench.verify import InvalidPlan, distance_driven, verify
from bench.vrp import VrpError, read_vrp

VAN = Vehicle("van", 10)
ORDERS = [Order(1, 1, "C2", 4), Order(2, 2, "C4", 6), Order(3, 1, "C1", 1), Order(4, 3, "C2", 1)]
DAY = Day("tiny", 0, (0, 0), {1: (-3, 4), 2: (0, 10), 3: (7, 0)}, ORDERS, rounded=True)
CASE = Case(DAY, 37, (VAN,))

VRP = """NAME : tiny-n3
COMMENT : (made up: três nós)
TYPE : CVRP
DIMENSION : 3
EDGE_WEIGHT_TYPE : EUC_2D
CAPACITY : 30
NODE_COORD_SECTION
 1 10 20
 2 13 24
 3 -5.5 20
DEMAND_SECTION
1 0
2 17
3 1
DEPOT_SECTION
 1
 -1
EOF
"""


def result(groups, freight, case=CASE, vehicle=VAN, lower_bound=None):
    routes = [Route(vehicle, [ORDERS[number - 1] for number in group]) for group in groups]
    return Result(case, routes, freight, 0, lower_bound)


VALID = [[1, 2], [3], [4]]


def test_a_plan_at_every_limit_is_accepted():
    assert verify(result(VALID, 22, lower_bound=22)).proved
    assert distance_driven(result(VALID, 22)) == pytest.approx(5 + 45**0.5 + 10 + 10 + 14)


@pytest.mark.parametrize("faulty, words", [
    (result([[1, 2], [3]], 15), "lost"),
    (result([*VALID, [4]], 29), "twice"),
    (result([[1, 3], [2], [4]], 22), "incompatible"),
    (result(VALID, 22, replace(CASE, max_angle=36)), "angle"),
    (result(VALID, 22, vehicle=Vehicle("small", 9)), "capacity"),
    (result(VALID, 3, vehicle=Vehicle("local", 10, bands=(Band(9, 1),))), "bands"),
    (result(VALID, 21.99), "the freight is 22"),
    (result(VALID, 22, lower_bound=22.01), "bound"),
    (result(VALID, 22, replace(CASE, best_known=21), lower_bound=22), "bound"),
    (result(VALID, 22, replace(CASE, known_bound=23)), "below the reference"),
])
def test_each_fault_is_caught(faulty, words):
    with pytest.raises(InvalidPlan, match=words):
        verify(faulty)


def test_arcs_wrap_through_north():
    assert [narrowest_arc(each) for each in ([], [359, 1], [0, 120, 240])] == [0, 2, 240]


def test_geodesics_match_the_ellipsoid():
    assert geodesic((0, 0), (1, 0)) == pytest.approx((111.319491, 90), abs=1e-6)
    assert geodesic((0, 0), (0, -1)) == pytest.approx((110.574389, 180), abs=1e-6)


def test_the_sweep_cuts_at_fixed_sectors():
    assert sweep(CASE).freight == 5 + 5 + 10 + 7


def read(tmp_path, data):
    (tmp_path / "case.vrp").write_bytes(data)
    return read_vrp(tmp_path / "case.vrp")


def test_conversion_keeps_every_unit_and_can_be_repeated(tmp_path):
    for factor in (1, 6):
        add_instance(tmp_path, read(tmp_path, VRP.encode()), "own", factor)
    [case] = read_cases(tmp_path, "own")
    assert (case.day.depot, case.fleet[0].capacity, case.max_angle) == ((10, 20), 30, 60)
    assert case.day.customers == {2: (13, 24), 3: (-5.5, 20)}
    assert sum(order.quantity for order in case.day.orders if order.customer_id == 2) == 6 * 17
    assert len({order[1:3] for order in case.day.orders}) == len(case.day.orders)


def test_categories_follow_the_recipe():
    # printf tiny-n3:2:1 | md5sum
    assert unit_category("tiny-n3", 2, 1) == f"C{1 + 0xac8b9578 % 6}"


@pytest.mark.parametrize("data", [
    VRP.encode("utf-8-sig"), VRP.encode("utf-16"), VRP.encode("cp1252"),
    VRP.replace("\n", "\t\r\n").replace(" ", "\t").encode(), VRP.replace("EOF\n", "").encode(),
])
def test_files_as_saved_elsewhere_read_the_same(tmp_path, data):
    assert read(tmp_path, data) == read(tmp_path, VRP.encode())


@pytest.mark.parametrize("old, new, words", [
    ("-5.5", "-5,5", "line 10: '-5,5' is not a number"),
    ("2 17", "2 -17", "line 13"),
    ("3 1\n", "", "disagree"),
    ("3 1\n", "2 1\n", "twice"),
    (" 1\n -1", " 1\n 2\n -1", "exactly one"),
    ("NODE_COORD", "EDGE_WEIGHT", "no NODE_COORD_SECTION"),
    ("CAPACITY : 30", "", "CAPACITY"),
    ("tiny-n3", "../tiny", "cannot name a file"),
])
def test_a_bad_file_gets_a_message(tmp_path, old, new, words):
    with pytest.raises(VrpError, match=words):
        read(tmp_path, VRP.replace(old, new).encode())


def test_a_table_replaces_only_its_own_place(tmp_path):
    page = tmp_path / "page.md"
    page.write_text("a\n<!-- bench:x -->\nan old and longer table\n<!-- /bench:x -->\nb\n")
    write_into(page, "x", "new")
    assert page.read_text() == "a\n<!-- bench:x -->\n\nnew\n\n<!-- /bench:x -->\nb\n"
