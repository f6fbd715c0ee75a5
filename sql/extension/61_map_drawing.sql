
-- The map, part 2: one SVG drawing for each depot.
--
-- The depot is the origin, and the projection is azimuthal equidistant around it, so that the
-- distances and the angles that the rules speak of are drawn true.

-- PostGIS may be in any schema, so its names are completed at run time. The argument types of each
-- call match exactly, which leaves no overload in that schema a chance to be preferred.
CREATE FUNCTION @extschema@._papecp_postgis() RETURNS text
LANGUAGE sql STABLE PARALLEL SAFE
RETURN (SELECT extnamespace::regnamespace::text FROM pg_extension WHERE extname = 'postgis');

COMMENT ON FUNCTION @extschema@._papecp_postgis IS 'internal: the quoted name of PostGIS''s schema';

CREATE FUNCTION @extschema@._papecp_map_unit(plan bigint, OUT unit text)
LANGUAGE plpgsql STABLE
SET search_path = pg_catalog, pg_temp
AS $$
BEGIN
    EXECUTE format($query$
        SELECT CASE WHEN bool_and(%1$s.st_srid(geom) <> 0) THEN ' km' ELSE '' END
        FROM %2$s.papecp_plan_depots
        WHERE plan_id = $1
    $query$, @extschema@._papecp_postgis(), '@extschema@')
    INTO unit USING plan;
END
$$;

COMMENT ON FUNCTION @extschema@._papecp_map_unit IS
    'internal: the suffix for a plan''s distances, which is empty on a plane';

CREATE FUNCTION @extschema@._papecp_map_places(plan bigint)
RETURNS TABLE (depot_id text, route_id integer, stop_seq integer, caption text,
               east float8, north float8)
LANGUAGE plpgsql STABLE
SET search_path = pg_catalog, pg_temp
AS $$
BEGIN
    RETURN QUERY EXECUTE format($query$
        WITH places AS MATERIALIZED (
            SELECT DISTINCT ON (o.route_id, o.stop_seq, caption)
                   o.depot_id, o.route_id, o.stop_seq, d.geom AS depot, o.geom AS place,
                   CASE WHEN o.route_id IS NULL
                        THEN format('Order %%s: %%s', o.order_key, o.unassigned) END AS caption
            FROM %2$s.papecp_plan_orders o
            JOIN %2$s.papecp_plan_depots d
              ON d.plan_id = o.plan_id AND ARRAY[d.depot_id] = ARRAY[o.depot_id]
            WHERE o.plan_id = $1 AND o.geom IS NOT NULL
              AND o.unassigned IS DISTINCT FROM 'invalid_location'
        )
        SELECT depot_id, route_id, stop_seq, caption,
               %1$s.st_x(place) - %1$s.st_x(depot), %1$s.st_y(place) - %1$s.st_y(depot)
        FROM places
        WHERE %1$s.st_srid(depot) = 0
        UNION ALL
        SELECT depot_id, route_id, stop_seq, caption, km * sin(azimuth), km * cos(azimuth)
        FROM places,
             %1$s.geography(%1$s.st_transform(depot, 4326)) AS origin,
             %1$s.geography(%1$s.st_transform(place, 4326)) AS target,
             LATERAL (SELECT %1$s.st_distance(origin, target, true) / 1000 AS km,
                             coalesce(%1$s.st_azimuth(origin, target), 0) AS azimuth
                      OFFSET 0) AS geodesic
        WHERE %1$s.st_srid(depot) <> 0
    $query$, @extschema@._papecp_postgis(), '@extschema@')
    USING plan;
END
$$;

COMMENT ON FUNCTION @extschema@._papecp_map_places IS
    'internal: a plan''s stops and unassigned orders, east and north of their depots';

