-- Zones, bands, prices by quantity and spot prices, and the likely mistakes in a tariff.
BEGIN;
SELECT plan(39);
\ir input_setup.psql

CREATE TABLE customers (id int, geom geometry, zone text);
INSERT INTO customers VALUES (1, polar(10, 0), ' ITU'), (2, polar(10, 120), 'Itu'), (3, polar(10, 240), 'Leme');
CREATE TABLE day (id int, customer_id int, zone text, quantity numeric DEFAULT 2.5);
INSERT INTO day VALUES (1, 1, NULL), (2, 2, 'salto'), (3, 3, '');
CREATE FUNCTION shares(orders regclass, options jsonb DEFAULT '{}') RETURNS text LANGUAGE sql
RETURN (SELECT string_agg(coalesce(trim_scale(freight_share)::text, unassigned), ' ' ORDER BY order_id)
        FROM papecp_solve(orders, options => options));

SELECT is(shares('day'), '10 10 10', 'a zone is not read while no vehicle is priced by it');
UPDATE papecp_vehicles SET by_zone = true, cost_per_km = DEFAULT, cost_per_quantity = 2;
INSERT INTO papecp_zone_rates VALUES ('van', 'itu ', 100, NULL), ('van', 'Salto', NULL, 8), ('van', '13300', 40, 0);
SELECT is(shares('day'), '105 20 no_rate',
          'the zone is the order''s or else the customer''s, in any spelling, and so is its rate or else the van''s');
CREATE VIEW coded AS SELECT id, 1 AS quantity, polar(9, 0), zone FROM (VALUES (1, 13300.00), (2, NULL)) AS o (id, zone);
SELECT is(shares('coded'), '40 no_rate', 'it may be a number, and no zone has no price');
CREATE VIEW plain AS SELECT 1 AS id, 1 AS quantity, polar(50, 0);
SELECT throws_ok($$SELECT shares('plain')$$, '42703',
                 'vehicle "van" is priced by zone, but relation "plain" has no zone column');
SELECT is(shares('plain', '{"columns": {"zone": null}}'), 'no_rate', 'unless the column is waived');

INSERT INTO papecp_vehicles (vehicle, capacity, by_zone) VALUES ('rival', 100, true);
INSERT INTO papecp_zone_rates VALUES ('rival', 'Itu', 104.99, NULL), ('rival', 'Salto', 20.01, NULL);
SELECT is(carried_by('day'), '1 rival, 2 van, 3 no_rate', 'the solver sees each price to the cent');
UPDATE papecp_vehicles SET by_zone = false, cost_per_km = 5 WHERE vehicle = 'rival';
SELECT is(shares('day'), '50 20 50', 'the rows of a vehicle that is no longer priced by zone are passed over');
INSERT INTO papecp_zone_rates VALUES ('van', E'Salto\t', 1, NULL);
SELECT throws_ok($$SELECT shares('day')$$, '23505',
                 'papecp_zone_rates has vehicle "van" in zone "salto" more than once');

-- Replaces the fleet with a truck that has these settings and bands, and perhaps a van with one band.
CREATE FUNCTION offer(settings text, bands text DEFAULT NULL, with_van boolean DEFAULT false) RETURNS void
LANGUAGE plpgsql AS $$
BEGIN
    DELETE FROM papecp_vehicles;
    INSERT INTO papecp_vehicles (vehicle, capacity) VALUES ('truck', 100);
    EXECUTE 'UPDATE papecp_vehicles SET ' || coalesce(settings, 'available = NULL');
    IF bands IS NOT NULL THEN
        EXECUTE format($sql$INSERT INTO papecp_rates SELECT 'truck', a, b, c::numeric, d::numeric
                            FROM (VALUES %s) AS bands (a, b, c, d)$sql$, bands);
    END IF;
    IF with_van THEN
        INSERT INTO papecp_vehicles (vehicle, capacity) VALUES ('van', 100);
        INSERT INTO papecp_rates VALUES ('van', 100, 300);
    END IF;
END $$;

CREATE VIEW rings AS
SELECT id, 0.125 AS quantity, polar(distance, 120 * id) FROM (VALUES (1, 20), (2, 30), (3, 60)) AS o (id, distance);
DO $$ BEGIN PERFORM offer('cost_per_quantity = 8', '(20, 100, 1, NULL), (50, 120, 2, 8), (90, 200, 0.5, 16)'); END $$;
SELECT is(shares('rings'), '121 141 207', 'a band''s price per km counts from its near edge');
INSERT INTO papecp_vehicles (vehicle, capacity, cost_per_km, cost_per_quantity, minimum_quantity)
VALUES ('courier', 100, 0, 100, 1.4099);
SELECT is(carried_by('rings'), '1 truck, 2 courier, 3 courier', 'prices by quantity keep their worth in the solver''s units');
SELECT throws_ok($$SELECT offer(NULL, '(20, 100, 1, NULL), (50, 119, 0, NULL)'), shares('rings')$$, '23514',
                 'the band of vehicle "truck" up to 50 km is cheaper than a nearer one');
