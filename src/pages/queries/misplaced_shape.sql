-- A shape of the background that is on a plane while the plan is on the earth, or the reverse.
SELECT jsonb_build_object('shape', s.srid, 'depot', d.srid)
FROM (SELECT DISTINCT @postgis@.st_srid(geom) AS srid FROM shapes
      WHERE NOT @postgis@.st_isempty(geom)) AS s,
     (SELECT DISTINCT @postgis@.st_srid(geom) AS srid FROM @extschema@.papecp_plan_depots
      WHERE plan_id = $1) AS d
WHERE (s.srid = 0) <> (d.srid = 0)
LIMIT 1
