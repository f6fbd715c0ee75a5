-- Categories, customers' bundles, locks and depots.
BEGIN;
SELECT plan(28);
\ir solve_setup.psql

SELECT is(string_agg((solved(listed('id, category, quantity, geom',
              format('(1, %L, 1, polar(9, 0)), (2, %L, 1, polar(9, 0))', 'C' || a, 'C' || b))) = '1 2')::int::text,
              '' ORDER BY a, b),
          '101000010111'
          '101100011111'
          '010110010101', 'the default matrix is the paper''s')
FROM generate_series(1, 6) a, generate_series(1, 6) b;
SELECT is(freight(listed('id, category, quantity, geom',
              $$(1, 'C1', 1, polar(9, 0)), (2, 'C3', 1, polar(9, 0)), (3, 'C4', 1, polar(9, 0))$$)),
          18.0, 'compatibility is not transitive');
SELECT is(solved(listed('id, category, quantity, geom',
              $$(1, 'c1', 1, polar(9, 0)), (2, 'toys', 1, polar(9, 0)), (3, NULL, 1, polar(9, 0))$$)),
          '1 | 2 3 unknown_category', 'an unknown or null category costs its order only');

DELETE FROM papecp_compatibility WHERE (category_a, category_b) = ('C1', 'C3');
UPDATE papecp_categories SET description = 'Soap' WHERE category = 'C1';
DELETE FROM papecp_categories WHERE category = 'C6';
DO $$ BEGIN PERFORM papecp_load_default_categories(); END $$;
SELECT results_eq(
    $$SELECT (SELECT count(*) FROM papecp_categories), (SELECT count(*) FROM papecp_compatibility),
             (SELECT description FROM papecp_categories WHERE category = 'C1')$$,
    $$VALUES (6::bigint, 6::bigint, 'Soap')$$,
    'loading the defaults again restores a category with its pairs, and keeps other edits');
SELECT throws_ok($$INSERT INTO papecp_categories VALUES (' c1')$$, '23505');

INSERT INTO papecp_categories SELECT n FROM generate_series(1, 300) n;
CREATE FUNCTION one_of_each(categories int) RETURNS text LANGUAGE sql
RETURN format('SELECT id, id AS category, 0 AS quantity, polar(1, 0) AS geom FROM generate_series(1, %s) id',
              categories);
SELECT is(freight(one_of_each(64)), 64.0, '64 category rules are obeyed, however many are unused');
SELECT throws_ok('SELECT freight(one_of_each(65))', '54000');
INSERT INTO papecp_compatibility
SELECT a, b FROM generate_series(1, 300) a, generate_series(1, 300) b WHERE a % 3 = b % 3;
SELECT is(freight(one_of_each(300)), 3.0, 'categories with the same rule count as one');

CREATE FUNCTION customer_day(tuples text) RETURNS text LANGUAGE sql
RETURN listed('id, customer_id, category, quantity, geom', tuples);
SELECT is(freight(customer_day(
              $$(1, 1, 'C2', 30, polar(9, 0)), (2, 1, 'C2', 30, polar(9, 0)),
                (3, 2, 'C2', 70, polar(9, 0)), (4, 3, 'C2', 70, polar(9, 0))$$)),
          27.0, 'a customer''s orders of one category stay together, at a price');
SELECT is(freight(customer_day(
              $$(1, 1, 'C2', 30, polar(9, 0)), (2, 1, 'C4', 30, polar(9, 0)),
                (3, 2, 'C2', 70, polar(9, 0)), (4, 3, 'C2', 70, polar(9, 0))$$)),
          18.0, 'those of two categories may part, though the rules are the same');
SELECT is(freight(customer_day(
              $$(1, NULL, 'C2', 30, polar(9, 0)), (2, NULL, 'C2', 30, polar(9, 0)),
                (3, 2, 'C2', 70, polar(9, 0)), (4, 3, 'C2', 70, polar(9, 0))$$)),
          18.0, 'and so may orders of no customer');
