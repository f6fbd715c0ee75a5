-- What each depot's drawing holds, in SVG units.
WITH
-- A route's wedge has the angle that the plan saved, and opens where its azimuths leave most room.
wedges AS (
    SELECT route_id,
           jsonb_build_object('radius', round(reach::numeric, 2), 'large', (angle > 180)::integer,
                              'x1', round((reach * sind(azimuth))::numeric, 2),
                              'y1', round((-reach * cosd(azimuth))::numeric, 2),
                              'x2', round((reach * sind(azimuth + angle))::numeric, 2),
                              'y2', round((-reach * cosd(azimuth + angle))::numeric, 2)) AS wedge
    FROM (SELECT DISTINCT ON (route_id) route_id, azimuth
          FROM stops
          WHERE azimuth IS NOT NULL
          WINDOW route AS (PARTITION BY route_id)
          ORDER BY route_id, coalesce(lag(azimuth) OVER (route ORDER BY azimuth) + 360,
                                      max(azimuth) OVER route) - azimuth, azimuth) AS starts
    JOIN (SELECT route_id, max(radius) AS reach FROM places GROUP BY route_id) AS r USING (route_id)
    JOIN routes USING (route_id)
    WHERE angle IS NOT NULL
),
-- A route's number stands beside its farthest stop, facing outward.
flags AS (
    SELECT DISTINCT ON (route_id) route_id, radius,
           jsonb_build_object('x', x, 'y', y, 'dx', round(21 * sin(azimuth)),
                              'dy', round(-17 * cos(azimuth))) AS flag
    FROM places
    WHERE route_id IS NOT NULL
    ORDER BY route_id, radius DESC, stop_seq
),
tours AS (
    SELECT r.depot_id, route_id, route_id % 12 AS colour, r.returns, radius, wedge, flag,
           points[1] AS first, points[cardinality(points)] AS last,
           array_to_string(points, 'L') AS line, array_to_string(points, 'h0M') AS dots
    FROM (SELECT route_id, array_agg(x || ' ' || y ORDER BY stop_seq) AS points
          FROM places
          GROUP BY route_id) AS stops
    JOIN routes r USING (route_id)
    JOIN flags USING (route_id)
    LEFT JOIN wedges USING (route_id)
),
stacks AS (
    SELECT depot_id, x, y, count(*) AS count,
           12 + 6 * length(count(*)::text) AS width, 6 + 3 * length(count(*)::text) AS half_width,
           string_agg(route_id::text, ' ' ORDER BY route_id) AS route_ids,
           CASE WHEN min(route_id) = max(route_id) THEN min(route_id) % 12 END AS colour,
           CASE WHEN count(DISTINCT who) <= 3 THEN string_agg(DISTINCT who, ', ') END AS who
    FROM places
    WHERE route_id IS NOT NULL
    GROUP BY depot_id, x, y
    HAVING count(*) > 1
),
drawings AS (
    SELECT f.depot_id, scale, step, round((step * scale)::numeric, 2) AS step_width,
           box_x, box_y, box_width, box_height, box_x + 20 AS legend_left,
           box_x + box_width - 20 AS legend_right, box_y + box_height - 18 AS legend_bottom,
           -- Freight goes by the distance from the depot, which the rings show. They are labelled
           -- towards the farther side, where most of them are in view.
           (SELECT jsonb_agg(jsonb_build_object(
                       'radius', round(radius::numeric, 2), 'distance', ring * step,
                       'labelled', way <= 0.95, 'x', round(way * edge[0]),
                       'y', round(way * edge[1])) ORDER BY ring)
            FROM point(box_x + CASE WHEN box_x + box_width / 2 < -100 THEN 0 ELSE box_width END,
                       0.6 * box_y) AS edge,
                 generate_series(1, 11) AS ring,
                 LATERAL (SELECT ring * step * scale) AS r (radius),
                 LATERAL (SELECT radius / (edge <-> point(0, 0))) AS w (way)) AS rings,
           t.tours, t.crowded, s.stacks, l.loose, b.areas, b.roads, b.dots, b.place_names
    FROM frames f
    -- Long routes go underneath, where they do not cover short ones.
    LEFT JOIN (SELECT depot_id, jsonb_agg(tours.* ORDER BY radius DESC, route_id) AS tours,
                      count(*) > 40 AS crowded
               FROM tours GROUP BY depot_id) AS t ON ARRAY[t.depot_id] = ARRAY[f.depot_id]
    LEFT JOIN (SELECT depot_id, jsonb_agg(stacks.* ORDER BY count, x, y) AS stacks
               FROM stacks GROUP BY depot_id) AS s ON ARRAY[s.depot_id] = ARRAY[f.depot_id]
    LEFT JOIN (SELECT depot_id,
                      jsonb_agg(jsonb_build_object('x', x, 'y', y, 'order_key', order_key,
                                                   'reason', reason, 'is_spot', reason = 'spot',
                                                   'who', who) ORDER BY order_key) AS loose
               FROM places WHERE route_id IS NULL
               GROUP BY depot_id) AS l ON ARRAY[l.depot_id] = ARRAY[f.depot_id]
    LEFT JOIN backgrounds b ON ARRAY[b.depot_id] = ARRAY[f.depot_id]
)
SELECT jsonb_build_object('drawings', jsonb_agg(drawings.* ORDER BY depot_id),
                          'several', count(*) > 1)
FROM drawings
