-- Where the stops and the orders without a route lie in their depots' drawings.
--
-- The depot is the origin, and the projection is azimuthal equidistant around it, so that the
-- distances and the angles that the rules speak of are drawn true. The argument types of each call
-- to PostGIS match exactly, which leaves no overload in its schema a chance to be preferred.
WITH marks AS MATERIALIZED (
    SELECT m.*, d.geom AS depot
    FROM (SELECT depot_id, route_id, stop_seq, NULL AS order_key, NULL AS reason,
                 coalesce(name, customer_key) AS who, geom
          FROM stops
          UNION ALL
          SELECT depot_id, NULL, NULL, order_key, unassigned, name, geom
          FROM orders
          WHERE unassigned <> 'invalid_location' AND geom IS NOT NULL) AS m
    -- Arrays compare nulls as equal, and can be hashed.
    JOIN @extschema@.papecp_plan_depots d ON ARRAY[d.depot_id] = ARRAY[m.depot_id]
    WHERE d.plan_id = $1
),
projected AS (
    SELECT marks.*, @postgis@.st_x(geom) - @postgis@.st_x(depot) AS east,
           @postgis@.st_y(geom) - @postgis@.st_y(depot) AS north
    FROM marks
    WHERE @postgis@.st_srid(depot) = 0
    UNION ALL
    SELECT marks.*, km * sin(azimuth), km * cos(azimuth)
    FROM marks,
         LATERAL (SELECT @postgis@.geography(@postgis@.st_transform(depot, 4326)) AS origin,
                         @postgis@.geography(@postgis@.st_transform(geom, 4326)) AS target
                  OFFSET 0) AS ends,
         LATERAL (SELECT @postgis@.st_distance(origin, target, true) / 1000 AS km,
                         coalesce(@postgis@.st_azimuth(origin, target), 0) AS azimuth
                  OFFSET 0) AS geodesic
    WHERE @postgis@.st_srid(depot) <> 0
),
-- One order with swapped coordinates, or a parcel to another state, must not shrink the routes to
-- a dot.
near AS (
    SELECT *
    FROM (SELECT *, coalesce(max(distance) FILTER (WHERE route_id IS NOT NULL) OVER own,
                             max(distance) FILTER (WHERE reason = 'spot') OVER own) AS reach
          FROM (SELECT *, point(east, north) <-> point(0, 0) AS distance
                FROM projected) AS measured
          WINDOW own AS (PARTITION BY depot_id)) AS reached
    WHERE distance <= coalesce(CASE WHEN reason = 'spot' THEN 5 ELSE 1.5 END * nullif(reach, 0),
                               distance)
)
SELECT depot_id, route_id, stop_seq, order_key, reason, who, scale,
       trim_scale(round((east * scale)::numeric, 2)) AS x,
       trim_scale(round((-north * scale)::numeric, 2)) AS y,
       distance * scale AS radius, atan2(east, north) AS azimuth
-- The longer side of each drawing, depot included, is 900 SVG units.
FROM (SELECT *, 900 / coalesce(nullif(greatest(
                    greatest(max(east) OVER own, 0) - least(min(east) OVER own, 0),
                    greatest(max(north) OVER own, 0) - least(min(north) OVER own, 0)),
                0), 1) AS scale
      FROM near
      WINDOW own AS (PARTITION BY depot_id)) AS scaled
