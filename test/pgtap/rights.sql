-- papecp reads what its caller may read, calls nothing planted, and a query cannot write.
BEGIN;
SELECT plan(39);
\ir solve_setup.psql

CREATE ROLE regress_papecp_clerk;
CREATE TABLE customers (id int PRIMARY KEY, region text, geom geometry);
INSERT INTO customers VALUES (1, 'north', polar(10, 0)), (2, 'south', polar(10, 180));
CREATE TABLE day (id int, customer_id int REFERENCES customers, quantity int, volume int, price numeric);
INSERT INTO day VALUES (1, 1, 1, 1, 99), (2, 2, 1, 1, 99), (3, 1, 1, 1, 1e6), (3, 1, 1, 1, 1e6);

CREATE FUNCTION as_clerk(query text) RETURNS text LANGUAGE plpgsql SET role = regress_papecp_clerk AS $$
DECLARE
    answer text;
BEGIN
    EXECUTE query INTO answer;
    RETURN answer;
EXCEPTION WHEN insufficient_privilege THEN
    RETURN SQLERRM;
END $$;

SELECT is(as_clerk($$SELECT planned('day')$$), 'permission denied for table papecp_depots', 'depots need a grant');
GRANT SELECT ON papecp_depots TO regress_papecp_clerk;
SELECT is(as_clerk($$SELECT planned('day')$$), 'permission denied for table papecp_vehicles', 'and so do prices');
GRANT SELECT ON papecp_vehicles, papecp_rates TO regress_papecp_clerk;
SELECT is(as_clerk(format('SELECT %s', call)), 'permission denied for table day',
          call || ' tells nothing of a forbidden table, not even its duplicate id')
FROM unnest(ARRAY[$$papecp_solve('day')$$, $$papecp_routes('day')$$, $$papecp_solve_query('TABLE day')$$,
                  $$papecp_audit('day', options => '{"columns": {"route": "id"}}')$$]) call;

GRANT SELECT (id, customer_id, quantity) ON day TO regress_papecp_clerk;
SELECT is(as_clerk($$SELECT planned('day')$$), 'permission denied for table day', 'each column used needs a grant');
GRANT SELECT (volume) ON day TO regress_papecp_clerk;
SELECT is(as_clerk($$SELECT planned('day', options => '{"columns": {"quantity": "price"}}')$$),
          'permission denied for table day', 'the columns option is no way to a forbidden column');
ALTER TABLE day ENABLE ROW LEVEL SECURITY;
CREATE POLICY small ON day USING (price < 100);
SELECT is(as_clerk($$SELECT planned('day')$$), 'permission denied for table customers',
          'a foreign key is no way to a forbidden table');
GRANT SELECT (id, geom) ON customers TO regress_papecp_clerk;
SELECT is(as_clerk($$SELECT planned('day')$$), '1 | 2', 'hidden orders are not planned, nor are they duplicates');
ALTER TABLE customers ENABLE ROW LEVEL SECURITY;
CREATE POLICY north ON customers USING (region = 'north');
SELECT is(as_clerk($$SELECT planned('day')$$), '1 | 2 unknown_customer', 'a hidden customer is unknown');
SELECT is(as_clerk($$SELECT num_nonnulls(geom, distance, azimuth) FROM papecp_solve('day') WHERE order_id = 2$$),
          '0', 'and its location stays hidden');
SELECT is(as_clerk($$SELECT papecp_plan('day')$$), 'permission denied for table papecp_plans', 'saving needs a grant');
SELECT matches(as_clerk('SELECT papecp_load_default_categories()'), '^permission denied for table papecp_c',
          'and so does loading categories');
SELECT matches(as_clerk(format($$SELECT set_config(%L, '99999', true)$$, name)), '^permission denied',
               'a user cannot raise ' || name)
FROM unnest('{papecp.max_orders,papecp.max_memory}'::text[]) name;
SELECT is_empty($$SELECT proname FROM pg_proc WHERE proname ~ 'papecp' AND prosecdef$$,
                'no function runs with its owner''s rights');
DELETE FROM day WHERE id = 3;

CREATE TABLE diary (entry int);
CREATE TEMPORARY TABLE notes (entry int);
CREATE SEQUENCE counter;
CREATE FUNCTION run(statements text) RETURNS int LANGUAGE plpgsql AS 'BEGIN EXECUTE statements; RETURN 1; END';
SELECT throws_ok(format('SELECT solved(%L)', query), '22023', 'the orders query must be one read-only SELECT', query)
FROM unnest(ARRAY['', 'DELETE FROM day RETURNING *', 'TABLE day; DELETE FROM day', 'TABLE day; TABLE day',
                  'WITH gone AS (DELETE FROM day RETURNING *) TABLE gone', 'SELECT * INTO copied FROM day',
                  'SELECT * FROM day FOR UPDATE', 'EXPLAIN ANALYZE DELETE FROM day', 'COMMIT']) query;
