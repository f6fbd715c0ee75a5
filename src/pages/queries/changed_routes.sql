-- The routes, of either plan, whose sheets are not what they were in the plan to compare with.
SELECT route_id,
       route_id NOT IN (SELECT route_id FROM @extschema@.papecp_plan_routes WHERE plan_id = $1)
           AS is_withdrawn
FROM (SELECT unnest(ARRAY[old_route_id, new_route_id]) FROM changes
      UNION
      -- No order changes when a route gets another driver, break or next trip.
      SELECT route_id
      FROM (SELECT *, count(*) OVER (PARTITION BY plan_id, duty) AS trips,
                   lead(route_id) OVER (PARTITION BY plan_id, duty ORDER BY trip) AS next_route
            FROM saved_duties
            WHERE $5 NOT IN (0, $1)) AS both_plans
      GROUP BY route_id, shift, trip, trips, next_route, break_start
      HAVING count(*) = 1) AS touched (route_id)
WHERE route_id IS NOT NULL
