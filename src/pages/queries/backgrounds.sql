-- The user's shapes around each depot: an SVG path of areas, one of lines, and the places' names.
-- They are projected as places.sql projects the stops.
WITH named AS (
    SELECT depot_id, place, dimension, parts.geom, nullif(btrim(name), '') AS name
    FROM parts JOIN shapes USING (place)
    WHERE dimension IS NOT NULL OR btrim(name) <> ''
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
          FROM named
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