CREATE FUNCTION @extschema@._papecp_map_wedge(xs float8[], ys float8[]) RETURNS text
LANGUAGE sql STABLE PARALLEL SAFE
BEGIN ATOMIC
    WITH rays AS (
        SELECT atan2(x, -y) AS azimuth, point(x, y) <-> point(0, 0) AS length
        FROM unnest(xs, ys) AS stops (x, y)
        WHERE x <> 0 OR y <> 0
    ),
    -- The narrowest arc is what the widest gap between neighbouring rays leaves.
    arc AS (
        SELECT azimuth AS first,
               coalesce(lag(azimuth) OVER (ORDER BY azimuth) + 2 * pi(), max(azimuth) OVER ())
                   - azimuth AS width,
               max(length) OVER () AS radius
        FROM rays
        ORDER BY width, first
        LIMIT 1
    )
    SELECT format('M0 0L%sA%s 0 %s 1 %sZ',
                  @extschema@._papecp_svg_point(radius * sin(first), -radius * cos(first)),
                  @extschema@._papecp_svg_point(radius, radius),
                  (width > pi())::integer,
                  @extschema@._papecp_svg_point(radius * sin(first + width),
                                                -radius * cos(first + width)))
    FROM arc;
END;

COMMENT ON FUNCTION @extschema@._papecp_map_wedge IS
    'internal: the SVG path of the narrowest sector that holds the points';

-- A stop is a stroke of no length with round caps: few bytes, and one size at every zoom.
CREATE FUNCTION @extschema@._papecp_map_route(route integer, xs float8[], ys float8[]) RETURNS text
LANGUAGE sql STABLE PARALLEL SAFE
BEGIN ATOMIC
    SELECT format('<g class="route c%1$s" data-route="%2$s"><title>Route %2$s</title>'
                  '<path class="wedge" d="%3$s"/><path class="legs" d="M%4$sL0 0L%5$s"/>'
                  '<path class="tour" d="M%6$s"/><path class="stops" d="M%7$sh0"/></g>',
                  route % 12, route, @extschema@._papecp_map_wedge(xs, ys),
                  points[1], points[cardinality(points)],
                  array_to_string(points, 'L'), array_to_string(points, 'h0M'))
    FROM (SELECT array_agg(@extschema@._papecp_svg_point(x, y) ORDER BY stop) AS points
          FROM unnest(xs, ys) WITH ORDINALITY AS stops (x, y, stop)) AS tour;
END;

COMMENT ON FUNCTION @extschema@._papecp_map_route IS
    'internal: a route''s wedge, tour and stops as SVG';

CREATE FUNCTION @extschema@._papecp_map_marker(kind text, x float8, y float8, shape text)
RETURNS text
LANGUAGE sql STABLE PARALLEL SAFE
RETURN format('<g class="%s" transform="translate(%s)"><g class="marker">%s</g></g>',
              kind, @extschema@._papecp_svg_point(x, y), shape);

COMMENT ON FUNCTION @extschema@._papecp_map_marker IS
    'internal: an SVG shape that keeps its size at every zoom';

CREATE FUNCTION @extschema@._papecp_map_flags(routes integer[], xs float8[], ys float8[])
RETURNS text
LANGUAGE plpgsql STABLE PARALLEL SAFE
SET search_path = pg_catalog, pg_temp
AS $$
DECLARE
    flags text := '';
    taken point[] := '{}';
    shift point;
BEGIN
    FOR i IN 1 .. cardinality(routes) LOOP
        -- Beside the stop: clear of other flags if it can be, then near, then facing outward.
        SELECT spot INTO shift
        FROM generate_series(1, 2) AS ring, generate_series(-3, 4) AS turn,
             LATERAL (SELECT atan2(xs[i], -ys[i]) + turn * pi() / 4) AS a (azimuth),
             point(21 * ring * sin(azimuth), -17 * ring * cos(azimuth)) AS spot
        ORDER BY EXISTS (SELECT FROM unnest(taken) AS other
                         WHERE abs(other[0] - xs[i] - spot[0]) < 25
                           AND abs(other[1] - ys[i] - spot[1]) < 17),
                 ring, abs(turn), turn
        LIMIT 1;
        taken := taken || (point(xs[i], ys[i]) + shift);
        flags := flags || @extschema@._papecp_map_marker('flag c' || routes[i] % 12, xs[i], ys[i],
            format('<g data-route="%1$s" transform="translate(%2$s)">'
                   '<rect x="-12" y="-8" width="24" height="16" rx="8"/><text y="4">%1$s</text></g>',
                   routes[i], @extschema@._papecp_svg_point(shift[0], shift[1])));
    END LOOP;
    RETURN flags;
