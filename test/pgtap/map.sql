BEGIN;
SELECT plan(15);
\ir plans_setup.psql

SELECT papecp_plan('day') AS plan \gset
SELECT matches(papecp_map(:plan), '<dd>150.00<small>lower bound 150.00.*<dd>optimal', 'the totals');
SELECT doesnt_match(papecp_map(:plan), '\d km', 'a plane has no kilometres');
UPDATE papecp_plans SET gap = 0.00001;
SELECT matches(papecp_map(:plan), '<dd>0.01%', 'a small gap is rounded up, never to zero');
SELECT matches(papecp_map(papecp_plan('day', method => 'cw_seq')), 'gives no bound', 'no bound');
SELECT matches(papecp_map(papecp_plan('day', depot => 'POINT(0 70)', capacity => 20)),
               '<svg.*class="route.*<table class="routes"', 'a depot and a vehicle without names');

CREATE VIEW nothing AS SELECT * FROM day WHERE false;
SELECT matches(papecp_map(papecp_plan('nothing')), 'nothing to draw', 'an empty plan');
CREATE VIEW too_heavy AS SELECT * FROM day WHERE order_id = 5;
SELECT matches(papecp_map(papecp_plan('too_heavy')), '<title>Order 5: over_capacity', 'no routes');
CREATE VIEW at_depot AS SELECT 1 AS id, 1 AS quantity, geom FROM papecp_depots;
SELECT matches(papecp_map(papecp_plan('at_depot')), 'class="stops" d="M0 0h0"', 'no extent');

CREATE VIEW fiji AS SELECT 1 AS id, 1 AS quantity, -179.95 AS lon, -17 AS lat;
SELECT matches(papecp_map(papecp_plan('fiji', depot => ST_Point(179.95, -17, 4326))),
               'class="stops" d="M900 0\.\d+h0".*>2 km<', 'east across the antimeridian is east');

SELECT is(_papecp_map_wedge('{-3,3}', '{-4,-4}'), 'M0 0L-3 -4A5 5 0 0 1 3 -4Z', 'a wedge through north');
SELECT is(_papecp_map_wedge('{3,-3}', '{4,4}'), 'M0 0L3 4A5 5 0 0 1 -3 4Z', 'a wedge through south');
SELECT is(_papecp_map_wedge('{3,0,-4}', '{-4,5,3}'), 'M0 0L3 -4A5 5 0 1 1 -4 3Z', 'over 180 degrees');

SELECT is(_papecp_escape('<a b="c">''&'), '&lt;a b=&quot;c&quot;&gt;&#39;&amp;', 'escaping');
SELECT is(papecp_map(NULL), NULL, 'no plan id, no page');
SELECT throws_ok('SELECT papecp_map(-1)', '42704', 'plan -1 does not exist', 'an unknown plan');

SELECT * FROM finish();
ROLLBACK;
