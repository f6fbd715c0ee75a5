"""A cancel at any moment leaves the connection as it was, and no part of a plan."""

import random
from contextlib import closing

import pytest

from faults import (BUSY_DAY, CALLS, PARTIAL_PLANS, QUICK, SAVE, SAVING_CALLS,
                    assert_no_complaints, is_cancelled, seconds_taken, value)

MOMENTS_PER_CALL = 20

STATE = f"""
    SELECT ARRAY[
        (SELECT md5(string_agg(r::text, '')) FROM papecp_solve('orders_today', {QUICK}) r),
        (SELECT count(*)::text FROM pg_cursors),
        (SELECT count(*)::text FROM pg_backend_memory_contexts WHERE name LIKE 'papecp%'),
        current_setting('search_path'), current_setting('jit'),
        current_setting('transaction_read_only')]
"""


@pytest.mark.parametrize("seed", range(len(CALLS)))
def test_cancel_at_seeded_moments(demo, seed):
    statement = CALLS[seed]
    draw = random.Random(seed)
    demo.query(BUSY_DAY, [6])
    demo.query(SAVE)
    log_start = len(demo.cluster.log)
    with closing(demo.connect()) as connection:
        state = value(connection, STATE)
        answer = value(connection, statement)
        length = seconds_taken(connection, statement)
        finished = 2
        for part in range(MOMENTS_PER_CALL):
            # One moment in each twentieth of the call, so that no long phase is passed over.
            moment = length * (part + draw.random()) / MOMENTS_PER_CALL
            while not is_cancelled(connection, statement, moment, by_timeout=part % 2):
                finished += 1
                moment *= 0.9
                assert finished < 200, "the call cannot be cancelled"
            assert value(connection, STATE) == state
        saved = 1 + finished if statement in SAVING_CALLS else 1
        assert value(connection, "SELECT count(*) FROM papecp_plans") == saved
        assert value(connection, PARTIAL_PLANS) == 0
        assert statement in SAVING_CALLS or value(connection, statement) == answer
    assert_no_complaints(demo.cluster.log[log_start:])
