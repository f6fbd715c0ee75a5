-- The stops, with their goods, and their times in seconds from midnight if the clock was on.
SELECT s.*,
       round(extract(epoch FROM t.arrival)) AS arrival,
       round(extract(epoch FROM t.service_start)) AS service_start,
       round(extract(epoch FROM t.departure)) AS departure,
       CASE WHEN t.service_start - t.arrival >= '1 minute'
            THEN round(extract(epoch FROM t.service_start - t.arrival)) END AS wait,
       round(extract(epoch FROM t.window_start)) AS window_start,
       round(extract(epoch FROM t.window_end)) AS window_end,
       CASE WHEN t.window_start IS NOT NULL AND t.window_end IS NOT NULL THEN 'both'
            WHEN t.window_start IS NOT NULL THEN 'start'
            WHEN t.window_end IS NOT NULL THEN 'end' END AS window_limits
FROM (SELECT route_id, stop_seq, min(depot_id) AS depot_id, min(customer_key) AS customer_key,
             string_agg(DISTINCT name, ' / ') AS name,
             string_agg(DISTINCT address, ' / ') AS address,
             string_agg(DISTINCT phone, ' / ') AS phone,
             string_agg(DISTINCT note, ' / ') AS note,
             sum(quantity) AS quantity, sum(freight_share) AS freight,
             (array_agg(geom))[1] AS geom, min(azimuth) AS azimuth,
             json_agg(json_build_object('order_key', order_key, 'category', category,
                                        'category_name', category_name, 'quantity', quantity)
                      ORDER BY order_id, order_key) AS goods
      FROM orders
      WHERE route_id IS NOT NULL
      GROUP BY route_id, stop_seq) AS s
LEFT JOIN times t USING (route_id, stop_seq)