END
$$;

COMMENT ON FUNCTION @extschema@._papecp_map_flags IS
    'internal: the numbers of routes as SVG, each beside the given point';

CREATE FUNCTION @extschema@._papecp_map_step(most float8) RETURNS numeric
LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN (SELECT trim_scale(max(step))
        FROM unnest('{0.5,1,2,5}'::numeric[]) AS digit,
             LATERAL (SELECT digit * 10 ^ floor(log(most))::numeric) AS steps (step)
        WHERE step <= most);

COMMENT ON FUNCTION @extschema@._papecp_map_step IS
    'internal: the greatest round length that is at most the given one';

-- The page has no base map, and freight goes by the distance from the depot: rings show that.
-- They are labelled along the line from the depot to the point "edge".
CREATE FUNCTION @extschema@._papecp_map_rings(step numeric, scale float8, unit text, edge point)
RETURNS text
LANGUAGE sql STABLE PARALLEL SAFE
RETURN (SELECT string_agg(
                   format('<circle class="ring" r="%s"/>', round(radius::numeric, 2))
                   || CASE WHEN way > 0.95 THEN ''
                           ELSE @extschema@._papecp_map_marker('range', way * edge[0], way * edge[1],
                                    format('<text y="4">%s%s</text>', trim_scale(ring * step), unit))
                      END,
                   '' ORDER BY ring)
        FROM generate_series(1, 11) AS ring,
             LATERAL (SELECT ring * step * scale) AS r (radius),
             LATERAL (SELECT radius / (edge <-> point(0, 0))) AS w (way));

COMMENT ON FUNCTION @extschema@._papecp_map_rings IS 'internal: range rings around a depot as SVG';

CREATE FUNCTION @extschema@._papecp_map_frame(depot text, unit text, scale float8, west float8,
                                              top float8, width float8, height float8, marks text)
RETURNS text
LANGUAGE sql STABLE PARALLEL SAFE
BEGIN ATOMIC
    SELECT format($svg$<figure><svg viewBox="%1$s %2$s" role="img" aria-label="Routes from depot %3$s"
 data-scale="%4$s" data-unit="%5$s"><g class="world">%6$s
%7$s
%8$s<g class="numbers"></g></g>
<g class="scale" transform="translate(%9$s)"><path d="M0 -7V0H%10$s v-7"/><text x="6" y="-8">%11$s%5$s</text></g>
<g class="north" transform="translate(%12$s)"><path d="M0 -14L7 6L0 2L-7 6Z"/><text y="22">N</text></g>
</svg><figcaption>Depot <b>%3$s</b></figcaption></figure>$svg$,
                  @extschema@._papecp_svg_point(west, top),
                  @extschema@._papecp_svg_point(width, height),
                  @extschema@._papecp_escape(depot), scale, unit,
                  -- Labelled towards the farther side, where most rings are in view.
                  @extschema@._papecp_map_rings(step, scale, unit,
                      point(CASE WHEN west + width / 2 < -100 THEN west ELSE west + width END,
                            0.6 * top)),
                  marks,
                  @extschema@._papecp_map_marker('depot', 0, 0,
                      '<title>Depot</title><path d="M-9 9V-3L0 -11L9 -3V9Z"/>'),
                  @extschema@._papecp_svg_point(west + 20, top + height - 18),
                  round((step * scale)::numeric, 2), step,
                  @extschema@._papecp_svg_point(west + width - 28, top + height - 38))
    FROM @extschema@._papecp_map_step(200 / scale) AS step;
