-- The map's summaries: of the orders left behind, by reason, and of what changed since another plan.
WITH causes AS (
    SELECT unassigned AS reason, count(*) AS orders,
           coalesce(sum(quantity) FILTER (WHERE quantity > 0 AND quantity < 'Infinity'), 0) AS quantity
    FROM orders
    WHERE unassigned <> 'spot'
    GROUP BY unassigned
),
-- A new time, place in the tour or vehicle comes to whole routes, and is only counted.
listed AS (
    SELECT c.*, coalesce(o.customer_key, old.customer_key) AS customer_key, o.name,
           c.change <> 'gone' AS is_here, o.quantity,
           nullif(old.quantity, o.quantity) AS old_quantity, coalesce(o.order_id, old.order_id) AS order_id
    FROM changes c
    LEFT JOIN orders o USING (order_key)
    LEFT JOIN @extschema@.papecp_plan_orders old ON (old.plan_id, old.order_key) = ($5, c.order_key)
    WHERE c.change NOT IN ('vehicle', 'stop', 'time')
)
SELECT jsonb_build_object(
    'causes', (SELECT jsonb_agg(causes.* ORDER BY orders DESC, reason) FROM causes),
    'left_behind', (SELECT sum(quantity) FROM causes),
    'change_counts', (SELECT jsonb_agg(counts.* ORDER BY array_position(
                                 '{new,gone,route,quantity,vehicle,stop,time}', change))
                      FROM (SELECT change, count(*) FROM changes GROUP BY change) AS counts),
    'changed_orders', (SELECT jsonb_build_object('rows', jsonb_agg(listed.* ORDER BY order_id, order_key))
                       FROM listed HAVING count(*) > 0),
    'reprinted', (SELECT string_agg(route_id::text, ', ' ORDER BY route_id)
                  FROM changed_routes WHERE NOT is_withdrawn),
    'withdrawn', (SELECT string_agg(route_id::text, ', ' ORDER BY route_id)
                  FROM changed_routes WHERE is_withdrawn))
