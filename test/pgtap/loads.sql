-- Loads add exactly, and shares add up to the freight.
BEGIN;
SELECT plan(27);
\ir solve_setup.psql

-- Orders at one point with these quantities, which are SQL expressions.
CREATE FUNCTION weighing(VARIADIC quantities text[]) RETURNS text LANGUAGE sql
RETURN listed('id, quantity, geom', (SELECT string_agg(format('(%s, %s, polar(10, 0))', id, quantity), ', ')
                                     FROM unnest(quantities) WITH ORDINALITY AS q (quantity, id)));

SELECT is(solved(weighing(VARIADIC quantities), capacity => capacity), expected, name)
FROM (VALUES
    ('decimals', '{0.1,0.2}'::text[], 0.3, '1 2'),
    ('doubles', '{0.1::float8,0.2::float8}', 0.3, '1 2'),
    ('a sum of doubles', '{0.1::float8+0.2::float8}', 0.3, '1'),
    ('reals', '{0.1::real,0.2::real}', 0.3, '1 2'),
    ('three thirds', '{1/3.0,1/3.0,1/3.0}', 1, '1 2 3'),
    ('a third and two', '{1/3.0,2/3.0}', 1, '1 2'),
    ('an order that is the capacity, in many digits', '{1000/3.0}', 1000 / 3.0, '1'),
    ('over in the 16th decimal', '{0.5,0.5000000000000001}', 1, '1 | 2'),
    ('over in the 60th decimal', '{0.5,0.5+1e-60}', 1, '1 | 2'),
    ('alone over in the 60th decimal', '{1,1+1e-60}', 1, '1 | 2 over_capacity'),
    ('a capacity with more decimals than the loads', '{1,1}', 1.999, '1 | 2'),
    ('a capacity under one', '{0,1}', 0.5, '1 | 2 over_capacity'),
    ('zero takes no room', '{100,0,0}', 100, '1 2 3'),
    ('an absurd order costs the others no digits', '{0.1,0.2,1e4000}', 0.3, '1 2 | 3 over_capacity'),
    ('a huge capacity', '{0.001,2}', 1e30, '1 2'),
    ('huge loads', '{6e29,5e29}', 1e30, '1 | 2'),
    ('the largest bigint', '{9223372036854775807,1}', 9223372036854775807, '1 | 2'),
    ('invalid quantities', $${1.0,NULL::int,-1,'NaN','Infinity'}$$, 9, '1 | 2 3 4 5 invalid_quantity')
) AS cases (name, quantities, capacity, expected);

SELECT ok(count(DISTINCT route_id) = 2 AND max(lower_bound) <= 20,
          'three times 2/3.0 is over 2, and the bound still holds')
FROM papecp_solve_query(weighing('2/3.0', '2/3.0', '2/3.0'), capacity => 2);
SELECT is(solved(listed('id, quantity, locked_route, geom',
                        '(1, 1/3.0, 1, polar(9, 0)), (2, 2/3.0, 1, polar(9, 0)),
                         (3, 0.5, NULL, polar(9, 180)), (4, 0.5 + 1e-30, NULL, polar(9, 180))'), capacity => 1),
          '1 2 | 3 | 4', 'a lock that is exactly full survives the second solve');

CREATE TABLE sevenths AS
SELECT id, (1 + id % 6) / 7.0 AS quantity, polar(5 + 40 * draw('r', id), 100 * draw('a', id)) AS geom
FROM generate_series(1, 120) id;
SELECT ok(max(quantity) <= 3 AND sum(orders) = 120, 'no route of sevenths is over, and none is refused')
FROM papecp_routes('sevenths', capacity => 3, options => '{"effort": 0.05}');

CREATE FUNCTION shares(tuples text) RETURNS text LANGUAGE sql
RETURN (SELECT string_agg(freight_share::text, ' ' ORDER BY freight_share)
        FROM papecp_solve_query(listed('id, quantity, geom', tuples)));
UPDATE papecp_vehicles SET cost_per_km = 0, fixed_cost = 100;
SELECT is(shares(tuples), expected, name)
FROM (VALUES
    ('shares follow quantity times distance',
     '(1, 1, polar(10, 0)), (2, 2, polar(20, 0)), (3, 0, polar(30, 0))', '0.00 20.00 80.00'),
    ('the odd cent goes to one order',
     '(1, 1, polar(10, 0)), (2, 1, polar(10, 0)), (3, 1, polar(10, 0))', '33.33 33.33 33.34'),
    ('at the depot, quantity decides', '(1, 1, polar(0, 0)), (2, 3, polar(0, 0))', '25.00 75.00'),
    ('without quantity, distance decides', '(1, 0, polar(10, 0)), (2, 0, polar(40, 0))', '20.00 80.00'),
    ('without either, shares are equal', '(1, 0, polar(0, 0)), (2, 0, polar(0, 0))', '50.00 50.00')
) AS cases (name, tuples, expected);

UPDATE papecp_vehicles SET cost_per_km = 3.217, cost_per_stop = 1 / 3.0, capacity = 9;
SELECT ok(bool_and(adds_up AND lowest >= 0), 'shares add up to a freight of any number of decimals')
FROM (SELECT sum(freight_share) = route_freight, min(freight_share)
      FROM papecp_solve('sevenths', method => 'cw_par')
      GROUP BY route_id, route_freight) AS routes (adds_up, lowest);

SELECT * FROM finish();
ROLLBACK;
