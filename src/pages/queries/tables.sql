-- The map's tables: routes with their stops, spot orders and unassigned orders.
WITH
-- A plan of an earlier release keeps how full a route is, but not by which limit. Quantity over
-- that fraction is the capacity where quantity fills the vehicle, and less where volume does. The
-- capacity is today's if that still explains the fraction, and else the most that any route
-- implies. The fraction was rounded to four decimals.
fillings AS (
    SELECT r.route_id,
           CASE WHEN saved.vehicle IS NOT NULL
                THEN r.volume * saved.capacity > r.quantity * saved.volume
                ELSE r.volume > 0 AND r.quantity < (r.utilization - 0.0001) * CASE
                    WHEN abs(r.volume / v.volume - r.utilization) < 0.0001 THEN v.capacity
                    ELSE max(r.quantity / (r.utilization + 0.0001)) OVER (PARTITION BY r.vehicle) END
           END AS full_by_volume
    FROM routes r
    LEFT JOIN saved_vehicles saved ON saved.vehicle = r.vehicle
    LEFT JOIN todays_vehicles v ON v.vehicle = r.vehicle
),
lines AS (
    SELECT r.*, r.route_id % 12 AS colour, round(100 * r.utilization) AS percent_full,
           full_by_volume, s.visits,
           nullif(concat_ws(' ', CASE WHEN changed THEN 'changed' END,
                            CASE WHEN cardinality(violations) > 0 THEN 'violations' END,
                            CASE WHEN failures > 0 THEN 'failed' END,
                            CASE WHEN stopped THEN 'stopped' WHEN departed THEN 'departed' END),
                  '') AS remarks
    FROM routes r
    JOIN fillings USING (route_id)
    JOIN (SELECT route_id, json_agg(visit.* ORDER BY stop_seq) AS visits
          FROM (SELECT route_id, stop_seq, customer_key, name, address, phone, note, quantity,
                       freight, goods, arrival, service_start, departure, wait,
                       window_start, window_end, window_limits
                FROM stops) AS visit
          GROUP BY route_id) AS s USING (route_id)
),
-- A driver's day on one line. Places and widths are percentages of the axis.
days AS (
    SELECT duty, min(shift) AS shift, min(vehicle) AS vehicle, min(route_start) AS day_start,
           max(route_end) AS day_end,
           round(min((route_start - axis_start) * percent), 2) AS day_left,
           round((max(route_end) - min(route_start)) * min(percent), 2) AS day_width,
           jsonb_agg(jsonb_build_object(
               'route_id', route_id, 'colour', route_id % 12,
               'left', round((route_start - axis_start) * percent, 2),
               'width', round(duration * percent, 2),
               'break_start', break_start,
               'break_left', round((break_start - axis_start) * percent, 2),
               'break_width', round(coalesce(break_end - break_start, 0) * percent, 2))
               ORDER BY trip) AS trips
    FROM routes, axes, LATERAL (SELECT 100 / axis_length) AS second (percent)
    WHERE duty IS NOT NULL
    GROUP BY duty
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
    'axis', (SELECT to_jsonb(axes.*) FROM axes),
    'drivers', (SELECT jsonb_build_object('days', jsonb_agg(days.* ORDER BY duty)) FROM days
                HAVING count(*) > 0),
    'kinds', (SELECT jsonb_build_object('remarks', jsonb_agg(DISTINCT remark))
              FROM lines, string_to_table(remarks, ' ') AS remark
              HAVING count(*) > 0),
    'fleet', (SELECT jsonb_build_object('types', jsonb_agg(vehicle ORDER BY vehicle))
              FROM (SELECT DISTINCT vehicle FROM routes) AS used
              HAVING count(vehicle) > 1),
    'spot_orders', (SELECT jsonb_agg(to_json(loose.*)::text ORDER BY order_id, order_key)
                    FROM loose WHERE reason = 'spot'),
    'unassigned_orders', (SELECT jsonb_agg(to_json(loose.*)::text
                                           ORDER BY reason, order_id, order_key)
                          FROM loose WHERE reason <> 'spot'))
