-- Comparing scenarios.
BEGIN;
SELECT plan(14);
\ir random_days.psql

ALTER TABLE day ADD due date DEFAULT '2030-04-01';
INSERT INTO day (id, quantity, geom) VALUES (1, 10, polar(10, 0)), (2, 10, polar(20, 80));
INSERT INTO day (id, quantity, geom, due) VALUES (1, 60, polar(10, 0), '2030-05-01');
CREATE TABLE bid AS SELECT * FROM (VALUES ('van', 50, 0.5, NULL, date '2030-04-30'), ('van', 50, 0.6, date '2030-05-01', NULL))
    AS v (vehicle, capacity, cost_per_km, valid_from, valid_until);
CREATE FUNCTION compared(scenarios jsonb) RETURNS SETOF text LANGUAGE sql AS $$
    SELECT concat_ws(' ', scenario, day, routes, trim_scale(freight), trim_scale(lower_bound), round(route_length), unassigned, unassigned_quantity)
    FROM papecp_compare('day', scenarios, options => '{"columns": {"day": "due", "window_start": null, "window_end": null}}')
$$;

SELECT results_eq($$SELECT compared('{"now": {}, "wide": {"max_angle": 90}, "bid": {"setup": {"vehicles": "bid"}}}')$$, ARRAY[
    'bid 2030-04-01 2 15 15 60 0 0', 'bid 2030-05-01 0 0 0 0 1 60', 'now 2030-04-01 2 30 30 60 0 0', 'now 2030-05-01 1 10 10 20 0 0',
    'wide 2030-04-01 1 20 20 51 0 0', 'wide 2030-05-01 1 10 10 20 0 0'], 'a row for each scenario and day');
SELECT is(count(*), 0::bigint, 'nothing is saved') FROM papecp_plans;
SELECT throws_ok(format('SELECT compared(%L)', scenarios), '22023', message, scenarios) FROM (VALUES
    (NULL, 'scenarios must be a JSON object that names at least one'), ('{}', NULL), ('[]', NULL),
    ('{"a": 7}', 'a scenario must be a JSON object of options'), ('{"a": {"max_angel": 90}}', 'unknown option "max_angel"'),
    ('{"a": {"max_angle": 400}}', 'max_angle must be from 0 to 360, not 400'), ('{"a": {"max_angle": "wide"}}', NULL),
    ('{"a": {"setup": {"rate": "bid"}}}', 'unknown key "rate" in option "setup"')) AS cases (scenarios, message);
SELECT throws_ok($$SELECT compared('{"a": {"strict": true, "setup": {"vehicles": "bid"}}}')$$, '22000');
DELETE FROM day WHERE due = '2030-05-01';
SELECT is(array_agg(day), ARRAY[current_date], 'without a day column, the day is the plan''s date') FROM papecp_compare('day', '{"a": {}}');

-- With next to no effort, the searches differ most.
CREATE FUNCTION dearer_when_relaxed(seed int) RETURNS SETOF text LANGUAGE plpgsql AS $$
BEGIN
    DELETE FROM roads;
    CALL start_afresh();
    CALL make_fleet(seed);
    CALL make_orders(seed);
    RETURN QUERY
    WITH results AS (
        SELECT * FROM papecp_compare('day', '{"strict": {}, "wide": {"max_angle": 75}, "apart": {"together": false},
                                             "any vehicle": {"columns": {"requires": null}},
                                             "any time": {"together": false, "columns": {"window_start": null, "window_end": null}}}',
                                     options => all_rules('{"effort": 0.001}') #- '{columns,priority}'))
    SELECT format('%s: %s', seed, relaxed.scenario) FROM results relaxed JOIN results base ON base.scenario = 'strict'
    WHERE (relaxed.unassigned_quantity, relaxed.freight) > (base.unassigned_quantity, base.freight)
          AND relaxed.unassigned >= base.unassigned
       OR relaxed.lower_bound > relaxed.freight;
END $$;
SET LOCAL papecp.max_workers = 0;
SELECT is_empty('SELECT dearer_when_relaxed(seed) FROM generate_series(1, 100) seed', 'dropping a rule never raises the freight');
SELECT array_agg(c)::text AS alone FROM papecp_compare('day', '{"a": {}, "b": {"max_angle": 90}, "c": {"max_angle": 30}}') c \gset
SET LOCAL papecp.max_workers = 2;
SELECT is(array_agg(c)::text, :'alone', 'workers change nothing') FROM papecp_compare('day', '{"a": {}, "b": {"max_angle": 90}, "c": {"max_angle": 30}}') c;

SELECT * FROM finish();
ROLLBACK;
