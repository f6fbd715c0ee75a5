-- The user's shapes around each depot: an SVG path of areas, one of lines, and the places' names.
--
-- They are cut to a box around the depot and simplified, in longitude and latitude or on the plane,
-- and then projected as places.sql projects the stops.
WITH windows AS MATERIALIZED (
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
),
bounded AS MATERIALIZED (
    SELECT place, nullif(btrim(name), '') AS name, geom,
           CASE @postgis@.st_srid(geom) WHEN 0 THEN @postgis@.st_envelope(geom)
                ELSE @postgis@.st_transform(@postgis@.st_envelope(geom), 4326) END AS bounds
    FROM shapes
    WHERE NOT @postgis@.st_isempty(geom)
),
cut AS MATERIALIZED (
    SELECT depot_id, unit, place, name,
           @postgis@.st_clipbybox2d(@postgis@.st_simplify(own, 0.2 * unit, true),
                                    @postgis@.box2d(box)) AS geom
    FROM windows
    JOIN bounded ON bounds OPERATOR(@postgis@.&&) box,
    LATERAL (SELECT @postgis@.st_force2d(@postgis@.st_forcesfs(geom))) AS plain (flat),
    LATERAL (SELECT CASE srid WHEN 0 THEN flat ELSE @postgis@.st_transform(flat, 4326) END)
        AS moved (own)
),
parts AS (
    SELECT depot_id, place, NULL AS name, @postgis@.st_dimension(part.geom) AS dimension,
           -- A long straight edge bends under the projection.
           @postgis@.st_segmentize(part.geom, 100 * unit) AS geom
    FROM cut, @postgis@.st_dump(cut.geom) AS part
    WHERE NOT @postgis@.st_isempty(part.geom)
    UNION ALL
    SELECT depot_id, place, name, NULL, anchor
    FROM cut, @postgis@.st_pointonsurface(geom) AS anchor
    WHERE name IS NOT NULL AND NOT @postgis@.st_isempty(anchor)
),
-- Setting up a projection is slow, so all the parts of one kind go through it together.
layers AS MATERIALIZED (
    SELECT w.depot_id, dimension, names,
           @postgis@.st_scale(
               CASE srid WHEN 0 THEN @postgis@.st_translate(geom, -x, -y)
                    ELSE @postgis@.st_transform(geom, text '+proj=longlat +datum=WGS84', format(
                        '+proj=aeqd +datum=WGS84 +units=km +lon_0=%s +lat_0=%s', x, y))
               END, scale, scale) AS geom
    FROM (SELECT depot_id, dimension, array_agg(name ORDER BY place) AS names,
                 @postgis@.st_collect(geom ORDER BY place) AS geom
          FROM parts
          GROUP BY depot_id, dimension) AS collected
    JOIN windows w ON ARRAY[w.depot_id] = ARRAY[collected.depot_id]
)
SELECT depot_id,
       min(@postgis@.st_assvg(geom, 1, 1)) FILTER (WHERE dimension = 2) AS areas,
       min(@postgis@.st_assvg(geom, 1, 1)) FILTER (WHERE dimension = 1) AS roads,
       (array_agg(points) FILTER (WHERE dimension = 0))[1] AS dots,
       (array_agg(points) FILTER (WHERE dimension IS NULL))[1] AS place_names
FROM layers,
     LATERAL (SELECT jsonb_agg(jsonb_build_object(
                         'x', round(@postgis@.st_x(point.geom)::numeric, 1),
                         'y', round(-@postgis@.st_y(point.geom)::numeric, 1),
                         'name', names[point.path[1]]) ORDER BY point.path)
              FROM @postgis@.st_dump(layers.geom) AS point
              WHERE coalesce(dimension, 0) = 0) AS listed (points)
GROUP BY depot_id
