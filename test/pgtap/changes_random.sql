-- Seeded days with every rule: explanations match moves, and a running day stays whole.
BEGIN;
SELECT plan(1);
\ir whole_day.psql

ALTER TABLE day ADD crates int;

CREATE PROCEDURE make_day(seed int) LANGUAGE sql AS $$
    DELETE FROM papecp_plans;
    DELETE FROM roads;
    CALL start_afresh();
    CALL make_fleet(seed);
    CALL make_orders(seed);
    UPDATE day SET crates = pick('crates' || id, seed, 4) WHERE seed % 3 = 0;
    INSERT INTO papecp_shifts (shift, vehicle, available, starts, ends, max_trips, reload_time, break_time, break_after,
                               cost_per_shift, cost_per_hour)
    SELECT vehicle || ' shift', vehicle, 2, '05:00', '20:00', 3, '10 min', '30 min', '4 hours', 40, 7.5
    FROM papecp_vehicles WHERE speed IS NOT NULL AND vehicle <> '3' AND seed % 8 IN (2, 4);
$$;

CREATE FUNCTION freight_of(plan bigint) RETURNS numeric LANGUAGE sql RETURN (_papecp_saved_plan(plan)).freight;

CREATE FUNCTION fault_in_explanation(plan bigint, key text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    said record;
    moved bigint;
    fault text;
BEGIN
    FOR said IN SELECT * FROM papecp_explain(plan, key) WHERE extra_freight IS NOT NULL LOOP
        moved := papecp_move(plan, ARRAY[key], said.route_id, vehicle => CASE WHEN said.route_id IS NULL THEN said.vehicle END);
        SELECT coalesce(fault_in_saved(moved), CASE
                   WHEN freight_of(moved) - freight_of(plan) <> said.extra_freight THEN 'the move has another price'
                   WHEN (r.vehicle, o.stop_seq) <> (said.vehicle, said.stop_seq) THEN 'the move has another place'
                   WHEN NOT r.violations <@ said.violations THEN 'the move breaks ' || r.violations::text
                   WHEN EXISTS (SELECT FROM papecp_changes(plan, moved) WHERE order_key <> key AND change = 'route')
                   THEN 'another order moved' END) INTO fault
        FROM papecp_plan_orders o JOIN papecp_plan_routes r USING (plan_id, route_id) WHERE plan_id = moved AND order_key = key;
        IF fault IS NOT NULL THEN
            RETURN format('order %s, %s: %s', key, said, fault);
        END IF;
    END LOOP;
    RETURN NULL;
END $$;

CREATE FUNCTION fault_in_day(seed int) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    options jsonb := jsonb_build_object('effort', 0.05, 'freight_decimals', CASE WHEN seed % 3 > 0 THEN 2 END,
                                        'travel', CASE WHEN seed % 4 = 0 THEN 'roads' END, 'columns', '{"pickup": "crates"}'::jsonb);
    now interval := (7 + pick('now', seed, 4)) * interval '1 hour' + '1 min';
    first bigint;
    later bigint;
    stopped int;
    fault text;
BEGIN
    CALL make_day(seed);
    first := papecp_plan('day', options => all_rules(options));
    fault := coalesce(fault_in_explanation(first, (1 + pick('order', seed, 6))::text),
                      (SELECT 'a repair of nothing changed ' || min(change) FROM papecp_changes(first, papecp_replan(first))
                       WHERE NOT EXISTS (SELECT FROM papecp_plans WHERE plan_id = first AND unassigned > 0)));
    IF fault IS NOT NULL OR seed % 2 = 1 THEN
        RETURN fault;
    END IF;

    INSERT INTO day (id, customer_id, depot_id, quantity, geom, zone)
    SELECT 100 + id, customer_id, depot_id, quantity, geom, zone FROM day WHERE id <= 4;
    DELETE FROM day WHERE id = 5;
    later := papecp_replan(first, now);
    fault := coalesce(fault_at(now, first, later), fault_in_explanation(later, '101'),
                      (SELECT 'a repair breaks ' || min(violations[1]) FROM papecp_plan_routes WHERE plan_id = later));
    stopped := (SELECT min(route_id) FROM papecp_plan_routes WHERE plan_id = later);
    RETURN coalesce(fault, CASE WHEN stopped IS NOT NULL THEN fault_at(
        now + '1 hour', later, papecp_replan(later, now + '1 hour', jsonb_build_object('stopped', ARRAY[stopped])), stopped) END);
END $$;

SELECT is_empty('SELECT seed, fault FROM generate_series(1, 48) seed, fault_in_day(seed) fault WHERE fault IS NOT NULL');

SELECT * FROM finish();
ROLLBACK;
