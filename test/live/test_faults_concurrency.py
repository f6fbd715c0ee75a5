"""Eight clients plan while they change the orders. Every plan is of one consistent moment."""

from faults import PARTIAL_PLANS, QUICK, assert_no_complaints
from harness import run

CLIENTS = 8
TRANSACTIONS = 25

# Each change keeps the number of orders and their total quantity, and replaces one order and its
# customer. A plan that mixed two moments would have another total, or an unknown customer.
SCRIPT = rf"""
\set skip random(0, 200)
BEGIN;
SELECT pg_advisory_xact_lock(1);
SELECT order_id AS old_order, customer_id AS old_customer, nextval('new_ids') AS new_id
FROM orders_today WHERE quantity > 1 ORDER BY order_id OFFSET :skip LIMIT 1 \gset
INSERT INTO customers SELECT :new_id, name, district, geom FROM customers
WHERE customer_id = :old_customer;
UPDATE orders_today SET customer_id = :new_id WHERE customer_id = :old_customer;
DELETE FROM customers WHERE customer_id = :old_customer;
UPDATE orders_today SET order_id = :new_id, quantity = quantity - 1 WHERE order_id = :old_order;
UPDATE orders_today SET quantity = quantity + 1
WHERE order_id = (SELECT min(order_id) FROM orders_today);
COMMIT;
SELECT papecp_plan('orders_today', label => 'client ' || :client_id, {QUICK});
"""


def test_clients_plan_while_orders_change(demo, tmp_path):
    [day] = demo.query("SELECT count(*), sum(quantity) FROM orders_today")
    demo.query("CREATE SEQUENCE new_ids START 100000")
    (tmp_path / "plan.sql").write_text(SCRIPT)
    log_start = len(demo.cluster.log)

    run("pgbench", "--no-vacuum", "--random-seed=1", f"--client={CLIENTS}",
        f"--transactions={TRANSACTIONS}", f"--file={tmp_path}/plan.sql", env=demo.environment)

    plans = demo.query(
        "SELECT count(route_id), sum(quantity) FROM papecp_plan_orders GROUP BY plan_id")
    assert plans == [day] * (CLIENTS * TRANSACTIONS)
    assert demo.value("SELECT count(DISTINCT order_id) FROM papecp_plan_orders") > day[0]
    assert demo.value(PARTIAL_PLANS) == 0
    assert_no_complaints(demo.cluster.log[log_start:])
