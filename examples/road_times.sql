-- Fills the table road_times, for the travel option, from an OpenStreetMap file or from OSRM.
-- docs/roads.md shows how to use it.  It is yours to change: papecp does not depend on it.

CREATE TABLE road_speeds (
    highway  text PRIMARY KEY,                  -- OpenStreetMap's class; one that is not here is closed
    km_h     float8 NOT NULL CHECK (km_h > 0 AND km_h < 1000),
    may_stop boolean NOT NULL DEFAULT true      -- whether a place can be reached from its roadside
);

INSERT INTO road_speeds VALUES
    ('motorway', 80, false), ('motorway_link', 45, false), ('motorway_junction', 45, false),
    ('trunk', 60, true), ('trunk_link', 40, false), ('primary', 40, true), ('primary_link', 30, true),
    ('secondary', 35, true), ('secondary_link', 25, true), ('tertiary', 30, true), ('tertiary_link', 20, true),
    ('unclassified', 25, true), ('road', 25, true), ('residential', 20, true), ('service', 12, true),
    ('living_street', 10, true);

CREATE TABLE roads (
    id              bigint PRIMARY KEY,
    source          bigint,
    target          bigint,
    metres          float8,
    seconds         float8,                     -- null closes that direction
    reverse_seconds float8,
    may_stop        boolean,
    geom            geometry(LineString, 3857)  -- it keeps angles, so the nearest road is the true one
);
CREATE INDEX ON roads USING gist (geom) WHERE may_stop;

CREATE TABLE road_places (
    key      text PRIMARY KEY,
    number   integer NOT NULL UNIQUE,           -- from 1
    geom     geometry(Point, 4326) NOT NULL,
    road     bigint,                            -- the nearest, and how far along it
    fraction float8,
    off_road float8                             -- metres to it
);

CREATE TABLE road_times (
    origin      text,
    destination text,
    duration    interval,
    distance    float8,
    blocked     boolean NOT NULL,
    PRIMARY KEY (origin, destination)
);

-- Fills roads from the tables of osm2pgrouting and from road_speeds.
CREATE PROCEDURE roads_prepare(fragment_km float8 DEFAULT 2)
LANGUAGE plpgsql AS $$
DECLARE
    -- Version 3 of osm2pgrouting renamed gid and the_geom.
    names name[] := ARRAY(SELECT attname FROM pg_attribute WHERE attrelid = 'ways'::regclass);
