-- Seeded days with tariffs, features, spot prices and the clock.  Each plan is priced and timed
-- again in plain SQL, must pass its own audit, and must survive being re-planned.
BEGIN;
SELECT plan(1);
\ir random_days.psql

CREATE TABLE result OF papecp_visit;

CREATE VIEW billed AS
SELECT route_freight, sum(freight_share) AS shares, greatest(
           minimum_freight,
           fixed_cost + max(CASE WHEN by_zone THEN z.price ELSE coalesce(b.price, cost_per_km * distance::numeric) END)
           + max(coalesce(z.price_per_quantity, b.price_per_quantity, cost_per_quantity)) * greatest(sum(r.quantity), minimum_quantity)
           + cost_per_stop * greatest(max(r.stop_seq) - free_stops, 0) + cost_per_km_driven * route_length::numeric) AS formula
FROM result r JOIN day ON id = order_id JOIN papecp_vehicles v ON v.vehicle = r.vehicle
LEFT JOIN papecp_zone_rates z ON z.vehicle = v.vehicle AND z.zone = day.zone
LEFT JOIN LATERAL (SELECT price + price_per_km * (distance::numeric - (up_to_km - 25)), price_per_quantity FROM papecp_rates
                   WHERE vehicle = v.vehicle AND up_to_km >= distance ORDER BY up_to_km LIMIT 1) AS b (price, price_per_quantity) ON true
GROUP BY r.route_id, route_freight, route_length, v.vehicle;

-- Each stop with the one before it, the depot being the first and, for a vehicle that returns, the last.
CREATE VIEW legs AS
WITH points AS (
    SELECT DISTINCT route_id, vehicle, stop_seq, customer_key AS site, geom, arrival, departure
    FROM result WHERE route_id IS NOT NULL
    UNION
    SELECT route_id, vehicle, seq, r.depot_id, d.geom, route_end, route_start
    FROM result r JOIN papecp_depots d USING (depot_id) JOIN papecp_vehicles USING (vehicle), unnest('{0,999}'::int[]) seq
    WHERE seq = 0 OR returns
), pairs AS (
    SELECT route_id, vehicle, lag(site) OVER w AS origin, site AS destination,
           ST_Distance(geom, lag(geom) OVER w) AS line, arrival - lag(departure) OVER w AS taken
    FROM points WINDOW w AS (PARTITION BY route_id ORDER BY stop_seq)
)
SELECT route_id, coalesce(distance, line) AS length,
       abs(extract(epoch FROM taken - coalesce(duration, line / speed * interval '1 hour'))) AS error
FROM pairs LEFT JOIN roads USING (origin, destination) JOIN papecp_vehicles USING (vehicle);

CREATE FUNCTION fault_in_rows(decimals int) RETURNS text LANGUAGE sql AS $$
    SELECT CASE
        WHEN ARRAY(SELECT order_id::int FROM result ORDER BY 1) <> ARRAY(SELECT id FROM day ORDER BY 1) THEN 'an order is lost'
        WHEN (SELECT max(lower_bound) > sum(freight_share) FROM result) THEN 'the bound is too high'
        WHEN EXISTS (SELECT FROM billed WHERE shares <> route_freight
                                           OR route_freight <> coalesce(round(formula, decimals), formula)) THEN 'a price is wrong'
        WHEN EXISTS (SELECT FROM result JOIN day ON id = order_id WHERE result.route_id IS NULL
                     AND freight_share IS DISTINCT FROM spot_freight) THEN 'a spot price is wrong'
        WHEN EXISTS (SELECT FROM result JOIN (SELECT route_id, sum(length) FROM legs GROUP BY 1) AS s USING (route_id)
                     WHERE abs(route_length - sum) > 1e-4) THEN 'a length is wrong'
        WHEN EXISTS (SELECT FROM legs WHERE error > 0.01) THEN 'a leg takes the wrong time'
        WHEN EXISTS (SELECT FROM result r JOIN day ON id = order_id JOIN papecp_vehicles v ON v.vehicle = r.vehicle
                     GROUP BY r.route_id, r.stop_seq, arrival, service_start, departure, route_start, route_end, v.vehicle
                     HAVING service_start <> greatest(arrival, max(window_start)) OR service_start > min(window_end)
                         OR abs(extract(epoch FROM departure - service_start - stop_time - sum(service_time))) > 1e-5
                         OR route_end - route_start > max_duration) THEN 'a stop is wrongly timed'
    END
$$;

-- Leaves the plan in the table of orders.
CREATE FUNCTION fault_in_plan(options jsonb) RETURNS text LANGUAGE plpgsql AS $$
BEGIN
    DELETE FROM result;
    INSERT INTO result SELECT * FROM papecp_schedule('day', options => all_rules(options));
    UPDATE day SET route_id = r.route_id, vehicle = r.vehicle, stop_seq = r.stop_seq FROM result r WHERE order_id = id;
    options := options - 'previous';
    RETURN coalesce(
        fault_in_rows((options ->> 'freight_decimals')::int),
        (SELECT coalesce(min(violation) FILTER (WHERE violation NOT LIKE 'no_route:%'),
                         CASE WHEN sum(freight) IS DISTINCT FROM (SELECT sum(freight_share) FROM result)
                              THEN 'the audit has another freight' END)
         FROM audited(options) LEFT JOIN unnest(violations) violation ON true),
        (SELECT 'without stop_seq, ' || min(violation)
         FROM audited(options || '{"columns": {"stop": null}}'), unnest(violations) violation
         WHERE violation NOT LIKE 'no_route:%'),
        -- A cheaper fleet may leave a vehicle idle, for which a customer's orders should then be joined.
        (SELECT 'without vehicle, ' || coalesce(
                    min(violations[1]) FILTER (WHERE violations[1] !~ '^(no_route|split_customer):'),
                    CASE WHEN sum(freight) > (SELECT sum(freight_share) FROM result) THEN 'the audit is dearer' END)
         FROM audited(options || '{"columns": {"vehicle": null}}')));
END $$;

CREATE FUNCTION fault_of(seed int) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    options jsonb := jsonb_build_object(
        'effort', 0.01, 'freight_decimals', CASE WHEN sometimes('decimals', seed) THEN pick('places', seed, 3) END,
        'together', NOT sometimes('apart', seed), 'travel', CASE WHEN seed % 4 = 0 THEN 'roads' END);
    fault text;
    first papecp_plans;
    again papecp_plans;
BEGIN
    CALL start_afresh();
    DELETE FROM roads;
    CALL make_fleet(seed);
    CALL make_orders(seed);
    fault := fault_in_plan(options);

    first := saved(options);
    options := options || jsonb_build_object('previous', first.plan_id);
    again := saved(options);
    IF first.unassigned = 0 AND (again.unassigned > 0 OR again.freight > first.freight) THEN
        RETURN 're-planning does harm';
    END IF;

    -- Some trucks are loaded, and the other orders change.
    UPDATE day SET locked_route = route_id, lock_closed = sometimes('gone' || route_id, seed),
                   locked_vehicle = CASE WHEN sometimes('pinned' || route_id, seed) THEN vehicle END
    WHERE sometimes('loaded' || route_id, seed);
    UPDATE day SET quantity = quantity + 2 WHERE locked_route IS NULL AND id % 3 = 0;
    RETURN coalesce(fault, 're-planned, ' || fault_in_plan(options));
END $$;

SELECT is_empty('SELECT * FROM generate_series(1, 60) seed, fault_of(seed) fault WHERE fault IS NOT NULL',
                'no fault in 60 seeded days');

SELECT * FROM finish();
ROLLBACK;