SELECT is(solved(customer_day($$(1, 1, 'C2', 60, polar(9, 0)), (2, 1, 'C2', 60, polar(9, 0))$$)),
          '1 | 2', 'orders that no vehicle takes together are divided');
SELECT ok(max(stop_seq) = 2 AND count(DISTINCT (customer_id, stop_seq)) = 2,
          'a stop is one customer, even at the address of another')
FROM papecp_solve_query(customer_day(
    $$(1, 1, 'C2', 1, polar(9, 0)), (2, 1, 'C4', 1, polar(9, 0)), (3, 2, 'C2', 1, polar(9, 0))$$));

CREATE FUNCTION locked_day(tuples text) RETURNS text LANGUAGE sql
RETURN listed('id, locked_route, quantity, geom', tuples);
SELECT is(solved(locked_day(tuples)), expected, name)
FROM (VALUES
    ('locks ride apart', $$(1, 'a', 1, polar(9, 0)), (2, 'b', 1, polar(9, 0))$$, '1 | 2'),
    ('a lock holds against a cheaper plan',
     $$(1, 'a', 50, polar(90, 0)), (2, 'a', 50, polar(9, 0)), (3, NULL, 50, polar(90, 0))$$, '1 2 | 3'),
    ('free orders join a lock', $$(1, 'a', 50, polar(90, 0)), (2, NULL, 50, polar(9, 0))$$, '1 2'),
    ('a blank lock is none', $$(1, '', 60, polar(9, 0)), (2, '', 60, polar(9, 0))$$, '1 | 2'),
    ('a bad row leaves its lock', $$(1, 'a', 1, polar(9, 0)), (2, 'a', 1, NULL)$$, '1 | 2 no_location')
) AS cases (name, tuples, expected);
SELECT throws_ok(format('SELECT solved(%L)', locked_day($$(1, 'a', 101, polar(9, 0))$$)), '23514');
CREATE TABLE loaded AS SELECT 1 AS id, 'truck 7' AS locked_route, 1 AS quantity, polar(9, 0) AS geom;
SELECT is(route_key, 'truck 7', 'a locked route carries its label') FROM papecp_routes('loaded');

INSERT INTO papecp_depots VALUES ('2', ST_Point(1000, 0)), ('idle', ST_Point(0, 0, 4326));
CREATE TABLE both_ends (id int, depot_id char(5), quantity int, geom geometry);
INSERT INTO both_ends VALUES (1, 'main', 1, ST_Point(0, 10)), (2, '2', 1, ST_Point(1000, 20)),
                             (3, '2', 1, ST_Point(0, 10)), (4, 'west', 1, ST_Point(0, 10)),
                             (5, NULL, 1, ST_Point(0, 10));
SELECT results_eq(
    $$SELECT order_id::int, depot_id, route_id, round(distance)::int, unassigned
      FROM papecp_solve('both_ends')$$,
    $$VALUES (2, '2', 1, 20, NULL), (3, '2', 2, 1000, NULL), (1, 'main', 3, 10, NULL),
             (4, 'west', NULL, NULL, 'unknown_depot'), (5, NULL, NULL, NULL, 'unknown_depot')$$,
    'each depot has its own routes, numbered through the call');
SELECT is(min(lower_bound), sum(freight_share), 'the bound is the sum over depots')
FROM papecp_solve('both_ends', time_limit => '1 minute');
SELECT is(array_agg(DISTINCT lower_bound), '{NULL}', method || ' gives no bound')
FROM unnest('{mspt,cw_seq,cw_par,ccp}'::text[]) method, papecp_solve('both_ends', method => method)
GROUP BY method;
SELECT is(count(route_id), 5::bigint, 'the depot argument takes all orders')
FROM papecp_solve('both_ends', depot => ST_Point(0, 0));
UPDATE papecp_vehicles SET available = 1;
SELECT is(solved('SELECT * FROM both_ends WHERE id < 3'), '1 | 2', 'each depot has its own fleet');

SELECT * FROM finish();
ROLLBACK;
