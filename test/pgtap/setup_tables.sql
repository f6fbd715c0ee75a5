-- The set-up tables refuse nonsense on entry, and keep their references.
BEGIN;
SELECT no_plan();

INSERT INTO papecp_depots (depot_id, geom) VALUES ('north', 'POINT(0 0)');
INSERT INTO papecp_categories (category) VALUES ('frozen');
INSERT INTO papecp_vehicles (vehicle, capacity, by_zone, depot_id)
VALUES ('van', 10, NULL, 'north'), ('carrier', 10, true, NULL), ('other', 10, true, NULL);
INSERT INTO papecp_rates (vehicle, up_to_km, price) VALUES ('van', 10, 1);
INSERT INTO papecp_zone_rates VALUES ('carrier', 'Osasco', 100, NULL), ('other', 'Osasco', NULL, 0.5);

SELECT throws_ok(format('UPDATE papecp_%s SET %s = %L', relation, name, value), '23514', NULL,
                 format('%s refuses %s', name, value))
FROM (VALUES
    ('depots', '{opens,closes}', '{-1 s,2 years}'),
    ('categories', '{requires}', '{"{NULL}","{cold,\"\"}"}'),
    ('vehicles', '{features}', '{"{NULL}","{cold,\"\"}"}'),
    ('vehicles', '{speed,max_length}', '{0,-1,NaN,Infinity}'),
    ('vehicles', '{stop_time}', '{-1 s,2 years}'),
    ('vehicles', '{max_duration}', '{0,-1 s,2 years}'),
    ('vehicles', '{free_stops}', '{-1}'),
    ('vehicles', '{cost_per_km_driven,cost_per_quantity,minimum_quantity}', '{-1,NaN,Infinity}'),
    ('rates', '{price_per_km,price_per_quantity}', '{-1,NaN,Infinity}'),
    ('zone_rates', '{price,price_per_quantity}', '{-1,NaN,Infinity}'),
    ('zone_rates', '{zone}', '{" "}')) AS cases (relation, names, nonsense),
    unnest(names::text[]) AS name, unnest(nonsense::text[]) AS value;

SELECT throws_ok(statement, state, NULL, description)
FROM (VALUES
    ($$UPDATE papecp_depots SET opens = '9:00', closes = '8:00'$$, '23514', 'closing before opening'),
    ($$UPDATE papecp_vehicles SET depot_id = 'south'$$, '23503', 'an unknown depot'),
    ($$INSERT INTO papecp_zone_rates VALUES ('van', 'Cotia', 1)$$, '23514', 'a type priced by distance'),
    ($$UPDATE papecp_zone_rates SET vehicle = 'van' WHERE price = 100$$, '23514', 'a move to one'),
    ($$INSERT INTO papecp_zone_rates VALUES ('bike', 'Cotia', 1)$$, '23503', 'an unknown type'),
    ($$INSERT INTO papecp_zone_rates VALUES ('carrier', 'Cotia')$$, '23514', 'a zone with no price'),
    ($$INSERT INTO papecp_zone_rates VALUES ('carrier', ' OSASCO', 1)$$, '23505', 'a zone twice')
) AS cases (statement, state, description);

UPDATE papecp_depots SET depot_id = 'south';
SELECT is(depot_id, 'south', 'a vehicle follows its renamed depot') FROM papecp_vehicles WHERE vehicle = 'van';

UPDATE papecp_vehicles SET vehicle = 'resting', by_zone = false WHERE vehicle = 'carrier';
DELETE FROM papecp_vehicles WHERE vehicle = 'other';
SELECT is(array_agg(vehicle), '{resting}', 'zone rates are renamed and deleted with their vehicle')
FROM papecp_zone_rates;

TRUNCATE papecp_vehicles, papecp_rates;
SELECT is_empty('TABLE papecp_zone_rates', 'and truncated with it');

SELECT finish();
ROLLBACK;
