-- After sao_paulo_hours.sql: the small trucks become the wholesaler's own, and go out up to three
-- times a day. The larger ones are still hired by the route. All of it is made up.

-- A trip now costs its fuel and wear, and the truck and its driver are paid for by the day.
DELETE FROM papecp_rates WHERE vehicle = 'vuc';
UPDATE papecp_vehicles
SET cost_per_km = 0, cost_per_stop = 0, cost_per_km_driven = 2.2, max_duration = '10 hours'
WHERE vehicle = 'vuc';

INSERT INTO papecp_shifts (shift, vehicle, available, starts, ends, max_trips, reload_time,
                           break_time, break_after, break_earliest, break_latest,
                           cost_per_shift, cost_per_hour, overtime_after, overtime_per_hour)
VALUES ('early', 'vuc', 8, '05:00', '15:00', 3, '20 min', '1 hour', '6 hours', '09:00', '12:00',
        260, 24, '8 hours', 12),
       ('late',  'vuc', 4, '08:00', '19:00', 3, '20 min', '1 hour', '6 hours', '11:30', '14:30',
        260, 24, '8 hours', 12);
