-- Features, the vehicles of each depot, priorities, and the terms of locks.
BEGIN;
SELECT plan(32);
\ir input_setup.psql

CREATE TABLE customers (id int, geom geometry, requires varchar(9)[]);
INSERT INTO customers VALUES (1, polar(10, 0), NULL), (2, polar(10, 120), '{SMALL,NULL,""}'), (3, polar(10, 240), '{}');
CREATE TABLE day (id int, customer_id int, requires text, category text DEFAULT 'C1', quantity int DEFAULT 1);
INSERT INTO day VALUES (1, 1, ' Cold '), (2, 2, NULL), (3, 3, ' , ');

SELECT is(carried_by('day'), '1 van, 2 van, 3 van', 'requires is not read while no vehicle has features');
SELECT is(told('day'), '{}', 'and passes in silence');
SELECT is(told('day', '{"columns": {"requires": "requires"}}'),
          ARRAY['column "requires" is ignored, since no vehicle has features'], 'unless it was named');
UPDATE papecp_categories SET requires = '{lift}' WHERE category = 'C2';
UPDATE day SET category = 'C2' WHERE id = 3;
SELECT is(carried_by('day'), '1 van, 2 van, 3 no_feature', 'what a category requires always counts');
SELECT is(solved('TABLE day', capacity => 9), '1 | 2 | 3', 'but not under the capacity argument');

INSERT INTO papecp_vehicles (vehicle, capacity, cost_per_km, features)
VALUES ('reefer', 100, 2, '{cold}'), ('mini', 100, 3, '{small}'), ('special', 100, 4, '{Cold,small," lift"}');
SELECT is(carried_by('day'), '1 reefer, 2 mini, 3 special', 'the order, its customer and its category may each ask');
UPDATE day SET requires = 'cold' WHERE id = 2;
UPDATE day SET requires = 'cold,crane' WHERE id = 1;
SELECT is(carried_by('day'), '1 no_feature, 2 special, 3 special', 'and all of it adds up');
UPDATE papecp_vehicles SET features = ARRAY(SELECT 'f' || n FROM generate_series(1, 200) n) WHERE vehicle = 'reefer';
UPDATE papecp_vehicles SET features = ARRAY(SELECT 'f' || n FROM generate_series(1, 199) n) WHERE vehicle = 'van';
UPDATE day SET requires = CASE id WHEN 1 THEN 'f1, f200' ELSE 'f199' END, customer_id = 2 * id - 1, category = 'C1';
DELETE FROM day WHERE id = 3;
SELECT is(carried_by('day'), '1 reefer, 2 van', 'there may be any number of features');
SELECT throws_ok($$SELECT solved('SELECT 1 AS id, 1 AS quantity, polar(9, 0), true AS requires')$$, '42804');

DELETE FROM papecp_vehicles;
INSERT INTO papecp_depots VALUES ('north', ST_Point(0, 0)), ('south', ST_Point(0, 0));
INSERT INTO papecp_vehicles (vehicle, capacity, cost_per_km, depot_id)
SELECT depot || n, 100, n + 1, depot FROM unnest('{main,north}'::text[]) depot, generate_series(1, 64) n;
CREATE TABLE spread AS
SELECT id, depot_id, price, 1 AS quantity, polar(10, 0) AS geom, NULL::int AS locked_route, NULL::text AS truck
FROM (VALUES (1, 'main', NULL), (2, 'north', NULL), (3, 'south', NULL), (4, 'south', 70)) AS o (id, depot_id, price);
SELECT is(carried_by('spread', '{"columns": {"spot_freight": "price"}}'), '1 main1, 2 north1, 3 no_vehicle, 4 spot',
          'each depot has its own 64 types, or none');
SELECT is(sum(freight_share), 110::numeric, 'and a spot price counts where there is none')
FROM papecp_solve('spread', options => '{"columns": {"spot_freight": "price"}}');
SELECT throws_ok($$SELECT * FROM papecp_solve('spread', depot => ST_Point(0, 0))$$, '55000',
                 'there is no vehicle for the depot argument');
UPDATE spread SET locked_route = 1, truck = 'north9' WHERE id = 1;
SELECT throws_ok($$SELECT carried_by('spread', '{"columns": {"locked_vehicle": "truck"}}')$$, '23514',
                 'lock "1" of relation "spread" is on vehicle "north9", which belongs to depot "north"');
UPDATE spread SET locked_route = id, truck = depot_id || '9' WHERE id <= 2;
SELECT is(carried_by('spread', '{"columns": {"locked_vehicle": "truck"}}'),
          '1 main9, 2 north9, 3 no_vehicle, 4 no_vehicle', 'a lock finds its type among those of its depot');
