-- Written against 1.1.0, for second_release_use.sql.  It must print the same under every later
-- version, and never need a change.  It prints nothing that depends on the solver's choices.
\pset format unaligned
\pset tuples_only on

SELECT format('SELECT count(*) FROM (TABLE %1$s EXCEPT TABLE copy_of_%1$s) AS changed', name),
       format('SELECT count(*) FROM all_%s()', name),
       format('SELECT (r::text::%1$s).* FROM history_of_%1$s ORDER BY r::text', name),
       format('INSERT INTO copy_of_%1$s SELECT * FROM %1$s', name)
FROM (SELECT substr(tablename, 9) FROM pg_tables WHERE tablename LIKE 'copy\_of\_%' ORDER BY 1) AS t (name) \gexec
SELECT v::text::papecp_visit FROM kept_visits;

GRANT EXECUTE ON FUNCTION papecp_solve, papecp_solve_query, papecp_schedule, papecp_routes, papecp_audit,
    papecp_plan, papecp_version, papecp_driver_sheets, papecp_load_default_categories TO accountant;

SET ROLE fleet_manager;
\copy papecp_depots TO 'depots'
\copy papecp_vehicles TO 'vehicles'
\copy papecp_rates TO 'rates'
\copy papecp_zone_rates TO 'zone_rates'
\! cat depots vehicles rates zone_rates
TRUNCATE papecp_depots;
\copy papecp_depots FROM 'depots'
BEGIN;
DELETE FROM papecp_depots;
\copy papecp_depots FROM 'depots'
COMMIT;
TRUNCATE papecp_vehicles, papecp_rates, papecp_zone_rates;
\copy papecp_vehicles FROM 'vehicles'
\copy papecp_rates FROM 'rates'
\copy papecp_zone_rates FROM 'zone_rates'
UPDATE papecp_vehicles SET vehicle = 'haulier' WHERE vehicle = 'carrier';
TABLE papecp_zone_rates;
UPDATE papecp_vehicles SET vehicle = 'carrier' WHERE vehicle = 'haulier';

SET ROLE timekeeper;
SELECT order_id, vehicle, freight_share, departure - service_start, unassigned FROM timetable ORDER BY 1;
SELECT arrival - route_start FROM timetable WHERE order_id = 1;
SELECT route_key, vehicle, freight, violations FROM papecp_audit('one_each') ORDER BY 1;
SELECT papecp_plan('orders_today', options => '{"travel": "roads", "previous": 1}', label => 'before');
SELECT papecp_plan('orders_today', label => 'trial');
UPDATE papecp_plans SET label = 'draft' WHERE plan_id = 3;

SET ROLE accountant;
SELECT label, plan_id, routes, orders, unassigned, quantity, freight FROM papecp_freight_by_day ORDER BY 1;
SELECT sum(freight) FROM papecp_freight_by_customer UNION ALL SELECT sum(freight) FROM papecp_freight_by_category;
SELECT plan_id, count(*) FROM papecp_manifest JOIN papecp_plan_stops USING (plan_id, route_id, stop_seq)
GROUP BY 1 ORDER BY 1;
SELECT papecp_map(n) ~ '<svg', papecp_map(n, '{"language": "pt-BR"}') ~ '<svg', papecp_driver_sheets(n) ~ '10:00'
FROM generate_series(1, 2) n;

SET ROLE timekeeper;
DELETE FROM papecp_plans WHERE plan_id = 3;
RESET ROLE;
SELECT count(*) FROM papecp_plan_stops;
TRUNCATE papecp_plans, papecp_plan_routes, papecp_plan_orders, papecp_plan_depots, papecp_plan_stops;
