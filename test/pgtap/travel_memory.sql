-- A large day is searched in parts, which must not each hold all its legs.
BEGIN;
SELECT plan(1);
\ir solve_setup.psql
UPDATE papecp_vehicles SET speed = 50;

CREATE TABLE customers AS
SELECT n AS customer_id, polar(60 * sqrt(draw('far', n)), 360 * draw('way', n)) AS geom FROM generate_series(1, 800) n;
CREATE TABLE day AS
SELECT id, 1 + id % 800 AS customer_id, ceil(20 + 30 * draw('load', id)) AS quantity FROM generate_series(1, 4800) id;
CREATE TABLE roads AS
SELECT a.customer_id AS origin, b.customer_id AS destination, ST_Distance(a.geom, b.geom) * interval '70 s' AS duration
FROM customers a, customers b;

-- One copy of the legs is 15 MB.
SET LOCAL papecp.max_workers = 0;
SET LOCAL papecp.max_memory = '72MB';
SELECT is(count(route_id), 4800::bigint, 'the legs count against papecp.max_memory only a few times')
FROM papecp_solve('day', options => '{"effort": 0.1, "travel": "roads"}');

SELECT * FROM finish();
ROLLBACK;
