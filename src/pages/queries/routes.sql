-- The routes, with the names of their categories, and their times in seconds from midnight.
SELECT r.route_id, r.route_key, r.depot_id, r.vehicle, r.orders, r.stops, r.quantity, r.volume,
       r.utilization, r.angle, r.max_distance, r.route_length, r.freight, c.categories,
       coalesce(@postgis@.st_isclosed(r.geom), true) AS returns,
       t.route_start, t.route_end, t.route_end - t.route_start AS duration
FROM @extschema@.papecp_plan_routes r
LEFT JOIN (SELECT route_id,
                  jsonb_agg(jsonb_build_object('category', category, 'category_name', category_name)
                            ORDER BY category) AS categories
           FROM (SELECT DISTINCT route_id, category, category_name
                 FROM orders WHERE category IS NOT NULL) AS on_board
           GROUP BY route_id) AS c USING (route_id)
LEFT JOIN (SELECT route_id, round(extract(epoch FROM min(route_start))) AS route_start,
                  round(extract(epoch FROM max(route_end))) AS route_end
           FROM times
           GROUP BY route_id) AS t USING (route_id)
WHERE r.plan_id = $1 AND $2 IN (0, r.route_id)
