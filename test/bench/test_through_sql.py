"""Small generated days, planned through SQL and held to the benchmark's checker and to CBC."""

import os

import pytest

from bench.database import Call, Database
from bench.partition_mip import shortfall, solve_exactly
from bench.synthetic.demo import HOURS, SHIFTS, demo_case
from bench.synthetic.every_rule import every_rule_case
from bench.synthetic.mixed import mixed_case
from bench.synthetic.regional import regional_case
from bench.synthetic.windows import FLEETS, window_case

BRIEFLY = Call(time_limit=0.1)


@pytest.fixture(name="database", scope="module")
def fixture_database():
    if "PAPECP_INSTALL" not in os.environ:
        pytest.fail("run this through scripts/test.sh, never on a server of your own")
    database = Database(os.environ["PGHOST"])
    yield database
    database.drop()


# Day 50 serves the most only if routes swap vehicles at no saving.
@pytest.mark.parametrize("seed", [*range(1, 13), 50])
def test_a_day_of_mixed_rules_is_at_the_optimum(database, seed):
    case = mixed_case(seed)
    best, result = solve_exactly(case), database.solve(case, Call())
    assert (shortfall(result.left), result.freight) == pytest.approx(best)
    assert result.lower_bound <= best.freight + 1e-6


@pytest.mark.parametrize("fleet", FLEETS)
def test_a_day_with_windows_is_served_on_time(database, fleet):
    assert not database.solve(window_case(60, 120, fleet=fleet), BRIEFLY).left


def test_a_regional_day_sends_some_parcels(database):
    result = database.solve(regional_case(100, 1), BRIEFLY)
    assert result.spot and result.routes and not result.left


def test_the_demo_can_be_drawn_from_another_seed(database):
    own, other = (demo_case(database, seed, HOURS) for seed in (1, 2))
    assert own.day.orders != other.day.orders
    assert not database.solve(other, BRIEFLY).left


def test_the_demo_with_shifts_makes_second_trips(database):
    result = database.solve(demo_case(database, 2, SHIFTS), Call(time_limit=0.5))
    assert not result.left and any(route.trip > 1 for route in result.routes)


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_a_day_with_every_rule_is_served(database, seed):
    result = database.solve(every_rule_case(60, seed), BRIEFLY)
    assert not result.left and any(route.duty_cost for route in result.routes)
