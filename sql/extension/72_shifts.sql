
-- Drivers' shifts, and what a saved plan keeps of its duties and pick-ups.

CREATE TABLE @extschema@.papecp_shifts (
    shift             text PRIMARY KEY,
    vehicle           text NOT NULL,
    depot_id          text,
    available         integer DEFAULT 1 CHECK (available >= 0),
    weekdays          integer[] CHECK (weekdays <@ '{1,2,3,4,5,6,7}'),
    starts            interval CHECK (starts BETWEEN '0' AND '366 days'),
    ends              interval CHECK (ends BETWEEN '0' AND '366 days'),
    max_trips         integer DEFAULT 1 CHECK (max_trips > 0),
    reload_time       interval DEFAULT '0' CHECK (reload_time BETWEEN '0' AND '366 days'),
    break_time        interval CHECK (break_time BETWEEN '0' AND '366 days'),
    break_after       interval DEFAULT '0' CHECK (break_after BETWEEN '0' AND '366 days'),
    break_earliest    interval CHECK (break_earliest BETWEEN '0' AND '366 days'),
    break_latest      interval CHECK (break_latest BETWEEN '0' AND '366 days'),
    cost_per_shift    numeric DEFAULT 0 CHECK (cost_per_shift BETWEEN 0 AND 1e15),
    cost_per_hour     numeric DEFAULT 0 CHECK (cost_per_hour BETWEEN 0 AND 1e15),
    overtime_after    interval CHECK (overtime_after BETWEEN '0' AND '366 days'),
    overtime_per_hour numeric CHECK (overtime_per_hour BETWEEN 0 AND 1e15)
);

COMMENT ON TABLE @extschema@.papecp_shifts IS
    'when each type of vehicle works, and what its driver''s day costs; replaces the type''s available';
COMMENT ON COLUMN @extschema@.papecp_shifts.shift IS 'the name: of a shift, a driver or a truck';
COMMENT ON COLUMN @extschema@.papecp_shifts.vehicle IS 'the type of vehicle';
COMMENT ON COLUMN @extschema@.papecp_shifts.depot_id IS 'its depot; null for each depot that has the type';
COMMENT ON COLUMN @extschema@.papecp_shifts.available IS 'how many drivers work it; null for no limit';
COMMENT ON COLUMN @extschema@.papecp_shifts.weekdays IS 'the days that it is worked, with Monday as 1; null for all';
COMMENT ON COLUMN @extschema@.papecp_shifts.starts IS 'the first departure is no earlier; null for no limit';
COMMENT ON COLUMN @extschema@.papecp_shifts.ends IS 'the last return is no later; may pass 24 hours; null for no limit';
COMMENT ON COLUMN @extschema@.papecp_shifts.max_trips IS 'the most routes that one driver runs in turn; null counts as 1';
COMMENT ON COLUMN @extschema@.papecp_shifts.reload_time IS 'the stay at the depot between two trips; null counts as 0';
COMMENT ON COLUMN @extschema@.papecp_shifts.break_time IS 'the length of the break; null for none';
COMMENT ON COLUMN @extschema@.papecp_shifts.break_after IS 'only a longer duty has the break; null counts as 0';
COMMENT ON COLUMN @extschema@.papecp_shifts.break_earliest IS 'the break begins no earlier; null for no limit';
COMMENT ON COLUMN @extschema@.papecp_shifts.break_latest IS 'the break begins no later; null for no limit';
COMMENT ON COLUMN @extschema@.papecp_shifts.cost_per_shift IS 'charged once for each duty; null counts as 0';
COMMENT ON COLUMN @extschema@.papecp_shifts.cost_per_hour IS
    'charged on a duty''s duration, waits and break included; null counts as 0';
COMMENT ON COLUMN @extschema@.papecp_shifts.overtime_after IS 'the duration past which overtime is paid';
COMMENT ON COLUMN @extschema@.papecp_shifts.overtime_per_hour IS 'charged on the overtime, on top of cost_per_hour';

SELECT pg_extension_config_dump('@extschema@.papecp_shifts', '');

CREATE TABLE @extschema@.papecp_plan_duties (
    plan_id     bigint,
    route_id    integer,
    shift       text NOT NULL,
    duty        integer NOT NULL,
    trip        integer NOT NULL,
    duty_cost   numeric NOT NULL,
    break_start interval,
    PRIMARY KEY (plan_id, route_id)
);

COMMENT ON TABLE @extschema@.papecp_plan_duties IS 'the routes of saved plans that are on a shift';
COMMENT ON COLUMN @extschema@.papecp_plan_duties.plan_id IS 'the plan';
COMMENT ON COLUMN @extschema@.papecp_plan_duties.route_id IS 'the route';
COMMENT ON COLUMN @extschema@.papecp_plan_duties.shift IS 'the shift that its driver works';
COMMENT ON COLUMN @extschema@.papecp_plan_duties.duty IS 'the same for one driver''s routes; from 1, through the plan';
COMMENT ON COLUMN @extschema@.papecp_plan_duties.trip IS 'its turn among them, from 1';
COMMENT ON COLUMN @extschema@.papecp_plan_duties.duty_cost IS 'its share of the driver''s pay, which is part of its freight';
COMMENT ON COLUMN @extschema@.papecp_plan_duties.break_start IS
    'when the break begins, on the route in or before which it falls; otherwise null';

CALL @extschema@._papecp_add_plan_part('papecp_plan_duties');

CREATE TABLE @extschema@.papecp_plan_pickups (
    plan_id       bigint,
    order_key     text,
    pickup        numeric,
    pickup_volume numeric,
    PRIMARY KEY (plan_id, order_key)
);

COMMENT ON TABLE @extschema@.papecp_plan_pickups IS 'the orders of saved plans that collect something';
COMMENT ON COLUMN @extschema@.papecp_plan_pickups.plan_id IS 'the plan';
COMMENT ON COLUMN @extschema@.papecp_plan_pickups.order_key IS 'the order';
COMMENT ON COLUMN @extschema@.papecp_plan_pickups.pickup IS 'the quantity to collect; null for none';
COMMENT ON COLUMN @extschema@.papecp_plan_pickups.pickup_volume IS 'the volume to collect; null for none';

CALL @extschema@._papecp_add_plan_part('papecp_plan_pickups');
