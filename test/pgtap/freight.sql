-- Exact freight under each form of tariff, with its rounding, and orders sent at a spot price.
BEGIN;
SELECT plan(27);
\ir day_setup.psql

INSERT INTO day (id, customer_id, quantity, geom, zone)
VALUES (1, 1, 12.5, ST_Point(0, 10), 'Alfa'), (2, 2, 20, ST_Point(0, 30.5), 'Beta'),
       (3, 3, 0.25, ST_Point(0, 20), 'Gama');
CREATE VIEW price AS SELECT string_agg(freight::text, ' ') AS freight FROM routes();

UPDATE papecp_vehicles SET fixed_cost = 50, cost_per_km = 0.1, cost_per_stop = 7;
SELECT is(freight, '74.05', 'parts that are not used add no decimals') FROM price;
UPDATE papecp_vehicles SET free_stops = 2;
SELECT is(freight::numeric, 50 + 3.05 + 7, 'the first stops are free') FROM price;
UPDATE papecp_vehicles SET free_stops = 9, cost_per_quantity = 0.11;
SELECT is(freight::numeric, 50 + 3.05 + 0.11 * 32.75, 'a rate by weight') FROM price;
UPDATE papecp_vehicles SET minimum_quantity = 40.5;
SELECT is(freight::numeric, 50 + 3.05 + 0.11 * 40.5, 'with a minimum weight') FROM price;

INSERT INTO papecp_rates VALUES ('van', 25, 30, 0, NULL), ('van', 60, 31, 1.3, NULL);
SELECT is(freight::numeric, 50 + 31 + 1.3 * 5.5 + 0.11 * 40.5, 'a rate per km past the edge of a band') FROM price;
UPDATE papecp_rates SET price_per_quantity = 0.2 WHERE up_to_km = 60;
SELECT is(freight::numeric, 50 + 31 + 1.3 * 5.5 + 0.2 * 40.5, 'the rate by weight of a band') FROM price;

DELETE FROM papecp_rates;
UPDATE papecp_vehicles SET by_zone = true;
INSERT INTO papecp_zone_rates VALUES ('van', 'alfa', 90.1, NULL), ('van', 'beta', 40, 0.05), ('van', 'gama', 10, 0.3);
SELECT is(freight::numeric, 50 + 90.1 + 0.3 * 40.5, 'one zone sets the haul, and another the rate') FROM price;
SELECT is(sum(freight), 50 + 90.1 + 0.3 * 40.5, 'the same by ' || method)
FROM unnest('{mspt,cw_par}'::text[]) method, papecp_routes('day', method => method) GROUP BY method;
DELETE FROM papecp_zone_rates WHERE zone = 'gama';
SELECT is(riders(), '1 2 | 3 no_rate', 'a carrier goes only to the zones that it lists');

DELETE FROM papecp_vehicles;
INSERT INTO papecp_vehicles (vehicle, capacity, fixed_cost, cost_per_km) VALUES ('van', 100, 10.005, 0);
SELECT is(freight::text, '10.01', 'a half is rounded up') FROM routes('{"freight_decimals": 2}');
SELECT results_eq($$SELECT sum(freight_share), max(scale(freight_share)), max(lower_bound)
                    FROM deliveries('{"freight_decimals": 0}')$$,
                  'VALUES (10.0, 0, 10.0)', 'shares have the same decimals, and add up; the bound holds');
UPDATE papecp_vehicles SET fixed_cost = 10.00499;
SELECT results_eq($$SELECT sum(freight_share), max(lower_bound) FROM deliveries('{"freight_decimals": 2}')$$,
                  'VALUES (10.0, 10.0)', 'less than a half is rounded down');

UPDATE papecp_vehicles SET fixed_cost = 0, cost_per_km_driven = 1.7;
UPDATE day SET geom = ST_Point(1, 10) WHERE id = 1;
SELECT is(freight, 1.7 * route_length::numeric, 'the length that is billed is the one shown') FROM routes();

