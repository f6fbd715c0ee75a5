"""Measures the speed-up of the recipes in docs/limits.md. Run it through scripts/cluster.sh."""

import argparse
import os
import statistics
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

from harness import Cluster
from shards import attach_shards, load_depot

# Copies of the demo's customers, each moved by up to two kilometres, with copies of their orders.
GROW = """
    SELECT setseed(0);
    INSERT INTO customers
    SELECT customer_id + 1000 * copy, name, district,
           ST_Translate(geom, 0.04 * (random() - 0.5), 0.04 * (random() - 0.5))
    FROM customers, generate_series(1, %(copies)s - 1) AS copy;
    INSERT INTO orders_today
    SELECT order_id + 1000 * copy, customer_id + 1000 * copy, brand, category, quantity, volume
    FROM orders_today, generate_series(1, %(copies)s - 1) AS copy;
    ANALYZE;
"""
SOLVE = "SELECT sum(freight_share) FROM papecp_solve('orders_today', 60)"
GATHER = "SET enable_async_append = {}; SELECT sum(freight_share) FROM all_deliveries"


def solve_on(*databases):
    """Two solves, at once if they have a server each."""
    with ThreadPoolExecutor(len(set(databases))) as pool:
        return sum(pool.map(lambda database: database.value(SOLVE), databases))


def compare(name, in_turn, at_once, runs):
    seconds = {in_turn: [], at_once: []}
    freights = set()
    for _ in range(runs):
        for way, times in seconds.items():
            start = time.monotonic()
            freights.add(way())
            times.append(time.monotonic() - start)
    assert len(freights) == 1, f"the plans differ: {freights}"
    slow, fast = map(statistics.median, seconds.values())
    print(f"| {name} | {slow:.1f} s | {fast:.1f} s | {slow / fast:.2f} |", flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--copies", type=int, default=6, help="of the demo's orders, per solve")
    parser.add_argument("--runs", type=int, default=3)
    arguments = parser.parse_args()

    with ExitStack() as servers:
        def start(**options):
            server = Cluster.create({"papecp.max_workers": 0}, **options)
            servers.callback(server.remove)
            return server.postgres

        shards = {name: start(loopback=True) for name in ("north", "south")}
        for name, shard in shards.items():
            load_depot(shard, name)
        coordinator = start()
        attach_shards(coordinator, shards)
        for shard in shards.values():
            shard.query(GROW, {"copies": arguments.copies})
        primary = shards["north"]
        standby = start(primary=primary.cluster)

        orders = primary.value("SELECT count(*) FROM orders_today")
        print(f"Two solves of {orders} orders each, on {os.cpu_count()} cores\n")
        print("| Servers | In turn | At once | Speed-up |\n| --- | --- | --- | --- |")
        compare("Two shards, with `enable_async_append` off and on",
                lambda: coordinator.value(GATHER.format("off")),
                lambda: coordinator.value(GATHER.format("on")), arguments.runs)
        compare("The primary alone, and with a standby",
                lambda: solve_on(primary, primary), lambda: solve_on(primary, standby),
                arguments.runs)


if __name__ == "__main__":
    main()
