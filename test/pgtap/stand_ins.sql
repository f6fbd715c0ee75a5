-- The `setup` option, what a plan keeps of its set-up, audits of several days, and shares.
BEGIN;
SELECT plan(34);
\ir plans_setup.psql
DELETE FROM day WHERE order_id = 5;

CREATE FUNCTION freight(setup jsonb, on_day date DEFAULT '2030-04-01') RETURNS numeric LANGUAGE sql AS $$
    SELECT sum(freight) FROM papecp_routes('day', options => jsonb_build_object('setup', setup, 'plan_date', on_day))
$$;
CREATE FUNCTION refusal(change text, setup jsonb, on_day date DEFAULT '2030-04-01') RETURNS text LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE change;
    RAISE 'freight %', freight(setup, on_day);
EXCEPTION WHEN OTHERS THEN
    RETURN SQLERRM;
END $$;

CREATE TABLE fleet ("Vehicle" varchar, capacity int, cost_per_km float8, remark text);
INSERT INTO fleet VALUES ('lorry', 20, 2, 'hired');
CREATE TABLE contracts (vehicle text, up_to_km int, price numeric, valid_from date, valid_until date);
INSERT INTO contracts VALUES ('van', 100, 70, '2030-01-01', '2030-04-30'), ('van', 100, 80, '2030-05-01', NULL);
CREATE TABLE sites AS SELECT 'north' AS depot_id, 'POINT(0 60)'::geometry AS geom;
CREATE TABLE pairs AS SELECT a AS category_a, b AS category_b FROM unnest('{C1,C2,C4}'::text[]) a, unnest('{C1,C2,C4}'::text[]) b;
\set rates '\'{"rates": "contracts"}\''
\set vehicles '\'{"vehicles": "fleet"}\''

SELECT is(freight(:vehicles), 300::numeric, 'a stand-in needs only some columns, of any fitting type');
SELECT is(freight('{"vehicles": null}'), 150::numeric, 'a null is the table itself');
SELECT is(round(freight('{"depots": "sites"}')), 144::numeric, 'depots have stand-ins');
SELECT is(count(*), 1::bigint, 'and so have the category rules')
FROM papecp_routes('day', 360, options => '{"setup": {"vehicles": "fleet", "compatibility": "pairs"}}');
SELECT is(freight(:rates, '2030-04-30') || ' ' || freight(:rates, '2030-05-01'), '140 160', 'dates are inclusive');

SELECT is(refusal(change, setup::jsonb, on_day::date), message, message) FROM (VALUES
    ('SELECT', :rates, '2029-12-31', 'relation "contracts" has no row for vehicle "van" that is valid on 2029-12-31'),
    ($$UPDATE contracts SET valid_until = NULL$$, :rates, '2030-05-02', 'relation "contracts" has key (vehicle, up_to_km)=(van,100) more than once'),
    ($$UPDATE contracts SET price = -1$$, :rates, '2030-04-01',
     'row (vehicle, up_to_km)=(van,100) of relation "contracts" violates check constraint "papecp_rates_price_check"'),
    ($$UPDATE contracts SET price = NULL$$, :rates, '2030-04-01',
     'row (vehicle, up_to_km)=(van,100) of relation "contracts" has a null in column "price"'),
    ($$UPDATE contracts SET vehicle = 'vna'$$, :rates, '2030-04-01',
     'vehicle in row (vehicle, up_to_km)=(vna,100) of relation "contracts" is not a type of vehicle'),
    ($$ALTER TABLE contracts DROP price$$, :rates, '2030-04-01', 'relation "contracts" has no column "price"'),
    ($$ALTER TABLE contracts ALTER price TYPE text$$, :rates, '2030-04-01',
     'column "price" of relation "contracts" has type text, but must be numeric'),
    ($$ALTER TABLE contracts ALTER valid_from TYPE text$$, :rates, '2030-04-01',
     'column "valid_from" of relation "contracts" has type text, but must be a date'),
    ($$INSERT INTO fleet TABLE fleet$$, :vehicles, '2030-04-01', 'relation "fleet" has key (vehicle)=(lorry) more than once'),
    ($$ALTER TABLE fleet ADD valid_until date DEFAULT '2000-01-01'$$, :vehicles, '2030-04-01',
     'relation "fleet" has no row that is valid on 2030-04-01'),
    ($$ALTER TABLE fleet ADD depot_id text DEFAULT 'south'$$, :vehicles, '2030-04-01',
     'depot_id in row (vehicle)=(lorry) of relation "fleet" is not a depot'),
    ('SELECT', '{"tariffs": "contracts"}', '2030-04-01', 'unknown key "tariffs" in option "setup"'),
    ('SELECT', '{"rates": 7}', '2030-04-01', 'option "setup.rates" must be the name of a table or a view')
) AS cases (change, setup, on_day, message);

