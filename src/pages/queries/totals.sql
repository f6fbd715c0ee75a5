-- The map's totals, for the plan and for each depot.
WITH parts AS (
    SELECT depot_id, 1 AS routes, orders, stops, quantity, route_length, freight,
           0 AS spot, 0 AS unassigned
    FROM routes
    UNION ALL
    SELECT depot_id, 0, 0, 0, 0, 0, freight_share, 1, 0 FROM orders WHERE unassigned = 'spot'
    UNION ALL
    SELECT depot_id, 0, 0, 0, 0, 0, 0, 0, 1 FROM orders WHERE unassigned <> 'spot'
),
subtotals AS (
    SELECT depot_id, sum(routes) AS routes, sum(orders) AS orders, sum(stops) AS stops,
           sum(quantity) AS quantity, sum(route_length) AS route_length, sum(freight) AS freight,
           nullif(sum(freight * spot), 0) AS of_spot
    FROM parts
    WHERE depot_id IS NOT NULL
    GROUP BY depot_id
)
SELECT to_jsonb(totals)
FROM (SELECT p.freight, trunc(p.lower_bound, 2) AS lower_bound, $3 AS currency,
             -- Rounded up, so that the page never claims more than was proved.
             ceil(p.gap::numeric * 10000) / 100 AS gap,
             p.routes AS route_count, p.routes > 40 OR p.orders > 1000 AS dense,
             p.parameters -> 'max_angle' AS max_angle, p.parameters ->> 'method' AS method,
             p.warnings, cardinality(p.warnings) > 0 AS has_warnings,
             jsonb_build_object('year', to_char(p.created_at, 'YYYY'),
                                'month', to_char(p.created_at, 'MM'),
                                'day', to_char(p.created_at, 'DD'),
                                'time', to_char(p.created_at, 'HH24:MI "UTC"OF')) AS saved,
             (SELECT min(approved_by::text) FROM approvals) AS approved_by,
             p.parameters -> 'changed_from' AS changed_from,
             (SELECT nullif(count(*), 0) FROM routes WHERE cardinality(violations) > 0)
                 AS violating_routes,
             sums.*,
             (SELECT jsonb_build_object('subtotals', jsonb_agg(subtotals.* ORDER BY depot_id))
              FROM subtotals
              HAVING count(*) > 1) AS depots
      FROM @extschema@.papecp_plans p,
           (SELECT coalesce(sum(orders), 0) AS order_count,
                   coalesce(sum(stops), 0) AS stop_count,
                   coalesce(sum(route_length), 0) AS total_length,
                   coalesce(sum(quantity), 0) AS total_quantity,
                   coalesce(sum(freight * routes), 0) AS routes_freight,
                   nullif(sum(spot), 0) AS spot_count, sum(freight * spot) AS spot_freight,
                   nullif(sum(unassigned), 0) AS unassigned_count
            FROM parts) AS sums
      WHERE p.plan_id = $1) AS totals
