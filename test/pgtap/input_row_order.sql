-- With every rule switched on, a plan still does not depend on the order in which rows are read.
BEGIN;
SELECT plan(3);
\ir input_setup.psql

UPDATE papecp_vehicles SET speed = 50, cost_per_stop = 2;
INSERT INTO papecp_vehicles (vehicle, capacity, available, speed, features, by_zone)
VALUES ('reefer', 150, 3, 45, '{cold}', true);
INSERT INTO papecp_zone_rates SELECT 'reefer', 'z' || n, 20 + n, 0.1 FROM generate_series(0, 4) n;
CREATE TABLE day AS
SELECT id, id % 17 AS customer_id, 1 + id % 23 AS quantity, (ARRAY['C2', 'C4'])[1 + id % 2] AS category,
       polar(5 + 30 * draw('r', id % 17), 360 * draw('a', id % 17)) AS geom,
       (ARRAY['z', 'Z'])[1 + id % 2] || id % 17 % 5 AS zone, CASE WHEN id % 9 = 0 THEN 'cold' END AS requires,
       interval '1 h' * (6 + id % 7) AS window_start, interval '1 h' * (7 + id % 7 + id % 4) AS window_end,
       id % 3 AS priority, CASE WHEN id % 5 = 0 THEN 4 END AS spot_freight
FROM generate_series(1, 50) id;
CREATE TABLE roads AS
SELECT origin, destination, interval '90 min' * draw('t', 20 * origin + destination) AS duration
FROM generate_series(0, 16) origin, generate_series(0, 16) destination WHERE (origin + 2 * destination) % 3 > 0;
CREATE VIEW day_reversed AS TABLE day ORDER BY id DESC;
CREATE VIEW roads_reversed AS TABLE roads ORDER BY origin DESC, destination DESC;

CREATE FUNCTION rules(travel text) RETURNS jsonb LANGUAGE sql
RETURN jsonb_build_object('travel', travel)
       || '{"effort": 0.1, "columns": {"priority": "priority", "spot_freight": "spot_freight"}}';
CREATE TABLE forward AS SELECT * FROM papecp_schedule('day', 120, options => rules('roads'));
SELECT results_eq($$SELECT v::text FROM papecp_schedule('day_reversed', 120, options => rules('roads_reversed')) v$$,
                  'SELECT forward::text FROM forward', 'the rows are the same');

CREATE VIEW driven AS
SELECT day.*, route_id, stop_seq, vehicle FROM day JOIN forward ON order_id = id;
CREATE TABLE audited AS SELECT * FROM papecp_audit('driven', 120, options => rules('roads'));
SELECT is_empty($$SELECT violations FROM audited WHERE route_id IS NOT NULL AND violations <> '{}'$$,
                'the audit finds the same visits, and no fault');
SELECT is((SELECT sum(freight) FROM audited WHERE route_id IS NOT NULL),
          (SELECT sum(freight_share) FROM forward WHERE route_id IS NOT NULL), 'and the same freight');

SELECT * FROM finish();
ROLLBACK;
