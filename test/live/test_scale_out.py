"""Solving on a hot standby and on shards, with real clusters."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest
from psycopg2 import errors

from harness import wait_for
from manual import example
from shards import PAGE, attach_shards, load_depot

READS = [
    "SELECT * FROM papecp_solve('orders_today')",
    "SELECT * FROM papecp_solve_query('TABLE orders_today', 45, 'customers', method => 'cw_par')",
    "SELECT * FROM papecp_routes('orders_today', method => 'ccp')",
    "SELECT * FROM papecp_audit('by_customer')",
    "SELECT * FROM papecp_freight_by_category ORDER BY category",
    "SELECT papecp_map(1)",
]


def test_a_standby_gives_the_primarys_answers_and_saves_nothing(new_cluster):
    primary = new_cluster().postgres
    load_depot(primary, "north")
    primary.query("""
        CREATE VIEW by_customer AS SELECT *, customer_id AS route_id FROM orders_today;
        SELECT papecp_plan('orders_today', method => 'cw_par');
    """)
    standby = new_cluster(primary=primary.cluster).postgres
    assert standby.value("SELECT pg_is_in_recovery()")

    standby.psql(example(PAGE, "standby"))
    for statement in READS:
        assert standby.query(statement) == primary.query(statement) != []
    with pytest.raises(errors.ReadOnlySqlTransaction):
        standby.query("SELECT papecp_plan('orders_today')")


def test_shards_solve_at_the_same_time(new_cluster, new_database):
    shards = {name: new_cluster(loopback=True).postgres for name in ("north", "south")}
    for name, shard in shards.items():
        load_depot(shard, name)
    shards["south"].query("DELETE FROM orders_today WHERE order_id > 40")
    coordinator = new_database()
    attach_shards(coordinator, shards)

    for name, shard in shards.items():
        rows = " WHERE depot_id = %s ORDER BY order_id"
        assert coordinator.query("SELECT * FROM plan_today" + rows, (name,)) \
            == shard.query("SELECT * FROM deliveries" + rows, (name,)) != []

    # With both held up inside papecp_solve, both must be seen waiting at one moment.
    waiting = """SELECT count(*) FROM pg_stat_activity
                 WHERE wait_event_type = 'Lock' AND query LIKE 'FETCH%'"""
    with ThreadPoolExecutor(1) as pool, closing(shards["north"].connect()) as north, \
            closing(shards["south"].connect()) as south:
        for connection in (north, south):
            connection.cursor().execute("BEGIN; LOCK papecp_vehicles")
        gathered = pool.submit(coordinator.query, "TABLE all_deliveries")
        wait_for(lambda: all(shard.value(waiting) for shard in shards.values()))
    assert len(gathered.result()) == 313 + 40
