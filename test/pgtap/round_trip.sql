-- Seeded days that mix every rule: each plan is checked in plain SQL, and must pass its own audit.
BEGIN;
SELECT plan(1);
\ir solve_setup.psql

INSERT INTO papecp_depots VALUES ('east', ST_Point(30, 0));
CREATE TABLE day (id int, customer_id int, depot_id text, category text, quantity numeric, volume numeric,
                  contract_distance numeric, locked_route int, geom geometry);
CREATE TABLE result OF papecp_delivery;
CREATE VIEW driven AS
SELECT day.*, route_id, vehicle, stop_seq, distance, route_freight, freight_share
FROM day JOIN result ON order_id = id WHERE route_id IS NOT NULL;

CREATE FUNCTION pick(purpose text, seed int, choices int) RETURNS int LANGUAGE sql
RETURN floor(choices * draw(purpose, seed));

CREATE PROCEDURE make_day(seed int) LANGUAGE sql AS $$
    DELETE FROM papecp_vehicles;
    INSERT INTO papecp_vehicles
    SELECT t, 4 * t + pick('capacity' || t, seed, 3), nullif(pick('volume' || t, seed, 3), 0) * 4,
           nullif(pick('stops' || t, seed, 4), 0) + 1,
           CASE WHEN seed % 2 = 0 AND t < 3 THEN pick('available' || t, seed, 4) END,
           pick('fixed' || t, seed, 5000) / 100.0, pick('km' || t, seed, 300) / 100.0,
           pick('stop' || t, seed, 3) * 1.25, pick('minimum' || t, seed, 80)
    FROM generate_series(1, 3) t;
    INSERT INTO papecp_rates
    SELECT t, 20 * band, 30 * t * band
    FROM generate_series(1, 2) t, generate_series(1, pick('bands' || t, seed, 4)) band;

    DELETE FROM day;
    INSERT INTO day
    SELECT id, customer, (ARRAY['main', 'east'])[1 + customer % 2], 'C' || (1 + pick('category' || id, seed, 6)),
           pick('quantity' || id, seed, 20) / (ARRAY[4.0, 3.0, 7.0])[1 + seed % 3],
           pick('room' || id, seed, 30) / 10.0,
           CASE WHEN customer % 5 = 0 THEN 20 * pick('road' || id, seed, 4) END,
           CASE WHEN id < seed % 4 THEN id END,
           polar(10 * pick('distance' || customer, seed, 5), 15 * pick('azimuth' || customer, seed, 24))
    FROM generate_series(1, 5 + seed % 40) id, pick('customer' || id, seed, 12) customer;
    -- A lock needs a vehicle, and the third type always has one.
    UPDATE day SET volume = 0 WHERE locked_route IS NOT NULL;
$$;

CREATE FUNCTION fault_of(seed int) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    angle float8 := 30 * pick('angle', seed, 13);
    method text := CASE WHEN seed % 2 = 0 THEN 'auto'
                        ELSE (ARRAY['auto', 'mspt', 'cw_seq', 'cw_par', 'ccp'])[1 + seed % 5] END;
BEGIN
    CALL make_day(seed);
    DELETE FROM result;
    INSERT INTO result
    SELECT * FROM papecp_solve('day', angle, method => method, seed => seed,
                               options => '{"effort": 0.01, "restarts": 2, "iterations": 50}');
    RETURN CASE
        WHEN ARRAY(SELECT order_id::int FROM result ORDER BY 1) <> ARRAY(SELECT id FROM day ORDER BY 1)
            THEN 'an order is lost'
        WHEN (SELECT max(lower_bound) > sum(freight_share) FROM result) THEN 'the bound is too high'
        WHEN EXISTS (
            SELECT FROM driven d JOIN papecp_vehicles v USING (vehicle)
            GROUP BY route_id, route_freight, v.vehicle
            HAVING sum(d.quantity) > v.capacity OR sum(d.volume) > v.volume
                OR sum(freight_share) <> route_freight OR min(freight_share) < 0
                OR route_freight <> greatest(
                    minimum_freight,
                    fixed_cost + cost_per_stop * count(DISTINCT customer_id) + coalesce(
                        (SELECT min(price) FROM papecp_rates r
                         WHERE r.vehicle = v.vehicle AND up_to_km >= max(distance)),
                        cost_per_km * max(distance)::numeric)))
            THEN 'a route is over, or wrongly priced'
        WHEN (SELECT sum(freight) FROM papecp_audit('driven', angle)) <> (SELECT sum(freight_share) FROM result)
            THEN 'the audit has another freight'
        ELSE (SELECT min(violation) FROM papecp_audit('driven', angle), unnest(violations) violation)
    END;
END $$;

SELECT is_empty('SELECT * FROM generate_series(1, 90) seed, fault_of(seed) fault WHERE fault IS NOT NULL',
                'no fault in 90 seeded days');

SELECT * FROM finish();
ROLLBACK;
