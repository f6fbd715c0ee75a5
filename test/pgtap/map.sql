BEGIN;
SELECT plan(21);
\ir plans_setup.psql

SELECT papecp_plan('day') AS plan \gset
SELECT matches(papecp_map(:plan), '<dd>150.00<small>lower bound 150.00.*<dd>optimal', 'the totals');
SELECT doesnt_match(papecp_map(:plan), '\d km', 'a plane has no kilometres');
SELECT matches(papecp_map(:plan), '<b>C4</b> Drinks', 'categories have their names');
UPDATE papecp_plans SET gap = 0.00001;
SELECT matches(papecp_map(:plan), '<dd>0.01%', 'a small gap is rounded up, never to zero');
SELECT matches(papecp_map(papecp_plan('day', method => 'cw_seq')), 'has no bound', 'no bound');
SELECT matches(papecp_map(papecp_plan('day', depot => 'POINT(0 70)', capacity => 20)),
               '<svg.*class="route.*<table class="routes"', 'a depot and a vehicle without names');

CREATE VIEW nothing AS SELECT * FROM day WHERE false;
SELECT matches(papecp_map(papecp_plan('nothing')), 'nothing to draw', 'an empty plan');
SELECT matches(papecp_driver_sheets(papecp_plan('nothing')), 'has no routes', 'and its sheets');
CREATE VIEW too_heavy AS SELECT * FROM day WHERE order_id = 5;
SELECT matches(papecp_map(papecp_plan('too_heavy')), '<title>Order 5: too big', 'no routes');
CREATE VIEW at_depot AS SELECT 1 AS id, 0 AS quantity, geom FROM papecp_depots;
SELECT matches(papecp_map(papecp_plan('at_depot')), 'class="stops" d="M0 0h0"', 'no extent');

CREATE VIEW fiji AS SELECT 1 AS id, 1 AS quantity, -179.95 AS lon, -17 AS lat;
SELECT matches(papecp_map(papecp_plan('fiji', depot => ST_Point(179.95, -17, 4326))),
               'class="stops" d="M900 0\.\d+h0".*>2 km<', 'east across the antimeridian is east');

CREATE TABLE arc (id int GENERATED ALWAYS AS IDENTITY, quantity int DEFAULT 1, geom geometry);
CREATE FUNCTION wedge(points geometry) RETURNS text LANGUAGE sql AS $$
    DELETE FROM arc;
    INSERT INTO arc (geom) SELECT geom FROM ST_Dump(points);
    SELECT substring(papecp_map(papecp_plan('arc', 360)) FROM 'class="wedge" d="([^"]*)"');
$$;
SELECT is(wedge('MULTIPOINT(-450 600, 450 600)'), 'M0 0L-450 -600A750 750 0 0 1 450 -600Z',
          'a wedge through north');
SELECT is(wedge('MULTIPOINT(450 -600, -450 -600)'), 'M0 0L450 600A750 750 0 0 1 -450 600Z',
          'a wedge through south');
SELECT is(wedge('MULTIPOINT(300 400, 0 -500, -400 -300)'), 'M0 0L300 -400A500 500 0 1 1 -400 300Z',
          'over 180 degrees');

CREATE TABLE land (name text, geom geometry);
INSERT INTO land VALUES ('crossed', 'POLYGON((0 0, 50 50, 50 0, 0 50, 0 0))'), ('none', NULL),
                        ('empty', 'POLYGON EMPTY'), ('curved', 'CIRCULARSTRING(0 0, 9 9, 18 0)'),
                        ('high', 'POINT Z (0 140 9)'), ('far', 'POINT(1e9 0)'),
                        ('mixed', 'GEOMETRYCOLLECTION(POINT(1 1), LINESTRING(2 2, 9 9))');
SELECT is(ARRAY(SELECT (regexp_matches(papecp_map(:plan, '{"background": "land"}'),
                                       'y="-6">(\w+)<', 'g'))[1]),
          '{crossed,curved,high,mixed}', 'odd shapes are drawn, and those out of view are not');
SELECT matches(papecp_map(:plan, '{"background": "land"}'), 'translate\(0 -900\)"><text[^>]*>high',
               'a place on a plane lies to scale');
UPDATE land SET geom = ST_SetSRID(geom, 4326) WHERE name = 'curved';
SELECT throws_like(format($$SELECT papecp_map(%s, '{"background": "land"}')$$, :plan),
                   '%has a shape of SRID 4326, but the plan''s depot has SRID 0',
                   'the earth under a plane');

SELECT is(papecp_map(NULL), NULL, 'no plan id, no page');
SELECT is(papecp_driver_sheets(NULL), NULL, 'and no sheets');
SELECT is(papecp_map(:plan, NULL), papecp_map(:plan), 'null options are none');
SELECT throws_ok('SELECT papecp_map(-1)', '42704', 'plan -1 does not exist', 'an unknown plan');

SELECT * FROM finish();
ROLLBACK;