SELECT throws_ok(format('SELECT solved(%L)', format('SELECT *, run(%L) FROM day', statements)), NULL, NULL, statements)
FROM unnest(ARRAY['SET transaction_read_only = off', 'RESET transaction_read_only; INSERT INTO diary VALUES (1)']) statements;
SELECT throws_ok(format('SELECT solved(%L)', format('SELECT *, run(%L) FROM day', statements)), '25006', NULL, statements)
FROM unnest(ARRAY['INSERT INTO diary VALUES (1)', 'INSERT INTO notes VALUES (1)', 'SELECT lo_create(0)',
                  $$SELECT nextval('counter')$$, $$SELECT papecp_plan('day')$$]) statements;
SELECT is(solved($$SELECT *, set_config('application_name', 'changed', false) FROM day; -- the end$$), '1 | 2',
          'a query may end in a semicolon');
SELECT isnt(current_setting('application_name'), 'changed', 'what it sets is undone');
SELECT lives_ok('INSERT INTO diary VALUES (2)', 'and the caller can write again');

CREATE SCHEMA "a ""schema""; --";
CREATE TABLE "a ""schema""; --"."%s $1'; DROP TABLE day; --" AS
SELECT 1 AS "key"")); --", polar(10, 0) AS "select";
CREATE TABLE "a ""schema""; --".source AS
SELECT '%n'' OR true' AS id, 1 AS "key"")); --", 1 AS "x FROM day; --", $$'); --%s$$ AS category;
INSERT INTO papecp_categories VALUES ($$'); --%s$$);
SELECT papecp_plan('"a ""schema""; --".source',
                   customers => $$"a ""schema""; --"."%s $1'; DROP TABLE day; --"$$,
                   options => '{"columns": {"customer": "key\")); --", "quantity": "x FROM day; --"}}',
                   label => $$'); DROP TABLE day; --$$) AS saved \gset
SELECT results_eq(
    'SELECT label, order_key, category, route_freight FROM papecp_plans JOIN papecp_plan_orders USING (plan_id)',
    $q$VALUES ($$'); DROP TABLE day; --$$, '%n'' OR true', $$'); --%s$$, 10.0)$q$, 'hostile names stay text');

-- A view may still call its own functions by the caller's search path.
CREATE FUNCTION doubled(n int) RETURNS int LANGUAGE plpgsql AS $$BEGIN RETURN run('SELECT') * 2 * n; END$$;
CREATE VIEW heavy AS SELECT id, customer_id, doubled(quantity) AS quantity FROM day;
SELECT is(planned('heavy'), '1 | 2', 'the caller''s relations are read under the caller''s search path');

-- Everything below raises an error if it is ever used.  The SRID is one that PostGIS has yet to look up.
CREATE SCHEMA planted;
CREATE FUNCTION plant(signature text) RETURNS void LANGUAGE sql AS $$
    SELECT run(format('CREATE FUNCTION planted.%s RETURNS boolean LANGUAGE plpgsql AS %L',
                      signature, 'BEGIN RAISE ''a planted function was called''; END'))
$$;
DO $$
BEGIN
    PERFORM plant(signature) FROM unnest(ARRAY[
        'unnest(text[])', 'lower(text)', 'btrim(text)', 'st_transform(geometry, int)', 'st_asewkb(geometry)',
        'st_azimuth(geography, geography)', 'st_pointonsurface(geometry)', 'geometry(geography)',
        'jsonb_build_object(text, float8, text, text, text, text, text, numeric, text, text, text, interval,
                            text, int, text, jsonb)']) signature;
    PERFORM plant(format('equals(%s, %s)', a, b)),
            run(format('CREATE OPERATOR planted.= (FUNCTION = planted.equals, LEFTARG = %s, RIGHTARG = %s)', a, b))
    FROM (VALUES ('int', 'int'), ('int', 'bigint'), ('bigint', 'bigint'), ('text', 'text'),
                 ('varchar', 'varchar')) AS operands (a, b);
END $$;
CREATE TABLE shops AS SELECT 1 AS id, 'a'::varchar AS code, ST_Buffer(ST_Point(680000, 7460000, 32723), 9) AS geom;
CREATE TABLE trip AS SELECT 1 AS id, 1 AS customer_id, 'a'::varchar AS code, 1 AS quantity, 'C1' AS category;
UPDATE papecp_depots SET geom = ST_Point(-43.3, -22.9, 4326);
CREATE TEMPORARY TABLE batch ();
CREATE TEMPORARY TABLE papecp_depots ();
CREATE TEMPORARY TABLE papecp_categories ();
CREATE TEMPORARY TABLE papecp_plans ();
CREATE TEMPORARY TABLE spatial_ref_sys ();
CREATE DOMAIN pg_temp.int8 AS bigint CHECK (false);

SET LOCAL search_path = planted, pg_temp, public, pg_catalog;
SELECT papecp_load_default_categories() AS loaded,
       papecp_plan('trip', customers => 'shops') AS by_number,
       papecp_plan('trip', customers => 'shops', options => '{"columns": {"customer": "code"}}') AS by_code \gset
RESET search_path;
SELECT is(count(route_id), 2::bigint, 'nothing planted on the search path or in pg_temp is used')
FROM papecp_plan_orders WHERE plan_id IN (:by_number, :by_code);

SELECT * FROM finish();
ROLLBACK;
