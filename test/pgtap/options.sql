-- Arguments, options and settings.
BEGIN;
SELECT plan(59);
\ir solve_setup.psql

CREATE TABLE day AS
SELECT id, 1 + id % 30 AS quantity, polar(5 + 40 * draw('r', id), 360 * draw('a', id)) AS geom
FROM generate_series(1, 50) id;

SELECT throws_ok(format($$SELECT * FROM papecp_solve('day', %s)$$, argument), '22023', NULL, argument)
FROM unnest(ARRAY[
    'max_angle => -1', 'max_angle => 360.1', $$max_angle => 'NaN'$$,
    'capacity => 0', 'capacity => -5', $$capacity => 'NaN'$$, $$capacity => 'Infinity'$$,
    $$method => 'best'$$, $$time_limit => '0'$$, $$time_limit => '-1 s'$$, $$time_limit => '1000 years'$$,
    $$depot => 'POINT EMPTY'$$, 'depot => ST_Point(0, 91, 4326)']) argument;
SELECT throws_ok(format($$SELECT * FROM papecp_solve('day', %s => NULL)$$, argument), '22004', NULL,
                 argument || ' must not be null')
FROM unnest('{max_angle,method,seed}'::text[]) argument;
SELECT throws_ok('SELECT * FROM papecp_solve(NULL)', '22004');

SELECT throws_ok(format($$SELECT * FROM papecp_solve('day', options => %L)$$, options), '22023', NULL, options)
FROM unnest(ARRAY[
    '[]', '7', '{"Strict": true}', '{"strict": 1}', '{"effort": 0}', '{"effort": "NaN"}', '{"effort": 1e999}',
    '{"gap": -0.1}', '{"max_distance": 0}', '{"restarts": 0}', '{"iterations": 1.5}', '{"stall": 2}',
    '{"quality": 0.9}', '{"selection": "best"}', '{"plan_date": "01/02/2030"}', '{"columns": []}',
    '{"columns": {"price": "x"}}', '{"columns": {"quantity": 1}}',
    '{"columns": {"order": "id", "order_id": "id"}}', '{"travel": 7}', '{"travel": "-"}', '{"previous": 0}',
    '{"previous": 1.5}', '{"previous": "1"}', '{"min_saving": 1.1}', '{"together": "no"}',
    '{"freight_decimals": -1}', '{"freight_decimals": 2.5}', '{"margin": 10}', '{"margin": "10"}',
    '{"margin": "-1 min"}', '{"leave": "soon"}']) options;
SELECT throws_ok($$SELECT * FROM papecp_solve('day', options => '{"travel": "nowhere"}')$$, '42P01');

SELECT is(count(route_id), 50::bigint, 'every option is taken, and a null keeps the default')
FROM papecp_solve('day', method => 'MSPT', options => '{
    "columns": {}, "strict": true, "max_distance": null, "round": true, "plan_date": "2030-02-01", "effort": 2,
    "gap": 0.1, "shorten": false, "restarts": 2, "iterations": 50, "stall": 0.5, "perturb_every": 0.2,
    "quality": 2, "shape": 0.5, "demand_weight": 0.5, "selection": "adaptive"}');
SELECT is(count(route_id), 50::bigint, 'a limit that reading alone uses up still gives a plan')
FROM papecp_solve('day', time_limit => '1 microsecond', options => NULL);

SET LOCAL papecp.max_orders = 50;
SELECT lives_ok($$SELECT * FROM papecp_solve('day', method => 'cw_par')$$, 'max_orders is inclusive');
SELECT throws_ok($$SELECT solved('SELECT generate_series(1, 1e12) AS id, 1 AS quantity, polar(9, 0)')$$,
                 '53400', NULL, 'and stops the reading at once');
RESET papecp.max_orders;
SET LOCAL papecp.max_memory = '64kB';
SELECT throws_ok($$SELECT solved('SELECT generate_series(1, 5000) AS id, 1 AS quantity, polar(9, 0)')$$,
                 '53400', 'the solver needs more memory than papecp.max_memory (64 kB)');
RESET papecp.max_memory;

SET LOCAL jit = on;
SET LOCAL search_path = public, pg_catalog;
SELECT ok(papecp_plan('day', method => 'cw_par') > 0, 'a call after those errors works');
SELECT is(current_setting('jit') || ' ' || current_setting('search_path'), 'on public, pg_catalog',
          'and leaves the settings as they were');
SET TRANSACTION READ ONLY;
SELECT is(count(*), 50::bigint, 'solving works in a read-only transaction')
FROM papecp_solve_query('TABLE day', method => 'cw_par');
SELECT throws_ok($$SELECT papecp_plan('day')$$, '25006');

SELECT * FROM finish();
ROLLBACK;
