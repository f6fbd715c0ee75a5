
-- Carriers, and what a saved plan keeps beside its routes.

CREATE TABLE @extschema@.papecp_carriers (
    vehicle text PRIMARY KEY,
    carrier text NOT NULL CHECK (btrim(carrier) <> '')
);

COMMENT ON TABLE @extschema@.papecp_carriers IS 'who bills for each type of vehicle';
COMMENT ON COLUMN @extschema@.papecp_carriers.vehicle IS 'the type of vehicle';
COMMENT ON COLUMN @extschema@.papecp_carriers.carrier IS 'the name that the reports show';

SELECT pg_extension_config_dump('@extschema@.papecp_carriers', '');

CREATE TABLE @extschema@.papecp_plan_vehicles (
    plan_id  bigint,
    vehicle  text,
    carrier  text,
    capacity numeric NOT NULL,
    volume   numeric,
    returns  boolean NOT NULL,
    PRIMARY KEY (plan_id, vehicle)
);

COMMENT ON TABLE @extschema@.papecp_plan_vehicles IS
    'the types of vehicle that saved plans use, as they were then, without their prices';
COMMENT ON COLUMN @extschema@.papecp_plan_vehicles.plan_id IS 'the plan';
COMMENT ON COLUMN @extschema@.papecp_plan_vehicles.vehicle IS 'the name of the type';
COMMENT ON COLUMN @extschema@.papecp_plan_vehicles.carrier IS 'who billed for it';
COMMENT ON COLUMN @extschema@.papecp_plan_vehicles.capacity IS 'the most quantity on one route';
COMMENT ON COLUMN @extschema@.papecp_plan_vehicles.volume IS
    'the most volume on one route; null for no limit';
COMMENT ON COLUMN @extschema@.papecp_plan_vehicles.returns IS 'whether the way back counted';

CALL @extschema@._papecp_add_plan_part('papecp_plan_vehicles');

CREATE TABLE @extschema@.papecp_plan_setup (
    plan_id bigint,
    part    text CHECK (part IN ('depots', 'vehicles', 'rates', 'zone_rates', 'shifts', 'categories',
                                 'compatibility')),
    rows    jsonb NOT NULL,
    PRIMARY KEY (plan_id, part)
);

COMMENT ON TABLE @extschema@.papecp_plan_setup IS 'the set-up that saved plans were made with';
COMMENT ON COLUMN @extschema@.papecp_plan_setup.plan_id IS 'the plan';
COMMENT ON COLUMN @extschema@.papecp_plan_setup.part IS 'a set-up table''s name, without papecp_';
COMMENT ON COLUMN @extschema@.papecp_plan_setup.rows IS
    'an array of the rows that were read from that table or its stand-in';

CALL @extschema@._papecp_add_plan_part('papecp_plan_setup');

CREATE TABLE @extschema@.papecp_plan_marks (
    plan_id   bigint,
    order_key text,
    mark      text CHECK (mark IN ('by_hand', 'failed')),
    PRIMARY KEY (plan_id, order_key, mark)
);

COMMENT ON TABLE @extschema@.papecp_plan_marks IS 'what the dispatcher said of a saved plan''s orders';
COMMENT ON COLUMN @extschema@.papecp_plan_marks.plan_id IS 'the plan';
COMMENT ON COLUMN @extschema@.papecp_plan_marks.order_key IS 'the order';
COMMENT ON COLUMN @extschema@.papecp_plan_marks.mark IS
    'by_hand if it was put on its route by hand, or failed if it could not be delivered';

CALL @extschema@._papecp_add_plan_part('papecp_plan_marks');

CREATE TABLE @extschema@.papecp_plan_approvals (
    plan_id     bigint PRIMARY KEY,
    plan_date   date NOT NULL,
    label       text,
    approved_by name NOT NULL DEFAULT CURRENT_USER,
    approved_at timestamptz NOT NULL DEFAULT clock_timestamp(),
    UNIQUE NULLS NOT DISTINCT (plan_date, label)
);

COMMENT ON TABLE @extschema@.papecp_plan_approvals IS 'the plan that runs on each day and label';
COMMENT ON COLUMN @extschema@.papecp_plan_approvals.plan_id IS 'the plan';
COMMENT ON COLUMN @extschema@.papecp_plan_approvals.plan_date IS 'its date';
COMMENT ON COLUMN @extschema@.papecp_plan_approvals.label IS 'its label';
COMMENT ON COLUMN @extschema@.papecp_plan_approvals.approved_by IS 'the role that approved it';
COMMENT ON COLUMN @extschema@.papecp_plan_approvals.approved_at IS 'when it was approved';

CALL @extschema@._papecp_add_plan_part('papecp_plan_approvals');
