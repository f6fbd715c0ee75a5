-- A customer is the row that an order's key matches, by that column's own equality.
BEGIN;
SELECT plan(26);
\ir input_setup.psql
CREATE EXTENSION citext;
CREATE TYPE pair AS (chain int, branch text);
SELECT EXISTS (SELECT FROM pg_collation WHERE collname = 'und-x-icu') AS has_icu \gset
\if :has_icu
CREATE COLLATION any_case (provider = icu, locale = 'und-u-ks-level2', deterministic = false);
\else
SELECT skip('this server was built without ICU', 3);
\endif
UPDATE papecp_vehicles SET cost_per_stop = 50;

-- The customer_key of each order, or its reason, and then the freight.
CREATE FUNCTION matched(order_type text, order_keys text[], key_type text, row_keys text[]) RETURNS text
LANGUAGE plpgsql AS $$
BEGIN
    DROP TABLE IF EXISTS sales, shops;
    EXECUTE format('CREATE TABLE sales (id serial, quantity int DEFAULT 1, customer_id %s)', order_type);
    EXECUTE format('CREATE TABLE shops (geom geometry DEFAULT polar(20, 0), id %s)', key_type);
    EXECUTE format('INSERT INTO sales (customer_id) VALUES %s',
                   (SELECT string_agg(format('(%L)', key), ', ') FROM unnest(order_keys) key));
    EXECUTE format('INSERT INTO shops (id) VALUES %s',
                   (SELECT string_agg(format('(%L)', key), ', ') FROM unnest(row_keys) key));
    RETURN (SELECT concat_ws(': ', string_agg(coalesce(unassigned, customer_key), ' ' ORDER BY order_id),
                             sum(freight_share)::int)
            FROM papecp_solve('sales'::text::regclass, 60, 'shops'::text::regclass));
END $$;

SELECT is(matched(order_type, order_keys::text[], key_type, row_keys::text[]), expected,
          format('%s %s against %s %s', order_type, order_keys, key_type, row_keys))
FROM (VALUES
    ('citext', '{bela,BELA}', 'citext', '{Bela}', 'Bela Bela: 70'),
    ('text', '{bela,BELA}', 'citext', '{Bela}', 'Bela Bela: 70'),
    ('citext', '{bela,BELA}', 'text', '{bela,BELA}', 'bela BELA: 120'),
    ('text', '{bela,BELA}', 'text COLLATE any_case', '{Bela}', 'Bela Bela: 70'),
    ('text', '{bela}', 'varchar(9) COLLATE any_case', '{Bela}', 'bela: 70'),
    ('text', '{"a ",a}', 'char(3)', '{a}', 'a a: 70'),
    ('real', '{2.3}', 'real', '{2.3}', '2.3: 70'),
    ('real', '{4000000}', 'int', '{4000000}', '4e+06: 70'),
    ('int', '{7}', 'float8', '{7}', '7: 70'),
    ('numeric', '{7.00,7.5,1e30,NaN}', 'int', '{7,8}',
     '7.00 unknown_customer unknown_customer unknown_customer: 70'),
    ('bigint', '{7,4294967303}', 'int', '{7}', '7 unknown_customer: 70'),
    ('int', '{65543}', 'smallint', '{7}', 'unknown_customer'),
    ('numeric', '{1e400}', 'float8', '{7}', 'unknown_customer'),
    ('interval', '{24:00,1 day}', 'interval', '{1 day}', '1 day 1 day: 70'),
    ('bit(2)', '{10,01}', 'bit(2)', '{10}', '10 unknown_customer: 70'),
    ('int[]', '{"{1,2}","{3}"}', 'int[]', '{"{1,2}","{4}"}', '{1,2} unknown_customer: 70'),
    ('pair', '{"(1,a)","(1,b)"}', 'pair', '{"(1,a)"}', '(1,a) unknown_customer: 70'),
    ('int', '{NULL}', 'int', '{NULL}', 'unknown_customer')
) AS cases (order_type, order_keys, key_type, row_keys, expected)
WHERE :'has_icu' OR key_type !~ 'any_case';
SELECT throws_ok($$SELECT matched('text', '{bela}', 'citext', '{Bela,BELA}')$$, '23505');

SELECT is(freight(listed('id, quantity, geom, customer_id',
                         format($$(1, 1, polar(20, 0), 'bela'%s), (2, 1, polar(20, 0), 'BELA'%1$s)$$, kind))),
          expected, 'with no table of customers, the orders'' own column decides: ' || kind)
FROM (VALUES ('::citext', 70::numeric), (' COLLATE any_case', 70), ('::text', 120)) AS cases (kind, expected)
WHERE :'has_icu' OR kind !~ 'any_case';

CREATE TABLE stores (code int PRIMARY KEY, geom geometry);
CREATE TABLE closed_stores () INHERITS (stores);
INSERT INTO stores VALUES (1, polar(30, 0));
INSERT INTO closed_stores VALUES (1, polar(90, 0)), (2, polar(90, 0));
CREATE TABLE day (id int, quantity int, customer_id int CONSTRAINT store REFERENCES stores);
INSERT INTO day VALUES (1, 1, 1);
SELECT is(distance, 30::float8, 'a foreign key does not reach the tables that inherit')
FROM papecp_solve('day');
ALTER TABLE day DROP CONSTRAINT store;
UPDATE day SET customer_id = 2;
SELECT is(distance, 90::float8, 'without one, they are read as in any SELECT')
FROM papecp_solve('day', 60, 'stores');

INSERT INTO stores SELECT code, polar(10, 0) FROM generate_series(3, 12000) code;
ANALYZE stores;
CREATE VIEW as_numeric AS SELECT 1 AS id, 1 AS quantity, 700.0 AS customer_id;
CREATE TABLE before AS SELECT pg_stat_get_xact_numscans('stores'::regclass) AS scans;
SELECT planned('as_numeric', 'stores') AS outline \gset
SELECT is(:'outline' || ' ' || pg_stat_get_xact_numscans('stores'::regclass) - scans, '1 0',
          'a numeric column finds an integer key by its index') FROM before;
CREATE VIEW many AS SELECT code AS id, 0 AS quantity, code AS customer_id FROM generate_series(1001, 12001) code;
CREATE VIEW all_stores AS SELECT code AS id, geom FROM stores;
SELECT is(count(geom), 11000::bigint, 'more keys than the planner is shown are found behind a view too')
FROM papecp_solve('many', 60, 'all_stores', options => '{"max_distance": 1}');

SELECT * FROM finish();
ROLLBACK;
