-- The driver sheets. Each column is named here, so that no money can reach their templates.
WITH visits AS (
    SELECT route_id, stop_seq, customer_key, name, address, phone, note, quantity, goods,
           arrival, service_start, departure, wait, window_start, window_end, window_limits,
           dial, delivers, follows_break,
           round(@postgis@.st_y(position)::numeric, 6) AS latitude,
           round(@postgis@.st_x(position)::numeric, 6) AS longitude
    FROM stops LEFT JOIN phones USING (phone),
         LATERAL (SELECT CASE WHEN @postgis@.st_srid(geom) <> 0
                              THEN @postgis@.st_transform(geom, 4326) END
                  OFFSET 0) AS on_earth (position)
),
sheets AS (
    SELECT route_id, route_key, depot_id, vehicle, orders, stops, quantity, volume, categories,
           route_length, returns, route_start, route_end, duration, v.visits, v.loading,
           pickup, pickup_volume, collects, shift, trip, trips, next_route, next_start, reload_time,
           break_start, break_end, break_place = 'before' AS break_before,
           break_place = 'last' AS break_last, stopped, removals.removed
    FROM routes
    JOIN (SELECT route_id, json_agg(visits.* ORDER BY stop_seq) AS visits,
                 json_agg(json_build_object('stop_seq', stop_seq, 'customer_key', customer_key,
                                            'name', name, 'quantity', quantity, 'goods', goods)
                          ORDER BY stop_seq DESC) FILTER (WHERE delivers) AS loading
          FROM visits
          GROUP BY route_id) AS v USING (route_id)
    LEFT JOIN (SELECT old_route_id AS route_id,
                      json_agg(json_build_object('order_key', order_key, 'new_route_id', new_route_id)
                               ORDER BY length(order_key), order_key) AS removed
               FROM changes
               WHERE old_route_id IS DISTINCT FROM new_route_id
               GROUP BY old_route_id) AS removals USING (route_id)
    WHERE changed OR $5 = 0
)
SELECT jsonb_build_object('sheets', jsonb_agg(to_json(sheets.*)::text ORDER BY route_id),
                          'route_ids', jsonb_agg(route_id ORDER BY route_id),
                          'several', count(*) > 1, 'only_route', nullif($2, 0),
                          'withdrawn', (SELECT string_agg(route_id::text, ', ' ORDER BY route_id)
                                        FROM changed_routes WHERE is_withdrawn AND $2 = 0))
FROM sheets
