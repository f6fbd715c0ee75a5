-- For background.c: the shapes $2, of the rows $1, simplified and cut to each depot's window.
--
-- A part with no dimension is the point for the shape's name. A row with no part reports a shape
-- that cannot be drawn whole. GEOS may crash on an empty member, or never finish with a coordinate
-- that is no number, so it only sees single points, lines and polygons that have neither.
WITH members AS MATERIALIZED (
    SELECT place, geom,
           @postgis@.st_length(geom) + @postgis@.st_perimeter(geom) < 1e15
           AND point(@postgis@.st_xmin(box), @postgis@.st_ymin(box)) <@ world
           AND point(@postgis@.st_xmax(box), @postgis@.st_ymax(box)) <@ world AS is_sound
    FROM (SELECT place, CASE @postgis@.st_srid(flat) WHEN 0 THEN flat
                             ELSE @postgis@.st_transform(flat, 4326) END
          FROM ROWS FROM (unnest($1), unnest($2)) AS shapes (place, shape),
               @postgis@.st_dump(@postgis@.st_force2d(shape)) AS whole,
               @postgis@.st_dump(CASE WHEN NOT @postgis@.st_isempty(whole.geom)
                                      THEN @postgis@.st_forcesfs(whole.geom) END) AS member (_, flat)
          WHERE NOT @postgis@.st_isempty(flat)
          OFFSET 0) AS moved (place, geom),
         -- A polygon's own box leaves out a hole that lies outside it.
         LATERAL (SELECT @postgis@.box3d(@postgis@.st_points(geom)),
                         CASE @postgis@.st_srid(geom) WHEN 0 THEN box '(-1e15,-1e15),(1e15,1e15)'
                              ELSE box '(-360,-90),(360,90)' END OFFSET 0) AS bounds (box, world)
),
cut AS MATERIALIZED (
    SELECT place, depot_id, unit, part.geom, @postgis@.st_dimension(part.geom) AS dimension
    FROM (SELECT * FROM members WHERE is_sound OFFSET 0) AS sound
    JOIN windows ON geom OPERATOR(@postgis@.&&) box,
    @postgis@.st_dump(@postgis@.st_clipbybox2d(@postgis@.st_simplify(geom, 0.2 * unit, true),
                                               @postgis@.box2d(box))) AS part
    WHERE NOT @postgis@.st_isempty(part.geom)
),
largest AS MATERIALIZED (
    SELECT DISTINCT ON (place, depot_id) *
    FROM cut
    ORDER BY place, depot_id, dimension DESC, @postgis@.st_area(geom) DESC,
             @postgis@.st_length(geom) DESC
)
-- A long straight edge bends under the projection.
SELECT place, @postgis@.st_segmentize(geom, 100 * unit) AS geom, depot_id, dimension FROM cut
UNION ALL
SELECT place, anchor, depot_id, NULL
FROM largest,
     LATERAL (SELECT CASE dimension WHEN 0 THEN geom
                          WHEN 1 THEN @postgis@.st_lineinterpolatepoint(geom, float8 '0.5')
                          ELSE @postgis@.st_pointonsurface(geom) END OFFSET 0) AS label (anchor)
WHERE NOT @postgis@.st_isempty(anchor)
UNION ALL
SELECT place, NULL, NULL, NULL
FROM unnest($1) AS place LEFT JOIN members USING (place)
GROUP BY place
HAVING bool_and(is_sound) IS NOT TRUE