INSERT INTO papecp_carriers VALUES ('van', 'Rapido');
SELECT papecp_plan('day', options => jsonb_build_object('setup', :rates::jsonb, 'plan_date', '2030-05-01')) AS saved \gset
UPDATE papecp_carriers SET carrier = 'Lento';
UPDATE papecp_vehicles SET capacity = 99;
SELECT results_eq('SELECT vehicle, carrier, capacity, returns FROM papecp_plan_vehicles',
                  $$VALUES ('van', 'Rapido', 10::numeric, true)$$, 'a plan keeps its vehicles and their carriers');
SELECT is(jsonb_path_query_array(rows, '$.price'), '[80]', 'the rates of its day') FROM papecp_plan_setup WHERE part = 'rates';
SELECT is(parameters -> 'relations', '{"rates": "public.contracts"}', 'and where they came from') FROM papecp_plans;
SELECT papecp_plan('day', label => 'x', options => jsonb_build_object('previous', :saved, 'freight_decimals', 2)) AS repair \gset
SELECT is(warnings[:3], ARRAY[format('plan %s is for 2030-05-01, but this one is for %s', :saved, current_date),
                              format('plan %s has another label than this one', :saved),
                              format('plan %s was made with other options: freight_decimals, setup', :saved)],
          '`previous` warns of another date, label and options')
FROM papecp_plans WHERE plan_id = :repair;

UPDATE papecp_vehicles SET available = 1;
CREATE TABLE driven (order_id int, ran_on date, customer_id int, quantity int DEFAULT 1, geom geometry DEFAULT 'POINT(0 10)', route_id text);
INSERT INTO driven (order_id, ran_on, customer_id, route_id) VALUES (1, '2030-04-30', 7, 'b'), (2, '2030-05-01', 7, 'a');
CREATE VIEW checked AS
SELECT route_id, route_key, freight, violations
FROM papecp_audit('driven', options => '{"columns": {"day": "ran_on"}, "setup": {"rates": "contracts"}}');
SELECT results_eq('TABLE checked', $$VALUES (1, 'b', 70::numeric, '{}'::text[]), (2, 'a', 80, '{}')$$,
                  'an audit takes each day apart, under that day''s tariff');
SELECT is(array_agg(order_key), '{2}', 'other calls take the orders of the plan''s date')
FROM papecp_solve('driven', options => '{"columns": {"day": "ran_on"}, "plan_date": "2030-05-01"}');
UPDATE papecp_vehicles SET available = NULL;
INSERT INTO driven (order_id, ran_on, route_id) VALUES (1, '2030-05-02', 'c'), (3, '2030-05-02', 'd'), (3, '2030-05-02', 'e');
SELECT is(array_agg(route_key || ' ' || violation), ARRAY[
    'b repeated_order: order "1" is also on route "c"', 'c repeated_order: order "1" is also on route "b"',
    'd repeated_order: order "3" is also on route "e"', 'e repeated_order: order "3" is also on route "d"'],
    'an order on two routes is a violation on each')
FROM checked, unnest(violations) violation;
UPDATE driven SET route_id = 'd' WHERE route_id = 'e';
SELECT throws_ok('TABLE checked', '23505', NULL, 'twice on one route, it is still an error');
UPDATE driven SET route_id = NULL WHERE order_id = 3;
SELECT throws_ok('TABLE checked', '23505', NULL, 'as it is twice on none');
UPDATE driven SET ran_on = NULL WHERE order_id = 3;
SELECT throws_ok('TABLE checked', '23502', 'column "ran_on" of relation "driven" has an order with no date');

DELETE FROM papecp_vehicles;
INSERT INTO papecp_vehicles (vehicle, capacity, available, cost_per_km, cost_per_quantity, cost_per_stop) VALUES ('truck', 6000, 1, 0, 0.2, 40);
CREATE TABLE shops AS
SELECT * FROM (VALUES (1, 1, 1000, ST_Point(0, 2)), (2, 2, 1000, ST_Point(0, 60)), (3, 3, 10, ST_Point(0, 5))) v (id, customer_id, quantity, geom);
CREATE FUNCTION shares(how text) RETURNS numeric[] LANGUAGE sql AS $$
    SELECT array_agg(freight_share ORDER BY order_id) FROM papecp_solve('shops', options => jsonb_build_object('shares', how, 'freight_decimals', 2))
$$;
SELECT is(shares('contract'), '{240,240,42}', 'by contract, each order bears its own quantity and stop');
SELECT is(shares('quantity'), '{259.70,259.70,2.60}', 'by quantity');
SELECT is(shares('distance'), shares(NULL), 'by distance is the default');
UPDATE papecp_vehicles SET fixed_cost = 62.05;
SELECT is(shares('contract'), '{242,300,42.05}', 'the rest goes by quantity times distance');
UPDATE papecp_vehicles SET fixed_cost = 0, free_stops = 2;
INSERT INTO shops VALUES (4, 3, 10, ST_Point(0, 5));
UPDATE papecp_vehicles SET cost_per_stop = 60;
SELECT is(shares('contract'), '{220,220,12,12}', 'all stops share the free ones, and a stop''s orders its fee');
SELECT throws_ok($$SELECT shares('weight')$$, '22023');

SELECT * FROM finish();
ROLLBACK;
