-- The plan's orders, with the names of their customers and categories.
SELECT o.route_id, o.stop_seq, o.order_id, o.order_key, o.customer_key, o.category,
       nullif(btrim(k.description), '') AS category_name, o.quantity, o.depot_id, o.freight_share,
       o.geom, o.azimuth, o.unassigned, c.name, c.address, c.phone, c.note,
       nullif(p.pickup, 0) AS pickup, nullif(p.pickup_volume, 0) AS pickup_volume,
       p.order_key IS NOT NULL AS collects, coalesce(m.failed, false) AS failed,
       coalesce(m.by_hand, false) AS by_hand, changes.change, changes.old_route_id
FROM @extschema@.papecp_plan_orders o
LEFT JOIN (SELECT category, description
           FROM saved_setup, jsonb_to_recordset(rows) AS saved (category text, description text)
           WHERE part = 'categories'
           UNION ALL
           SELECT category, description FROM todays_categories
           WHERE NOT EXISTS (SELECT FROM saved_setup WHERE part = 'categories'))
    AS k ON k.category = o.category
LEFT JOIN pickups p ON p.order_key = o.order_key
LEFT JOIN (SELECT order_key, bool_or(mark = 'failed') AS failed, bool_or(mark = 'by_hand') AS by_hand
           FROM order_marks
           GROUP BY order_key) AS m ON m.order_key = o.order_key
LEFT JOIN changes ON changes.order_key = o.order_key
-- Where a customer has several rows that differ, a driver had better see them all.
LEFT JOIN (SELECT customer, by_order,
                  string_agg(DISTINCT nullif(btrim(name), ''), ' / ') AS name,
                  string_agg(DISTINCT nullif(btrim(address), ''), ' / ') AS address,
                  string_agg(DISTINCT nullif(btrim(phone), ''), ' / ') AS phone,
                  string_agg(DISTINCT nullif(btrim(note), ''), ' / ') AS note
           FROM contacts
           GROUP BY customer, by_order) AS c
  ON (c.customer, c.by_order) = (coalesce(o.customer_key, o.order_key), o.customer_key IS NULL)
WHERE o.plan_id = $1 AND $2 IN (0, o.route_id)