END;

COMMENT ON FUNCTION @extschema@._papecp_map_frame IS
    'internal: a depot''s drawing, with rings, scale bar and north arrow around the given marks';

CREATE FUNCTION @extschema@._papecp_map_drawings(plan bigint, unit text) RETURNS text
LANGUAGE sql STABLE
BEGIN ATOMIC
    WITH places AS (
        SELECT *, point(east, north) <-> point(0, 0) AS distance
        FROM @extschema@._papecp_map_places(plan)
    ),
    -- One order with swapped coordinates must not shrink the routes to a dot.
    near AS (
        SELECT *
        FROM (SELECT *, max(distance) FILTER (WHERE route_id IS NOT NULL)
                            OVER (PARTITION BY depot_id) AS reach
              FROM places) AS reached
        WHERE distance <= coalesce(1.5 * nullif(reach, 0), distance)
    ),
    -- The longer side of each drawing, depot included, is 900 SVG units.
    scaled AS (
        SELECT *, east * scale AS x, -north * scale AS y
        FROM (SELECT *, 900 / coalesce(nullif(greatest(
                            greatest(max(east) OVER depot, 0) - least(min(east) OVER depot, 0),
                            greatest(max(north) OVER depot, 0) - least(min(north) OVER depot, 0)),
                        0), 1) AS scale
              FROM near
              WINDOW depot AS (PARTITION BY depot_id)) AS measured
    ),
    -- Long routes go underneath, where they do not cover short ones, and unassigned orders on top.
    marks AS (
        SELECT depot_id, scale, -max(distance) AS layer, route_id,
               least(min(x), 0) AS west, greatest(max(x), 0) AS east,
               least(min(y), 0) AS top, greatest(max(y), 0) AS bottom,
               CASE WHEN route_id IS NULL
                    THEN @extschema@._papecp_map_marker('unassigned', min(x), min(y),
                             format('<title>%s</title><circle r="7"/><path d="M-3 -3L3 3M3 -3L-3 3"/>',
                                    @extschema@._papecp_escape(caption)))
                    ELSE @extschema@._papecp_map_route(route_id, array_agg(x ORDER BY stop_seq),
                                                       array_agg(y ORDER BY stop_seq))
               END AS mark
        FROM scaled
        GROUP BY depot_id, scale, route_id, caption
    ),
    -- More numbers than this would hide the routes.
    flags AS (
        SELECT depot_id,
               @extschema@._papecp_map_flags(array_agg(route_id ORDER BY route_id),
                                             array_agg(x ORDER BY route_id),
                                             array_agg(y ORDER BY route_id)) AS flags
        FROM (SELECT DISTINCT ON (route_id) * FROM scaled WHERE route_id IS NOT NULL
              ORDER BY route_id, distance DESC, stop_seq) AS farthest
        GROUP BY depot_id
        HAVING count(*) <= 40
    ),
    drawings AS (
        SELECT depot_id, scale,
               (min(west) + max(east)) / 2 AS middle_x, (min(top) + max(bottom)) / 2 AS middle_y,
               greatest(max(bottom) - min(top), 500) + 120 AS height,
               string_agg(mark, E'\n' ORDER BY route_id IS NULL, layer, route_id, mark) AS marks
        FROM marks
        GROUP BY depot_id, scale
    )
    SELECT string_agg(@extschema@._papecp_map_frame(d.depot_id, unit, scale, middle_x - 510,
                                                    middle_y - height / 2, 1020, height,
                                                    concat(marks, flags)),
                      E'\n' ORDER BY d.depot_id)
    FROM drawings d LEFT JOIN flags f ON f.depot_id IS NOT DISTINCT FROM d.depot_id;
END;

COMMENT ON FUNCTION @extschema@._papecp_map_drawings IS
    'internal: a drawing for each depot of a plan that has orders to show';
