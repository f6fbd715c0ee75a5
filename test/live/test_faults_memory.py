"""A connection's memory stays flat over many calls, failed ones too."""

import re
from contextlib import closing
from itertools import cycle
from pathlib import Path

import psycopg2
import pytest

from faults import BUSY_DAY, CALLS, FAILING_CALLS, SAVE, assert_no_complaints, value

CALL_COUNT = 2000
WARM_UP = 400


def memory(connection):
    """Bytes in PostgreSQL's contexts, and private resident bytes, which take in malloc too."""
    in_contexts = value(connection, "SELECT sum(used_bytes) FROM pg_backend_memory_contexts")
    status = Path(f"/proc/{connection.get_backend_pid()}/status").read_text()
    return in_contexts, 1024 * int(re.search(r"RssAnon:\s*(\d+)", status)[1])


def call_in_turn(connection, count):
    """Two good calls, then one that fails."""
    good, failing = cycle(CALLS), cycle(FAILING_CALLS)
    for number in range(count):
        if number % 3 < 2:
            assert value(connection, next(good)) > 0
            continue
        with pytest.raises(psycopg2.DatabaseError) as failure:
            value(connection, next(failing))
        assert failure.value.pgcode not in (None, "XX000")


@pytest.fixture
def small_day(demo):
    demo.query(BUSY_DAY, [1])
    demo.query("DELETE FROM busy_day WHERE order_id > 1030")
    demo.query(SAVE)
    return demo


def test_memory_is_flat_over_many_calls(small_day):
    log_start = len(small_day.cluster.log)
    with closing(small_day.connect()) as connection:
        call_in_turn(connection, WARM_UP)
        memory(connection)  # the view fills caches of its own
        contexts_before, resident_before = memory(connection)
        call_in_turn(connection, CALL_COUNT)
        contexts_after, resident_after = memory(connection)
    print(f"contexts {contexts_before} to {contexts_after} bytes, "
          f"resident {resident_before} to {resident_after}")
    assert contexts_after - contexts_before < 64 * 1024
    assert resident_after - resident_before < 2 * 1024 * 1024
    assert_no_complaints(small_day.cluster.log[log_start:])


def test_memory_is_flat_within_one_transaction(small_day):
    """A commit frees much that a careless call leaves behind, but a user's loop has none."""
    with closing(small_day.connect()) as connection:
        connection.autocommit = False
        sizes = []
        for _ in range(3):
            for statement in CALLS * 10:
                value(connection, statement)
            sizes.append(memory(connection)[0])
    assert sizes[2] - sizes[1] < 64 * 1024
