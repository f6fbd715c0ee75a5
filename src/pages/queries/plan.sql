-- What both pages say of the plan as a whole.
SELECT to_jsonb(plan)
FROM (SELECT p.plan_id, coalesce(p.label, p.source) AS title, $4 AS unit,
             (SELECT plan_id FROM @extschema@.papecp_plans WHERE plan_id = nullif($5, 0)) AS since,
             to_char(p.plan_date, 'YYYY') AS year, to_char(p.plan_date, 'MM') AS month,
             to_char(p.plan_date, 'DD') AS day, to_char(p.plan_date, 'ID') AS weekday,
             (SELECT coalesce(bool_and(@postgis@.st_srid(d.geom) <> 0), false)
              FROM @extschema@.papecp_plan_depots d
              WHERE d.plan_id = $1) AS on_earth,
             EXISTS (SELECT FROM @extschema@.papecp_plan_routes r
                     WHERE r.plan_id = $1 AND r.route_id = $2) AS has_route
      FROM @extschema@.papecp_plans p
      WHERE p.plan_id = $1) AS plan
