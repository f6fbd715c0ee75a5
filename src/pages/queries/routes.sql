-- The routes, with the names of their categories, and their times in seconds from midnight.
SELECT r.route_id, r.route_key, r.depot_id, r.vehicle, r.orders, r.stops, r.quantity, r.volume,
       r.utilization, r.angle, r.max_distance, r.route_length, r.freight, c.categories,
       -- A route that ends at a customer next door is a closed line too.
       coalesce(@postgis@.st_isclosed(r.geom), true)
           AND (v.returns IS NOT FALSE OR d.next_route IS NOT NULL) AS returns,
       r.violations, o.pickup, o.pickup_volume, o.collects, o.failures,
       d.shift, d.duty, d.trip, nullif(d.trips, 1) AS trips, nullif(d.duty_cost, 0) AS duty_cost,
       d.next_route, d.next_start, d.reload_time, d.break_start, d.break_end,
       CASE WHEN d.break_start < t.route_start THEN 'before'
            WHEN d.break_start >= t.last_service THEN 'last'
            WHEN d.break_start IS NOT NULL THEN 'between' END AS break_place,
       coalesce(p.parameters -> 'departed' @> to_jsonb(r.route_id), false) AS departed,
       coalesce(p.parameters -> 'stopped' @> jsonb_build_array(jsonb_build_object('route_id', r.route_id)),
                false) AS stopped,
       r.route_id IN (SELECT route_id FROM changed_routes) AS changed,
       t.route_start, t.route_end, t.route_end - t.route_start AS duration
FROM @extschema@.papecp_plan_routes r
LEFT JOIN (SELECT route_id,
                  jsonb_agg(jsonb_build_object('category', category, 'category_name', category_name)
                            ORDER BY category) AS categories
           FROM (SELECT DISTINCT route_id, category, category_name
                 FROM orders WHERE category IS NOT NULL) AS on_board
           GROUP BY route_id) AS c USING (route_id)
LEFT JOIN (SELECT route_id, round(extract(epoch FROM min(route_start))) AS route_start,
                  round(extract(epoch FROM max(route_end))) AS route_end,
                  round(extract(epoch FROM max(service_start))) AS last_service
           FROM times
           GROUP BY route_id) AS t USING (route_id)
LEFT JOIN (SELECT route_id, sum(pickup) AS pickup, sum(pickup_volume) AS pickup_volume,
                  bool_or(collects) AS collects, nullif(count(*) FILTER (WHERE failed), 0) AS failures
           FROM orders
           GROUP BY route_id) AS o USING (route_id)
LEFT JOIN duties d USING (route_id)
LEFT JOIN saved_vehicles v ON v.vehicle = r.vehicle
JOIN @extschema@.papecp_plans p ON p.plan_id = r.plan_id
WHERE r.plan_id = $1 AND $2 IN (0, r.route_id)
