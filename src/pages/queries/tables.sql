-- The map's tables: routes with their stops, spot orders and unassigned orders.
WITH
-- A plan keeps how full a route is, but not by which limit. Quantity over that fraction is the
-- capacity where quantity fills the vehicle, and less where volume does. The capacity is that of
-- the set-up if that still explains the fraction, and else the most that any route implies. The
-- fraction was rounded to four decimals.
capacities AS (
    SELECT r.route_id,
           CASE WHEN abs(r.volume / v.volume - r.utilization) < 0.0001 THEN v.capacity
                ELSE max(r.quantity / (r.utilization + 0.0001)) OVER (PARTITION BY r.vehicle)
           END AS capacity
    FROM routes r LEFT JOIN vehicles v ON v.vehicle = r.vehicle
),
lines AS (
    SELECT r.*, r.route_id % 12 AS colour, round(100 * r.utilization) AS percent_full,
           r.volume > 0 AND r.quantity < (r.utilization - 0.0001) * c.capacity AS full_by_volume,
           s.visits
    FROM routes r
    JOIN capacities c USING (route_id)
    JOIN (SELECT route_id, json_agg(visit.* ORDER BY stop_seq) AS visits
          FROM (SELECT route_id, stop_seq, customer_key, name, address, phone, note, quantity,
                       freight, goods, arrival, service_start, departure, wait,
                       window_start, window_end, window_limits
                FROM stops) AS visit
          GROUP BY route_id) AS s USING (route_id)
),
-- The timelines' common axis runs between whole hours, with at most eight steps.
axis AS (
    SELECT first * 3600 AS axis_start, (last - first) * 3600 AS axis_length,
           (SELECT jsonb_agg(jsonb_build_object(
                       'second', hour * 3600, 'hour', (hour % 24 + 24) % 24,
                       'percent', round(100 * (hour - first) / (last - first), 2)) ORDER BY hour)
            FROM generate_series(first, last, ceil((last - first) / 8)) AS hour) AS hours
    FROM (SELECT floor(min(route_start) / 3600), floor(max(route_end) / 3600) + 1
          FROM routes) AS day (first, last)
    WHERE first IS NOT NULL
),
loose AS (
    SELECT order_id, order_key, customer_key, name, address, phone, category, category_name,
           quantity, depot_id, freight_share AS freight, unassigned AS reason
    FROM orders
    WHERE route_id IS NULL
)
SELECT jsonb_build_object(
    'lines', (SELECT jsonb_agg(to_json(lines.*)::text ORDER BY route_id) FROM lines),
    'has_routes', EXISTS (SELECT FROM routes),
    'axis', (SELECT to_jsonb(axis.*) FROM axis),
    'fleet', (SELECT jsonb_build_object('types', jsonb_agg(vehicle ORDER BY vehicle))
              FROM (SELECT DISTINCT vehicle FROM routes) AS used
              HAVING count(vehicle) > 1),
    'spot_orders', (SELECT jsonb_agg(to_json(loose.*)::text ORDER BY order_id, order_key)
                    FROM loose WHERE reason = 'spot'),
    'unassigned_orders', (SELECT jsonb_agg(to_json(loose.*)::text
                                           ORDER BY reason, order_id, order_key)
                          FROM loose WHERE reason <> 'spot'))
