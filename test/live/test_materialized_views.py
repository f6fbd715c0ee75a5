"""From PostgreSQL 17 on, a materialized view is filled without the caller's search path."""

import pytest
from psycopg2 import errors

from manual import example


def test_the_manuals_view_is_filled_and_refreshed(demo):
    demo.psql(example("docs/security.md", "materialized"))
    demo.query("DELETE FROM orders_today WHERE order_id > 10; REFRESH MATERIALIZED VIEW draft")
    assert demo.value("SELECT count(route_id) FROM draft") == 10


@pytest.mark.parametrize("call", [
    "papecp_solve_query('TABLE orders_today', customers => 'customers', method => 'cw_par')",
    "papecp_solve_query('TABLE public.orders_today', method => 'cw_par')",
])
def test_a_name_without_its_schema_is_found_only_before_17(demo, call):
    create = f"CREATE MATERIALIZED VIEW draft AS SELECT * FROM {call}; SELECT count(*) FROM draft"
    if int(demo.value("SHOW server_version_num")) < 170000:
        assert demo.value(create) == 313
    else:
        with pytest.raises((errors.UndefinedTable, errors.UndefinedColumn)):
            demo.query(create)
