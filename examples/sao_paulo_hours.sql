-- Puts the day of sao_paulo.sql on the clock: its shops get windows and its trucks a shift. It also
-- gives the shops what a driver's sheet shows. All of it is made up.

UPDATE papecp_depots SET opens = '05:00', closes = '19:00';

-- Speeds are km of straight line in an hour, so they allow for detours as well as traffic.
UPDATE papecp_vehicles
SET speed = CASE vehicle WHEN 'vuc' THEN 22 WHEN 'toco' THEN 20 ELSE 18 END,
    stop_time = '8 min', max_duration = '9 hours';

ALTER TABLE customers ADD window_start time, ADD window_end time, ADD service_time interval,
                      ADD address text, ADD phone text, ADD note text;

UPDATE customers
SET window_start = kinds.opens, window_end = kinds.closes, service_time = kinds.service,
    address = format('Rua Exemplo, %s, %s', 10 * customer_id, district),
    phone = to_char(customer_id, 'FM"(11) 0000-"0000'),
    note = CASE WHEN customer_id % 3 = 0 THEN kinds.note END
FROM (VALUES ('Padaria',   time '06:00', time '10:00', interval '4 min',  'Use the side door'),
             ('Mercado',        '07:00',      '12:00',          '12 min', 'Dock 2, at the back'),
             ('Mercearia',      '08:00',      '17:00',          '5 min',  'Ring twice'),
             ('Empório',        '10:00',      '16:00',          '6 min',  'No parking in front'))
     AS kinds (kind, opens, closes, service, note)
WHERE split_part(name, ' ', 1) = kinds.kind;
