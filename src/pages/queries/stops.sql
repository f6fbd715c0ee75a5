-- The stops, with their goods, and their times in seconds from midnight if the clock was on.
SELECT s.*,
       round(extract(epoch FROM t.arrival)) AS arrival,
       round(extract(epoch FROM t.service_start)) AS service_start,
       round(extract(epoch FROM t.departure)) AS departure,
       CASE WHEN idle >= 60 THEN round(idle) END AS wait,
       -- The break stands before the first stop that is served after it begins.
       coalesce(d.break_start >= d.route_start AND d.break_start < served
                AND d.break_start >= coalesce(lag(served) OVER in_turn, d.route_start), false)
           AS follows_break,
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
             bool_or(quantity > 0 OR NOT collects) AS delivers,
             (array_agg(geom))[1] AS geom, min(azimuth) AS azimuth,
             json_agg(json_build_object('order_key', order_key, 'category', category,
                                        'category_name', category_name, 'quantity', quantity,
                                        'delivers', quantity > 0 OR NOT collects,
                                        'collects', collects, 'pickup', pickup,
                                        'pickup_volume', pickup_volume, 'failed', failed,
                                        'by_hand', by_hand,
                                        'change', CASE WHEN change NOT IN ('vehicle', 'stop', 'time')
                                                       THEN change END)
                      ORDER BY order_id, order_key) AS goods
      FROM orders
      WHERE route_id IS NOT NULL
      GROUP BY route_id, stop_seq) AS s
LEFT JOIN times t USING (route_id, stop_seq)
LEFT JOIN duties d USING (route_id),
LATERAL (SELECT extract(epoch FROM t.arrival), round(extract(epoch FROM t.service_start)))
    AS at_stop (reached, served),
-- A break that is taken at the door is no wait.
LATERAL (SELECT extract(epoch FROM t.service_start - t.arrival)
                - CASE WHEN d.break_end IS NULL THEN 0
                       ELSE greatest(least(d.break_end, served) - greatest(d.break_start, reached), 0)
                  END) AS waiting (idle)
WINDOW in_turn AS (PARTITION BY route_id ORDER BY stop_seq)
