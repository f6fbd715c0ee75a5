-- The routes that are trips of a driver's day, with their times in seconds from midnight.
--
-- The lengths of a break and a reload are null for a reader who may not see the shifts.
SELECT route_id, shift, duty, trip, count(*) OVER whole AS trips, duty_cost, route_start, route_end,
       lead(route_id) OVER in_turn AS next_route, lead(route_start) OVER in_turn AS next_start,
       round(extract(epoch FROM nullif(reload_time, '0'))) AS reload_time,
       round(extract(epoch FROM break_start)) AS break_start,
       round(extract(epoch FROM break_start + break_time)) AS break_end
FROM saved_duties
LEFT JOIN (SELECT route_id, round(extract(epoch FROM min(route_start))) AS route_start,
                  round(extract(epoch FROM max(route_end))) AS route_end
           FROM times
           GROUP BY route_id) AS t USING (route_id)
LEFT JOIN (SELECT DISTINCT ON (shift) s.*
           FROM saved_setup,
                jsonb_to_recordset(rows) AS s (shift text, reload_time interval, break_time interval)
           WHERE part = 'shifts') AS shifts USING (shift)
WHERE plan_id = $1
WINDOW whole AS (PARTITION BY duty), in_turn AS (whole ORDER BY trip)
