-- The plan's orders, with the names of their customers and categories.
SELECT o.route_id, o.stop_seq, o.order_id, o.order_key, o.customer_key, o.category,
       nullif(btrim(k.description), '') AS category_name, o.quantity, o.depot_id, o.freight_share,
       o.geom, o.azimuth, o.unassigned, c.name, c.address, c.phone, c.note
FROM @extschema@.papecp_plan_orders o
LEFT JOIN categories k ON k.category = o.category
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