BEGIN
    TRUNCATE roads;
    EXECUTE format($fill$
        INSERT INTO roads
        SELECT w.%I, w.source, w.target, w.length_m,
               CASE WHEN w.cost_s >= 0
                    THEN 3.6 * w.length_m / least(s.km_h, nullif(greatest(w.maxspeed_forward, 0), 0)) END,
               CASE WHEN w.reverse_cost_s >= 0
                    THEN 3.6 * w.length_m / least(s.km_h, nullif(greatest(w.maxspeed_backward, 0), 0)) END,
               s.may_stop, ST_Transform(w.%I, 3857)
        FROM ways w JOIN configuration c USING (tag_id) JOIN road_speeds s ON s.highway = c.tag_value
    $fill$, CASE WHEN 'gid' = ANY (names) THEN 'gid' ELSE 'id' END,
            CASE WHEN 'the_geom' = ANY (names) THEN 'the_geom' ELSE 'geom' END);
    IF NOT EXISTS (SELECT FROM roads) THEN
        RAISE 'no road in "ways" is of a class in road_speeds' USING ERRCODE = 'no_data_found';
    END IF;

    -- No place is put on a road that a van could not both reach and leave: a one-way street that
    -- the edge of the map cuts, or a yard whose gate is not mapped.  An island's roads do count.
    ANALYZE roads;
    WITH connected AS (
        SELECT r.id, sum(r.metres) OVER (PARTITION BY min(component)) AS network_metres
        FROM roads r CROSS JOIN unnest(ARRAY[r.source, r.target]) AS ends (node)
        JOIN pgr_strongComponents('SELECT id, source, target, coalesce(seconds, -1) AS cost,
                                          coalesce(reverse_seconds, -1) AS reverse_cost FROM roads') USING (node)
        GROUP BY r.id HAVING min(component) = max(component)
    )
    UPDATE roads SET may_stop = false
    WHERE id IN (SELECT id FROM roads EXCEPT
                 SELECT id FROM connected
                 WHERE network_metres >= least(1000 * fragment_km, (SELECT max(network_metres) FROM connected)));
END
$$;

-- Takes the places from a relation with the columns key and geom, and empties road_times.
CREATE PROCEDURE roads_choose(places regclass)
LANGUAGE plpgsql AS $$
BEGIN
    TRUNCATE road_places, road_times;
    EXECUTE format($fill$
        INSERT INTO road_places (key, number, geom)
        SELECT key, row_number() OVER (ORDER BY key), geom
        FROM (SELECT DISTINCT p.key::text,
                     ST_Transform(ST_PointOnSurface(ST_Force2D(p.geom::geometry)), 4326) AS geom
              FROM %s p WHERE NOT ST_IsEmpty(p.geom::geometry)) AS located
    $fill$, places);
    ANALYZE road_places;
END
$$;

-- A leg from door to door, given its part on the road, which is null if there is no road.  Two
-- neighbours who are nearer to each other than to the road do without it.
CREATE FUNCTION roads_leg(a road_places, b road_places, seconds float8, metres float8, off_road_km_h float8)
RETURNS SETOF road_times
LANGUAGE sql STABLE AS $$
    SELECT a.key, b.key,
           make_interval(secs => CASE WHEN direct THEN 0 ELSE seconds END + 3.6 * off_road / off_road_km_h),
           (CASE WHEN direct THEN 0 ELSE greatest(metres, 0) END + off_road) / 1000,
           seconds IS NULL
    FROM (SELECT ST_Distance(a.geom::geography, b.geom::geography, false) OFFSET 0) AS line (straight),
         LATERAL (SELECT straight < a.off_road + b.off_road,
                         CASE WHEN seconds IS NOT NULL THEN least(straight, a.off_road + b.off_road) END)
             AS way (direct, off_road)
$$;

CREATE PROCEDURE roads_warn(max_off_road float8)
LANGUAGE plpgsql AS $$
DECLARE
    named text;
BEGIN
    SELECT string_agg(format('%s (%s km)', key, round(off_road::numeric / 1000, 1)), ', ' ORDER BY key)
    INTO named FROM road_places WHERE off_road > max_off_road;
    IF named IS NOT NULL THEN
        RAISE WARNING 'off the road map: %', named
            USING DETAIL = 'The way to the nearest road is counted as a straight line.',
                  HINT = 'Check their coordinates, or load a larger map.';
    END IF;

    SELECT string_agg(key, ', ' ORDER BY key) INTO named
    FROM (SELECT key FROM road_times, unnest(ARRAY[origin, destination]) AS key
          WHERE blocked GROUP BY key HAVING count(*) >= (SELECT count(*) FROM road_places)) AS cut_off;
    IF named IS NOT NULL THEN
        RAISE WARNING 'no road to most other places: %', named
            USING DETAIL = 'Those legs are blocked.';
    END IF;
END
$$;

-- The roads for pgRouting, cut at each place, which becomes the junction -number.
--
-- pgRouting adds up one cost.  This one holds the time in hundredths of a second above 27 bits of
-- decimetres, so the quickest way gives its length too, and no path needs to be listed.
CREATE VIEW roads_graph AS
WITH cuts (road, fraction, rank, junction) AS (
    SELECT road, fraction, 1, -number FROM road_places
    UNION ALL SELECT id, 0, 0, source FROM roads WHERE id IN (SELECT road FROM road_places)
    UNION ALL SELECT id, 1, 2, target FROM roads WHERE id IN (SELECT road FROM road_places)
), pieces (road, source, target, share) AS (
    SELECT road, lag(junction) OVER along, junction, fraction - lag(fraction) OVER along
    FROM cuts WINDOW along AS (PARTITION BY road ORDER BY fraction, rank, junction)
    UNION ALL
    SELECT id, source, target, 1 FROM roads r WHERE NOT EXISTS (SELECT FROM road_places WHERE road = r.id)
)
SELECT row_number() OVER () AS id, p.source, p.target,
       coalesce(round(100 * share * seconds) * 2 ^ 27 + round(10 * share * metres), closed) AS cost,
       coalesce(round(100 * share * reverse_seconds) * 2 ^ 27 + round(10 * share * metres), closed) AS reverse_cost
FROM pieces p JOIN roads r ON r.id = p.road,
     -- Even on a one-way street, two places at one spot reach each other.
     LATERAL (SELECT CASE WHEN share = 0 THEN 0 ELSE -1 END) AS one_way (closed)
WHERE p.source IS NOT NULL;

-- Fills road_times for the chosen places with pgRouting.
CREATE PROCEDURE roads_measure(max_off_road float8 DEFAULT 500, off_road_km_h float8 DEFAULT 15)
LANGUAGE plpgsql AS $$
BEGIN
    IF NOT EXISTS (SELECT FROM roads WHERE may_stop) THEN
        RAISE 'there is no road to stop on' USING ERRCODE = 'no_data_found', HINT = 'Call roads_prepare first.';
    END IF;
    UPDATE road_places p SET (road, fraction, off_road) = (
        SELECT r.id, ST_LineLocatePoint(r.geom, ST_Transform(p.geom, 3857)),
               ST_Distance(p.geom::geography,
                           ST_Transform(ST_ClosestPoint(r.geom, ST_Transform(p.geom, 3857)), 4326)::geography)
        FROM (SELECT id, geom FROM roads WHERE may_stop
              ORDER BY geom <-> ST_Transform(p.geom, 3857) LIMIT 1) AS r);

    TRUNCATE road_times;
    INSERT INTO road_times
    SELECT leg.*
    FROM road_places a JOIN road_places b ON a.key <> b.key
    LEFT JOIN pgr_dijkstraCostMatrix('TABLE roads_graph', ARRAY(SELECT -number FROM road_places)) AS path
        ON (path.start_vid, path.end_vid) = (-a.number, -b.number),
    roads_leg(a, b, (agg_cost::bigint >> 27) / 100::float8, agg_cost::bigint % (1 << 27) / 10::float8,
              off_road_km_h) AS leg;
    CALL roads_warn(max_off_road);
END
$$;

-- What to ask an OSRM server for the chosen places.
CREATE VIEW roads_osrm_request AS
SELECT '/table/v1/driving/'
       || string_agg(round(ST_X(geom)::numeric, 6) || ',' || round(ST_Y(geom)::numeric, 6), ';' ORDER BY number)
       || '?annotations=duration,distance' AS path
FROM road_places;

-- Fills road_times from its answer.  OSRM's times are a car's, so they are multiplied by "slower".
CREATE PROCEDURE roads_load_osrm(answer jsonb, slower float8 DEFAULT 1, max_off_road float8 DEFAULT 500,
                                 off_road_km_h float8 DEFAULT 15)
LANGUAGE plpgsql AS $$
DECLARE
    places integer := (SELECT count(*) FROM road_places);
BEGIN
    IF answer ->> 'code' IS DISTINCT FROM 'Ok' THEN
        RAISE 'OSRM gave no table: %', coalesce(answer ->> 'message', answer ->> 'code', 'the answer has no code')
            USING ERRCODE = 'invalid_parameter_value';
    END IF;
    IF EXISTS (SELECT FROM unnest(ARRAY[answer -> 'sources', answer -> 'durations', answer -> 'distances',
                                        answer #> '{durations,0}', answer #> '{distances,0}']) AS list
               WHERE jsonb_array_length(list) IS DISTINCT FROM places) THEN
        RAISE 'the answer is not a table of durations and distances for the % chosen places', places
            USING ERRCODE = 'invalid_parameter_value', HINT = 'Ask for the path in roads_osrm_request.';
    END IF;
    UPDATE road_places SET road = NULL, fraction = NULL, off_road = ST_Distance(
        geom::geography, ST_Point((s.point #> '{location,0}')::float8, (s.point #> '{location,1}')::float8, 4326)::geography)
    FROM jsonb_array_elements(answer -> 'sources') WITH ORDINALITY AS s (point, place)
    WHERE number = s.place;

    TRUNCATE road_times;
    INSERT INTO road_times
    SELECT leg.*
    FROM ROWS FROM (jsonb_array_elements(answer -> 'durations'), jsonb_array_elements(answer -> 'distances'))
             WITH ORDINALITY AS line (durations, distances, origin)
    CROSS JOIN ROWS FROM (jsonb_array_elements_text(durations), jsonb_array_elements_text(distances))
             WITH ORDINALITY AS cell (seconds, metres, destination)
    JOIN road_places a ON a.number = line.origin
    JOIN road_places b ON b.number = cell.destination AND a.key <> b.key,
    roads_leg(a, b, slower * seconds::float8, metres::float8, off_road_km_h) AS leg;
    CALL roads_warn(max_off_road);
END
$$;