SELECT throws_ok($$SELECT offer(NULL, '(20, 100, 0, 3), (50, 900, 0, NULL)'), shares('rings')$$, '23514',
                 'the band of vehicle "truck" up to 50 km is cheaper than a nearer one');

CREATE VIEW zoned AS SELECT *, 'Itu' AS zone FROM plain;
CREATE FUNCTION mistakes(settings text, bands text, with_van boolean) RETURNS text LANGUAGE sql AS $$
    SELECT offer(settings, bands, with_van);
    SELECT array_to_string(told('zoned'), '; ');
$$;
SELECT is(mistakes(settings, bands, with_van), replace(expected, '@', 'vehicle "truck"'),
          concat_ws(', ', settings, bands, with_van))
FROM (VALUES
    (NULL, NULL, false, ''),
    (NULL, NULL, true, '@ has no bands and runs at the default 1 per km, beside vehicles priced by band or zone'),
    ('cost_per_km = 1.00', NULL, true, ''),
    ('available = 0', NULL, true, ''),
    ('fixed_cost = 650', NULL, false, '@ is billed the default 1 per km on top of its fixed_cost'),
    ('fixed_cost = 650, cost_per_km = NULL', NULL, false, '@ is billed the default 1 per km on top of its fixed_cost'),
    ('fixed_cost = 650, cost_per_km = 0', NULL, false, ''),
    ('fixed_cost = 650', '(90, 100, 0, NULL)', false, ''),
    ('cost_per_km_driven = 3', NULL, false, '@ is billed the default 1 per km on top of its cost_per_km_driven'),
    ('cost_per_km_driven = 0.05', NULL, false, ''),
    ('cost_per_quantity = 3', NULL, false, '@ is billed the default 1 per km on top of its cost_per_quantity'),
    ('cost_per_km = 4', '(90, 100, 0, NULL)', false, '@ has bands, so its cost_per_km is not used'),
    ('by_zone = true', '(90, 100, 0, NULL)', true,
     '@ is priced by zone, but lists no zone and so goes nowhere; @ is priced by zone, so its bands are not used'),
    ('minimum_quantity = 50', NULL, false, '@ has a minimum_quantity, but no price by quantity'),
    ('minimum_quantity = 50', '(90, 100, 0, 2)', false, ''),
    ('minimum_quantity = 5000', '(90, 100, 0, 2)', false, '@ has a minimum_quantity above its capacity'),
    ('free_stops = 5', NULL, false, '@ has free_stops, but no cost_per_stop')
) AS cases (settings, bands, with_van, expected);

DO $$ BEGIN PERFORM offer(NULL); END $$;
CREATE TABLE parcels AS SELECT *, 12.5 AS spot_freight, NULL::int AS locked_route FROM plain;
\set spot '{"columns": {"spot_freight": "spot_freight"}}'
SELECT is(carried_by('parcels'), '1 truck', 'a spot price is not read until it is named');
SELECT is(carried_by('parcels', :'spot'), '1 spot');
UPDATE parcels SET locked_route = 1;
SELECT is(carried_by('parcels', :'spot'), '1 truck', 'a locked order stays on its route');
UPDATE parcels SET locked_route = NULL;
\set near '{"columns": {"spot_freight": "spot_freight"}, "max_distance": 49, "strict": true}'
SELECT is(shares('parcels', :'near'), '12.5', 'a parcel may go beyond max_distance');
SELECT is(told('parcels', :'near'), '{"1 order beyond \"max_distance\" goes at spot freight"}', 'with a notice');
CREATE VIEW posted AS SELECT *, NULL::int AS route_id FROM parcels;
SELECT results_eq(format($$SELECT freight, violations FROM papecp_audit('posted', options => %L)$$, :'near'),
                  $$VALUES (12.5, '{}'::text[])$$, 'and the audit agrees');
UPDATE parcels SET spot_freight = 'Infinity';
SELECT is(carried_by('parcels', :'spot'), '1 truck', 'an infinite price is no offer');
UPDATE parcels SET spot_freight = -1;
SELECT throws_ok(format($$SELECT carried_by('parcels', %L)$$, :'spot'), '22023',
                 'column "spot_freight" of relation "parcels" has -1 for order "1"');
UPDATE parcels SET spot_freight = 'NaN';
SELECT throws_ok(format($$SELECT carried_by('parcels', %L)$$, :'spot'), '22023');
UPDATE parcels SET spot_freight = 1, quantity = NULL;
SELECT is(carried_by('parcels', :'spot'), '1 invalid_quantity', 'a spot price hides no fault of the data');

SELECT * FROM finish();
ROLLBACK;