INSERT INTO papecp_vehicles (vehicle, capacity) VALUES ('van', 100);
SELECT throws_ok($$SELECT carried_by('spread')$$, '54000');
DELETE FROM papecp_vehicles WHERE vehicle NOT IN ('van', 'north1');
DELETE FROM papecp_depots WHERE depot_id <> 'main';
SELECT is(told('day'), ARRAY['vehicle "north1" belongs to depot "north", which is not in papecp_depots']);

DELETE FROM papecp_vehicles WHERE vehicle <> 'van';
UPDATE papecp_vehicles SET available = 1;
CREATE TABLE short AS
SELECT id, 100 - id AS quantity, polar(10, 0) AS geom, NULL::numeric AS priority FROM generate_series(1, 3) id;
UPDATE short SET priority = 0.5 WHERE id = 3;
SELECT is(planned('short'), '1 | 2 3 no_vehicle', 'a priority is not read until it is named');
SELECT is(planned('short', options => '{"columns": {"priority": "priority"}}'), '1 2 no_vehicle | 3');
UPDATE short SET priority = CASE id WHEN 1 THEN '-Infinity' WHEN 3 THEN -1e-30 END;
SELECT is(planned('short', options => '{"columns": {"priority": "priority"}}'), '1 3 no_vehicle | 2',
          'a null is 0, and priorities compare exactly');
UPDATE short SET priority = 'NaN' WHERE id = 2;
SELECT throws_ok($$SELECT planned('short', options => '{"columns": {"priority": "priority"}}')$$, '22023',
                 'column "priority" of relation "short" has NaN for order "2"');

UPDATE papecp_vehicles SET available = NULL;
INSERT INTO papecp_vehicles (vehicle, capacity, cost_per_km) VALUES ('truck', 500, 5);
CREATE TABLE loaded (id int, locked_route text, locked_vehicle text, lock_closed boolean, quantity int DEFAULT 1,
                     geom geometry DEFAULT polar(10, 0));
INSERT INTO loaded VALUES (1, 'a', 'truck', NULL), (2, 'a', ' ', true), (3, NULL, 'no such', true);
\set both '{"columns": {"locked_vehicle": "locked_vehicle", "lock_closed": "lock_closed"}}'
SELECT is(carried_by('loaded'), '1 van, 2 van, 3 van', 'the terms of a lock are not read until they are named');
SELECT is(carried_by('loaded', '{"columns": {"locked_vehicle": "locked_vehicle"}}'), '1 truck, 2 truck, 3 truck');
SELECT is(carried_by('loaded', :'both'), '1 truck, 2 truck, 3 van',
          'one order speaks for its lock, and an order without a lock says nothing');
SELECT is(solved('TABLE loaded', capacity => 9, options => :'both'), '1 2 | 3',
          'the capacity argument sets the vehicle aside');
CREATE VIEW unlocked AS SELECT 1 AS id, 1 AS quantity, polar(9, 0), NULL AS locked_route, true AS gone;
SELECT is(told('unlocked', '{"columns": {"lock_closed": "gone"}}'),
          '{"\"lock_closed\" is ignored on 1 order with no lock"}', 'closing a lock that is not there gets a warning');
UPDATE loaded SET locked_vehicle = 'van' WHERE id = 2;
SELECT throws_ok(format($$SELECT carried_by('loaded', %L)$$, :'both'), '23514',
                 'lock "a" of relation "loaded" is on two vehicles');
UPDATE loaded SET locked_vehicle = 'Van' WHERE id = 2;
SELECT throws_ok(format($$SELECT carried_by('loaded', %L)$$, :'both'), '23503',
                 'lock "a" of relation "loaded" is on vehicle "Van", which is not in papecp_vehicles');
SELECT throws_ok($$SELECT carried_by('loaded', '{"columns": {"lock_closed": "id"}}')$$, '42804');
SELECT throws_ok($$SELECT carried_by('loaded', '{"columns": {"lock_closed": "lock_closed", "lock": null}}')$$,
                 '42703', 'relation "loaded" has no lock column');

CREATE VIEW pair AS SELECT id, 1 AS customer_id, 60 AS quantity FROM generate_series(1, 2) id;
SELECT is(carried_by('pair'), '1 truck, 2 truck', 'a customer''s orders ride together');
SELECT is(carried_by('pair', '{"together": false}'), '1 van, 2 van', 'unless they are let apart');
CREATE VIEW ranked_pair AS SELECT *, id AS priority FROM pair;
SELECT is(carried_by('ranked_pair', '{"columns": {"priority": "priority"}}'), '1 truck, 2 truck',
          'and a priority does not part them');

SELECT * FROM finish();
ROLLBACK;