CALL start_afresh();
INSERT INTO papecp_vehicles (vehicle, capacity, fixed_cost) VALUES ('van', 100, 40);
INSERT INTO day (id, quantity, geom, spot_freight)
VALUES (1, 50, ST_Point(0, 10), NULL), (2, 5, ST_Point(0, 8), 1), (3, 5, ST_Point(0, -200), 33.335),
       (4, 101, ST_Point(0, 9), 70);
SELECT is(riders('{"strict": true}'), '1 2 | 3 4 spot', 'spot where that is cheaper or nothing else fits, and no fault');
SELECT results_eq(
    $$SELECT route_id, freight_share, route_freight, lower_bound FROM deliveries('{"freight_decimals": 2}') WHERE order_id = 3$$,
    'VALUES (NULL::int, 33.335, NULL::numeric, 153.335)', 'its share is its price, which counts in the bound');
SELECT results_eq('SELECT freight, gap, unassigned, routes, warnings FROM saved()',
                  $$VALUES (153.335, 0::float8, 0, 1, '{}'::text[])$$, 'and in the freight of a saved plan');
SELECT is(planned('day'), '1 2 | 3 | 4 over_capacity', 'the column is read only when it is named');
SELECT throws_ok($$SELECT * FROM papecp_solve('day', method => 'mspt', options => all_rules())$$, '0A000',
                 'method "mspt" cannot obey the "spot_freight" of order "2"');

UPDATE day SET route_id = 'a' WHERE id <= 2;
SELECT results_eq($$SELECT route_id, route_key, orders, freight, violations FROM audited('{"strict": true}')$$,
                  $$VALUES (1, 'a', 2, 50.0, '{}'::text[]), (NULL, 'spot', 2, 103.335, '{}')$$,
                  'the audit prices the spot orders in a row of their own');
UPDATE day SET spot_freight = NULL WHERE id = 4;
SELECT results_eq('SELECT order_keys, freight, violations FROM audited() WHERE route_id IS NULL',
                  $$VALUES ('{3}'::text[], 33.335, '{}'::text[]), ('{4}', NULL, '{"no_route: order \"4\""}')$$,
                  'apart from those that have no route and no price');

INSERT INTO papecp_depots VALUES ('bare', ST_Point(0, -190));
UPDATE papecp_vehicles SET depot_id = 'main';
UPDATE day SET depot_id = 'bare' WHERE id >= 3;
SELECT results_eq('SELECT freight, lower_bound, unassigned FROM saved()', 'VALUES (83.335, 83.335, 1)',
                  'spot orders count at a depot that has no vehicles too');
SELECT matches(warnings[2], 'No type of vehicle runs from depot "bare"', 'which the warning names') FROM saved();
UPDATE day SET route_id = 'b' WHERE id = 3;
SELECT is(violations, '{"no_vehicle: order \"3\""}', 'and where the audit allows no route')
FROM audited() WHERE route_key = 'b';

CALL start_afresh();
INSERT INTO papecp_vehicles (vehicle, capacity, cost_per_km) VALUES ('small', 50, 1), ('large', 200, 1);
INSERT INTO papecp_rates VALUES ('small', 80, 400);
INSERT INTO day (id, geom) VALUES (1, ST_Point(0, 70));
SELECT matches(warnings::text, 'large', 'a type that was left without bands gets a warning') FROM saved();

-- Two villages, and vans that the farthest stop alone would send to both.
CALL start_afresh();
INSERT INTO papecp_vehicles (vehicle, capacity) VALUES ('van', 9);
INSERT INTO day (id, geom)
SELECT id, polar(50 + id / 100.0, CASE WHEN id % 2 = 0 THEN 0 ELSE 50 END) FROM generate_series(1, 16) id;
SELECT is(max(angle), 50::float8, 'paid by the farthest stop, a van visits both villages') FROM routes();
UPDATE papecp_vehicles SET cost_per_km_driven = 0.05;
SELECT results_eq('SELECT angle, orders FROM routes()', 'VALUES (0::float8, 8), (0, 8)',
                  'a small price for each km driven gives each village its van');

SELECT * FROM finish();
ROLLBACK;
