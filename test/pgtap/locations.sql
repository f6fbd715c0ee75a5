-- Distances, azimuths and tours, on a plane and on the earth.
BEGIN;
SELECT plan(42);
\ir solve_setup.psql

CREATE FUNCTION seen(shape text, options jsonb DEFAULT '{}') RETURNS text LANGUAGE sql
RETURN (SELECT coalesce(unassigned, concat_ws(' ', distance, azimuth, ST_AsEWKT(geom)))
        FROM papecp_solve_query('SELECT 1 AS id, 1 AS quantity, ' || shape || ' AS geom',
                                options => options));

SELECT is(seen(quote_literal(shape) || '::geometry'), expected, shape)
FROM (VALUES ('POINT(-30 40)', '50 323.130102 POINT(-30 40)'),
             ('POINT ZM(30 0 99 99)', '30 90 POINT(30 0)'),
             ('POINT(0 0)', '0 POINT(0 0)'),
             ('POINT(-1e-9 5000)', '5000 0 POINT(-1e-9 5000)'),
             ('MULTIPOINT(0 -20)', '20 180 POINT(0 -20)'),
             ('LINESTRING(0 10, 0 20, 0 30)', '20 0 POINT(0 20)'),
             ('POLYGON((10 -5, 30 -5, 30 5, 10 5, 10 -5))', '20 90 POINT(20 0)'),
             ('POINT EMPTY', 'no_location'),
             ('POLYGON EMPTY', 'no_location'),
             ('MULTIPOINT(EMPTY, 0 9)', 'invalid_location'),
             ('MULTILINESTRING(EMPTY, (0 8, 0 9, 0 10))', 'invalid_location'),
             ('GEOMETRYCOLLECTION(POLYGON EMPTY, GEOMETRYCOLLECTION(POINT EMPTY, POINT(0 9)))',
              'invalid_location'),
             ('GEOMETRYCOLLECTION(POINT(0 9), POLYGON((10 -5, 30 -5, 30 5, 10 5, 10 -5)))',
              '20 90 POINT(20 0)'),
             ('CIRCULARSTRING EMPTY', 'no_location'),
             ('MULTIPOINT(NaN 1, 0 9)', 'invalid_location'),
             ('POLYGON Z((0 0 0, NaN 1 0, 1 1 0, 0 0 0))', 'invalid_location'),
             ('MULTISURFACE ZM(CURVEPOLYGON((-5 0 1 2, 5 0 1 2, 0 10 1 2, -5 0 1 2)))', '5 0 POINT(0 5)'),
             ('POINT(1e300 1e300)', 'too_far')) AS cases (shape, expected);

-- Whether PostGIS reduces this one depends on its version.
SELECT matches(seen($$'POLYHEDRALSURFACE(((10 -5, 30 -5, 30 5, 10 5, 10 -5)))'::geometry$$),
               '^(invalid_location|20 90 POINT\(20 0\))$', 'a polyhedral surface is found, or is reported');

-- Some of these crash ST_PointOnSurface.
CREATE TABLE oddities AS
SELECT shape::geometry FROM unnest(ARRAY[
    'POINT EMPTY', 'LINESTRING EMPTY', 'POLYGON EMPTY', 'TRIANGLE EMPTY', 'CURVEPOLYGON EMPTY',
    'COMPOUNDCURVE EMPTY', 'MULTISURFACE EMPTY', 'POINT(1 2)', 'POINT(NaN 1)', 'MULTIPOINT(EMPTY, 3 4)',
    'LINESTRING(NaN NaN, 1 1)', 'LINESTRING(1 1, 1 1)', 'POLYGON((1 1, 1 1, 1 1, 1 1))',
    'POLYGON((0 0, 9 9, 9 0, 0 9, 0 0))', 'POLYGON((1e308 1e308, -1e308 1e308, 0 -1e308, 1e308 1e308))',
    'CIRCULARSTRING(0 0, 0 0, 0 0)', 'CURVEPOLYGON(CIRCULARSTRING(0 0, 4 0, 4 4, 0 4, 0 0))',
    'POLYHEDRALSURFACE(((0 0, 0 1, 1 1, 0 0)))']) shape;
