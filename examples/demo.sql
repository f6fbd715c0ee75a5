-- From a day's orders to a saved plan, freight reports and a map. scripts/demo.sh runs this with
-- psql, and sets the variable "map" to the file to write.

\encoding UTF8
\pset footer off
SET client_min_messages = warning;
\ir sao_paulo.sql
\ir sao_paulo_hours.sql

\echo 'A grocery wholesaler in São Paulo. The orders are synthetic, and the rates are made up.'
\echo

\pset title 'Vehicles (kg, m3, R$)'
SELECT vehicle, capacity, volume, max_stops, max_duration AS shift, cost_per_stop,
       string_agg(format('%s km: %s', up_to_km, price), ', ' ORDER BY up_to_km) AS rates
FROM papecp_vehicles JOIN papecp_rates USING (vehicle)
GROUP BY vehicle
ORDER BY capacity;

SELECT papecp_plan('orders_today', 60, label => 'São Paulo (synthetic)') AS plan_id \gset

\pset title 'Routes, each within 60 degrees'
SELECT route_id, vehicle, array_to_string(categories, ' ') AS categories, stops,
       quantity AS kg, round(100 * utilization) || '%' AS "full", round(angle::numeric, 1) AS angle,
       round(max_distance::numeric, 1) AS farthest_km, to_char(route_start, 'HH24:MI') AS leaves,
       to_char(route_end, 'HH24:MI') AS back, round(freight, 2) AS freight
FROM papecp_plan_routes JOIN papecp_plan_stops USING (plan_id, route_id)
WHERE plan_id = :plan_id AND stop_seq = 1
ORDER BY route_id;

\pset title 'Manifest of route 1'
SELECT stop_seq, name, to_char(s.window_start, 'HH24:MI-') || to_char(s.window_end, 'HH24:MI') AS open,
       to_char(service_start, 'HH24:MI') AS served,
       string_agg(category, ' ' ORDER BY category) AS categories, sum(quantity) AS kg
FROM papecp_manifest
JOIN papecp_plan_stops s USING (plan_id, route_id, stop_seq)
JOIN customers USING (customer_id)
WHERE plan_id = :plan_id AND route_id = 1
GROUP BY 1, 2, 3, 4
ORDER BY stop_seq;

\pset title 'Freight by category'
SELECT category, description, orders, quantity AS kg, round(freight, 2) AS freight
FROM papecp_freight_by_category JOIN papecp_categories USING (category)
ORDER BY category;

\pset title 'The plan: no other costs less than the lower bound'
SELECT orders, unassigned, routes, round(freight, 2) AS freight,
       trunc(lower_bound, 2) AS lower_bound,
       round(ceil(10000 * gap::numeric) / 100, 2) || '%' AS gap,
       round(extract(epoch FROM duration), 2) AS seconds
FROM papecp_plans
WHERE plan_id = :plan_id;

\pset format unaligned
\pset tuples_only on
SELECT papecp_map(:plan_id, '{"currency": "BRL"}') \g :map
