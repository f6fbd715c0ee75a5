-- A made-up road network for docs/roads.md: a grid of streets over Greater São Paulo, cut by a river
-- with three bridges, of which the middle one runs only north.
-- The tables have names and columns that osm2pgrouting 2 gives a real map.

CREATE TABLE configuration AS SELECT 110 AS tag_id, 'tertiary' AS tag_value;

CREATE TABLE ways_vertices_pgr AS
SELECT 100 * east + north AS id, ST_Point(-46.93 + 0.02 * east, -23.75 + 0.02 * north, 4326) AS the_geom
FROM generate_series(0, 31) AS east, generate_series(0, 23) AS north;

-- Seconds at 30 km/h. A negative cost closes that direction.
CREATE TABLE ways AS
SELECT row_number() OVER (ORDER BY a.id, b.id) AS gid, 110 AS tag_id, a.id AS source, b.id AS target,
       length_m, length_m * 3.6 / 30 AS cost_s,
       CASE WHEN (a.id, b.id) = (1512, 1513) THEN -1 ELSE length_m * 3.6 / 30 END AS reverse_cost_s,
       30 AS maxspeed_forward, 30 AS maxspeed_backward, ST_MakeLine(a.the_geom, b.the_geom) AS the_geom
FROM ways_vertices_pgr a
JOIN ways_vertices_pgr b ON b.id IN (a.id + 1, a.id + 100),
     ST_Distance(a.the_geom::geography, b.the_geom::geography) AS length_m
WHERE (a.id % 100, b.id % 100) <> (12, 13) OR a.id / 100 IN (9, 15, 21);
