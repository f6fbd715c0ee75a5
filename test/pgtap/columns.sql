-- Finding the relation, its columns and its customers.
BEGIN;
SELECT plan(48);
\ir solve_setup.psql

CREATE TABLE day (order_id int, quantity int, geom geometry);
INSERT INTO day VALUES (1, 60, polar(10, 0)), (2, 40, polar(20, 10)), (3, 10, polar(30, 180));

CREATE VIEW as_view AS TABLE day;
CREATE MATERIALIZED VIEW as_materialized AS TABLE day;
CREATE TEMPORARY TABLE as_temporary AS TABLE day;
CREATE TABLE as_partitioned (LIKE day) PARTITION BY LIST (order_id);
CREATE TABLE first_part PARTITION OF as_partitioned FOR VALUES IN (1);
CREATE TABLE other_part PARTITION OF as_partitioned DEFAULT;
INSERT INTO as_partitioned TABLE day;
CREATE EXTENSION file_fdw;
CREATE SERVER files FOREIGN DATA WRAPPER file_fdw;
CREATE FOREIGN TABLE as_foreign (order_id int, quantity int, geom geometry) SERVER files
OPTIONS (format 'csv', program $$printf '1,60,POINT(0 10)\n2,40,POINT(1 20)\n3,10,POINT(0 -30)\n'$$);
SELECT is(planned(name::regclass), '1 2 | 3', name || ' is planned')
FROM unnest('{day,as_view,as_materialized,as_temporary,as_partitioned,as_foreign}'::text[]) name;

CREATE TABLE nothing (LIKE day);
SELECT is_empty($$SELECT * FROM papecp_solve('nothing')$$, 'no orders give no rows');
SELECT is_empty($$SELECT * FROM papecp_routes('nothing')$$, 'and no routes');
CREATE SEQUENCE counter;
SELECT throws_ok($$SELECT planned('counter')$$, '42809');
SELECT throws_ok($$SELECT planned(1::oid)$$, '42P01');

SELECT is(solved('SELECT order_id AS id, quantity AS demand, geom AS site FROM day'), '1 2 | 3',
          'id, demand and the only geometry are found');
SELECT is(solved('SELECT 9 AS id, 500 AS weight, 500 AS demand, geom AS other, * FROM day'), '1 2 | 3',
          'order_id, quantity and geom come first');
SELECT is(solved('SELECT order_id AS "ORDER_ID", quantity AS "Weight", geom AS "Geom" FROM day'),
          '1 2 | 3', 'letter case does not matter');
SELECT is(solved('SELECT order_id AS nota, quantity AS "Peso (kg)", 1 AS quantity, geom FROM day',
                 capacity => 60, options => '{"columns": {"order": "nota", "quantity": "peso (KG)"}}'),
          '1 | 2 | 3', 'the columns option names other columns');
SELECT is(solved('SELECT order_id AS nota, quantity, geom FROM day',
                 options => '{"columns": {"order_id": "nota"}}'),
          '1 2 | 3', 'and takes the usual name as a key too');
SELECT is(solved($$SELECT *, 'toys' AS category FROM day$$, options => '{"columns": {"category": null}}'),
          '1 2 | 3', 'and a null there ignores a column');
