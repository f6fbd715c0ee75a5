-- The box around each depot to which the background is cut, in degrees or on the plane.
SELECT f.depot_id, f.scale, srid, x, y, unit,
       @postgis@.st_makeenvelope(x - reach / narrowing, y - reach, x + reach / narrowing,
                                 y + reach, srid) AS box
FROM frames f
JOIN @extschema@.papecp_plan_depots d ON ARRAY[d.depot_id] = ARRAY[f.depot_id],
LATERAL (SELECT CASE @postgis@.st_srid(d.geom) WHEN 0 THEN d.geom
                     ELSE @postgis@.st_transform(d.geom, 4326) END) AS depot (origin),
LATERAL (SELECT @postgis@.st_srid(origin), @postgis@.st_x(origin), @postgis@.st_y(origin))
    AS position (srid, x, y),
-- An SVG unit in the box's own units. A degree of latitude is 111 km.
LATERAL (SELECT CASE srid WHEN 0 THEN 1 ELSE 111 END * f.scale) AS units (per_unit),
LATERAL (SELECT 1 / per_unit,
                CASE srid WHEN 0 THEN 2000 / per_unit ELSE least(2000 / per_unit, 45) END,
                CASE srid WHEN 0 THEN 1 ELSE greatest(cosd(y), 0.25) END)
    AS size (unit, reach, narrowing)
WHERE d.plan_id = $1