SELECT is(count(*), 18::bigint * 18, 'every pair of odd shapes gets its row')
FROM papecp_solve_query('SELECT row_number() OVER () AS id, 1 AS quantity, ST_Collect(a.shape, b.shape)
                         FROM oddities a, oddities b', method => 'cw_par');

SELECT is(seen($$ST_Point('Infinity', 1)$$), 'invalid_location', 'an infinite coordinate');
SELECT is(seen('ST_Segmentize(ST_MakeEnvelope(0, 0, 50, 50), 0.001)'), 'invalid_location',
          'a shape too large to reduce between two checks for a cancel');
SELECT is(seen('ST_Point(-0.01, 10.5)', '{"round": true}'), '11 0 POINT(-0.01 10.5)',
          'round takes 359.9 degrees to north');
SELECT is(seen('ST_Point(2.5, 0)', '{"round": true}'), '3 90 POINT(2.5 0)', 'and halves up');
SELECT is(solved(listed('id, quantity, geom', '(1, 1, polar(10, 0)), (2, 1, polar(10.001, 0))'),
                 options => '{"max_distance": 10}'), '1 | 2 too_far', 'max_distance is inclusive');

SELECT is(solved(listed('id, quantity, geom', '(1, 1, polar(10, 330)), (2, 1, polar(10, 30))')),
          '1 2', 'the angle wraps through north, and is inclusive');
SELECT is(solved(listed('id, quantity, geom', '(1, 1, polar(10, 330)), (2, 1, polar(10, 30.00001))')),
          '1 | 2', 'but no more than that');
SELECT is(solved(listed('id, quantity, geom', '(1, 1, polar(0, 0)), (2, 1, polar(10, 180))'), 0),
          '1 2', 'an order at the depot fits any angle');
SELECT throws_ok($$SELECT seen('ST_Point(1, 1, 4326)')$$, '22023');

UPDATE papecp_depots SET geom = ST_Point(-46.625, -23.522, 4326);
CREATE TABLE day AS
SELECT id, 1 + id % 20 AS quantity,
       ST_Point(-46.9 + draw('x', id) / 2, -23.8 + draw('y', id) / 2, 4326) AS geom
FROM generate_series(1, 40) id;
CREATE TABLE result AS SELECT * FROM papecp_solve('day', method => 'cw_par');

SELECT ok(count(*) = 40
          AND max(abs(r.distance - ST_Distance(d.geom::geography, r.geom::geography) / 1000)) < 6e-7
          AND max(abs(r.azimuth - degrees(ST_Azimuth(d.geom::geography, r.geom::geography)))) < 6e-7,
          'distances and azimuths are those of PostGIS')
FROM result r, papecp_depots d;
CREATE VIEW utm AS SELECT id, quantity, ST_Transform(geom, 31983) AS geom FROM day;
SELECT ok(bool_and(ST_SRID(geom) = 31983 AND ST_IsClosed(geom) AND ST_NPoints(geom) = stops + 2
                   AND abs(ST_Length(ST_Transform(geom, 4326)::geography) / 1000 - route_length) < 1e-6),
          'a tour is a closed line in the orders'' SRID, of the length given')
FROM papecp_routes('utm', method => 'cw_par');
CREATE VIEW long_tour AS
SELECT id, 0 AS quantity, ST_Point(-46.9 + id / 1e4, -23.8, 4326) AS geom FROM generate_series(1, 2100) id;
SELECT ok(abs(ST_Length(geom::geography) / 1000 - route_length) < 1e-6, 'so is one measured in pieces')
FROM papecp_routes('long_tour', 360, method => 'cw_par');

SELECT results_eq(
    $$SELECT order_id, unassigned FROM papecp_solve_query(listed('id, quantity, geom',
          '(1, 1, ST_Point(-46.6, -23.5, 4326)), (2, 1, ST_Point(-23.5, -46.6, 4326)),
           (3, 1, ST_Point(0, 0, 4326)), (4, 1, ST_Point(-46.6, -95, 4326)),
           (5, 1, ST_Point(333000, 7395000, 4326)), (6, 1, ST_Point(1e20, 1e20, 31983)),
           (7, 1, ST_Point(1, 1, 987654)), (8, 1, ST_Point(333000, 7395000, 31983))'))
      ORDER BY 1$$,
    $$VALUES (1::bigint, NULL), (2, 'too_far'), (3, 'too_far'), (4, 'invalid_location'),
             (5, 'invalid_location'), (6, 'invalid_location'), (7, 'invalid_location'), (8, NULL)$$,
    'a bad point costs its own order only');
SELECT is(solved(listed('id, quantity, lng, latitude',
                        $$(1, 1, -46.6, -23.5), (2, 1, NULL, -23.5), (3, 1, 'NaN', -23.5), (4, 1, 400, 0)$$)),
          '1 | 2 no_location | 3 4 invalid_location', 'and so do bad longitudes');
SELECT is(solved(listed('id, quantity, geom, x, y', '(1, 1, NULL::geometry, -46.6, -23.5)'),
                 options => '{"columns": {"lon": "x", "lat": "y"}}'),
          '1', 'chosen coordinates come before geom');
SELECT is(max(stop_seq), 1, 'one point in two SRIDs is one stop, without a customer column')
FROM papecp_solve_query('SELECT srid AS id, 1 AS quantity, ST_Transform(geom, srid) AS geom
                         FROM day, unnest(ARRAY[4326, 3857]) srid WHERE id = 1');
SELECT throws_ok($$SELECT seen('ST_Point(-46.6, -23.5)')$$, '22023');

UPDATE papecp_depots SET geom = ST_Point(179.9, -16.8, 4326);
SELECT ok(d.distance BETWEEN nearest AND nearest + 1 AND d.unassigned IS NULL, shape || ' is nearby')
FROM (VALUES ('POLYGON((179.99 -16.81, -179.99 -16.81, -179.99 -16.79, 179.99 -16.79, 179.99 -16.81))', 10),
             ('POLYGON((179.9 -16.81, -179.7 -16.81, -179.7 -16.79, 179.9 -16.79, 179.9 -16.81))', 21),
             ('LINESTRING(179.8 -16.8, -180 -16.8, -179.8 -16.8)', 10),
             ('POLYGON((179.7 -16.81, 179.9 -16.81, 179.9 -16.79, 179.7 -16.79, 179.7 -16.81))', 10))
         AS cases (shape, nearest),
     papecp_solve_query(format('SELECT 1 AS id, 1 AS quantity, %L::geography', shape)) d;
SELECT is(seen($$'SRID=4326;POLYGON((179 -17, -179 -17, -179 -16, 179 -16, 179 -17))'::geometry$$),
          'too_far', 'but a geometry lies on the plane of degrees, as PostGIS has it');

SELECT * FROM finish();
ROLLBACK;