SELECT throws_ok($$SELECT solved('TABLE day', options => jsonb_build_object('columns', jsonb_build_object('$$
                 || role || $$', 'typo')))$$, '42703', 'the orders query has no column "typo"')
FROM unnest('{order,category,location,longitude,distance}'::text[]) role;
SELECT throws_ok($$SELECT solved('SELECT *, 1 AS "Quantity" FROM day')$$, '42702');

CREATE TABLE keyed (dropped int, nota text PRIMARY KEY, quantity int, geom geometry);
ALTER TABLE keyed DROP dropped;
INSERT INTO keyed TABLE day;
SELECT is(planned('keyed'), '1 2 | 3', 'a one-column primary key is the id');

SELECT results_eq(
    $$SELECT order_key, order_id FROM papecp_solve_query(listed('id, quantity, geom',
          $rows$('7', 1, NULL::geometry), ('007', 1, NULL), ('-8', 1, NULL), ('A1', 1, NULL),
                ('9223372036854775807', 1, NULL), ('9223372036854775808', 1, NULL)$rows$))$$,
    $$VALUES ('7', 7), ('007', NULL), ('-8', -8), ('A1', NULL),
             ('9223372036854775807', 9223372036854775807), ('9223372036854775808', NULL)$$,
    'order_id is filled where the key is an integer');
SELECT results_eq(
    $$SELECT order_key, order_id
      FROM papecp_solve_query('SELECT 70.00 AS id, 1 AS quantity, polar(9, 0) AS geom')$$,
    $$VALUES ('70.00', 70::bigint)$$, 'a whole numeric id is an integer, and keeps its text');
SELECT throws_ok($$SELECT solved(listed('id, quantity, geom',
                                        '(1.0, 1, polar(9, 0)), (1.00, 1, polar(9, 0))'))$$, '23505');

-- Each possible home of the customers puts them somewhere else, so the distance shows the choice.
CREATE FUNCTION distance_from(orders regclass, customers regclass DEFAULT NULL) RETURNS float8
LANGUAGE sql RETURN (SELECT distance FROM papecp_solve(orders, 60, customers) WHERE order_id = 1);
CREATE SCHEMA sales;
CREATE TABLE sales.orders AS SELECT 1 AS order_id, 7 AS customer_id, 1 AS quantity;
SELECT throws_ok($$SELECT distance_from('sales.orders')$$, '42703', 'relation "orders" has no location');
CREATE TABLE customers AS SELECT 7::bigint AS id, polar(10, 0) AS geom;
SELECT is(distance_from('sales.orders'), 10::float8, 'customers on the search path');
SELECT is(solved('TABLE sales.orders'), '1', 'serve a query too');
CREATE TABLE sales.customers AS SELECT 1 AS id, 7.0 AS customer_id, polar(20, 0) AS geom;
SELECT is(distance_from('sales.orders'), 20::float8, 'customers beside the orders come before those');
CREATE TABLE shops (id int, code int PRIMARY KEY, geom geometry) PARTITION BY HASH (code);
CREATE TABLE shops_0 PARTITION OF shops FOR VALUES WITH (MODULUS 2, REMAINDER 0);
CREATE TABLE shops_1 PARTITION OF shops FOR VALUES WITH (MODULUS 2, REMAINDER 1);
INSERT INTO shops VALUES (1, 7, polar(30, 0));
ALTER TABLE sales.orders ADD FOREIGN KEY (customer_id) REFERENCES shops;
SELECT is(distance_from('sales.orders'), 30::float8, 'a foreign key comes before those');
SELECT is(distance_from('sales.orders', 'shops'), 30::float8, 'and gives the key of the argument too');
CREATE TABLE accounts AS SELECT 7 AS id;
ALTER TABLE accounts ADD PRIMARY KEY (id);
ALTER TABLE sales.orders ADD FOREIGN KEY (customer_id) REFERENCES accounts;
SELECT is(distance_from('sales.orders'), 30::float8, 'a second one to a table with no location is harmless');
ALTER TABLE accounts ADD geom geometry;
SELECT throws_ok($$SELECT distance_from('sales.orders')$$, '42P08');
ALTER TABLE sales.orders ADD geom geometry DEFAULT polar(40, 0);
SELECT is(distance_from('sales.orders'), 40::float8, 'the orders'' own location comes before those');
SELECT is(distance_from('sales.orders', 'customers'), 10::float8, 'the argument comes before all');
SELECT throws_ok($$SELECT distance_from('day', 'customers')$$, '42703', 'relation "day" has no customer column');
CREATE TABLE nowhere AS SELECT 7 AS id;
SELECT throws_ok($$SELECT distance_from('sales.orders', 'nowhere')$$, '42703', 'relation "nowhere" has no location');
INSERT INTO customers VALUES (8, NULL), (8, NULL);
SELECT is(distance_from('sales.orders', 'customers'), 10::float8, 'a repeated customer without orders is harmless');
INSERT INTO customers VALUES (7, NULL);
SELECT throws_ok($$SELECT distance_from('sales.orders', 'customers')$$, '23505');

CREATE TYPE shop_name AS ENUM ('ana', 'bia');
CREATE DOMAIN shop_code AS varchar(9);
CREATE FUNCTION distance_by_key(key text, order_type text, customer_type text) RETURNS float8
LANGUAGE plpgsql AS $$
BEGIN
    DROP TABLE IF EXISTS typed_orders, typed_customers;
    EXECUTE format('CREATE TABLE typed_orders AS SELECT 1 AS id, 1 AS quantity, %L::%s AS customer_id',
                   key, order_type);
    EXECUTE format('CREATE TABLE typed_customers AS SELECT %L::%s AS id, polar(5, 0) AS geom',
                   key, customer_type);
    RETURN distance_from('typed_orders'::text, 'typed_customers'::text);
END $$;
SELECT is(distance_by_key(key, order_type, customer_type), 5::float8,
          format('a key of %s matches one of %s', order_type, customer_type))
FROM (VALUES ('bia', 'shop_name', 'shop_name'), ('007', 'char(8)', 'shop_code'), ('007', 'text', 'char(8)'),
             ('7', 'numeric(9,2)', 'smallint'), ('2026-01-31', 'date', 'date'),
             ('a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11', 'uuid', 'uuid')) AS keys (key, order_type, customer_type);
SELECT throws_ok($$SELECT distance_by_key('007', 'text', 'int')$$, '42804');
SELECT throws_ok($$SELECT distance_by_key('7', 'json', 'json')$$, '42804');

SELECT * FROM finish();
ROLLBACK;
