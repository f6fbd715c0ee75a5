
-- Saved plans, and who may see them.

CREATE TABLE @extschema@.papecp_plans (
    plan_id     bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    label       text,
    plan_date   date NOT NULL DEFAULT CURRENT_DATE,
    created_at  timestamptz NOT NULL DEFAULT pg_catalog.clock_timestamp(),
    -- A name, not a regrole: a dump must restore where the role no longer exists.
    created_by  name NOT NULL DEFAULT CURRENT_USER,
    source      text NOT NULL,
    parameters  jsonb NOT NULL,
    freight     numeric NOT NULL,
    lower_bound numeric,
    gap         float8,
    orders      integer NOT NULL,
    unassigned  integer NOT NULL,
    routes      integer NOT NULL,
    duration    interval NOT NULL,
    warnings    text[] NOT NULL DEFAULT '{}'
);

COMMENT ON TABLE @extschema@.papecp_plans IS 'saved plans, one for each call of papecp_plan';
COMMENT ON SEQUENCE @extschema@.papecp_plans_plan_id_seq IS 'the ids of saved plans';
COMMENT ON COLUMN @extschema@.papecp_plans.plan_id IS 'the id that papecp_plan returned';
COMMENT ON COLUMN @extschema@.papecp_plans.plan_date IS 'the day that reports count the plan for';
COMMENT ON COLUMN @extschema@.papecp_plans.created_at IS 'when the plan was saved';
COMMENT ON COLUMN @extschema@.papecp_plans.created_by IS 'the role that saved the plan';
COMMENT ON COLUMN @extschema@.papecp_plans.source IS 'the relation that the orders came from';
COMMENT ON COLUMN @extschema@.papecp_plans.parameters IS 'the other arguments of the call';
COMMENT ON COLUMN @extschema@.papecp_plans.freight IS 'the freight of all routes and spot orders';
COMMENT ON COLUMN @extschema@.papecp_plans.lower_bound IS
    'no plan for the orders served costs less; null for methods that prove no bound';
COMMENT ON COLUMN @extschema@.papecp_plans.gap IS '(freight - lower_bound) / freight';
COMMENT ON COLUMN @extschema@.papecp_plans.orders IS 'the number of orders, assigned or not';
COMMENT ON COLUMN @extschema@.papecp_plans.unassigned IS
    'the number of orders neither on a route nor sent at spot freight';
COMMENT ON COLUMN @extschema@.papecp_plans.routes IS 'the number of routes';
COMMENT ON COLUMN @extschema@.papecp_plans.duration IS 'the time taken to read and solve';
COMMENT ON COLUMN @extschema@.papecp_plans.warnings IS 'the warnings and notices of the call';

CREATE TABLE @extschema@.papecp_plan_depots (
    plan_id  bigint NOT NULL REFERENCES @extschema@.papecp_plans ON DELETE CASCADE,
    depot_id text,
    geom     geometry NOT NULL,
    UNIQUE NULLS NOT DISTINCT (plan_id, depot_id)
);

-- It can have no primary key, and a published table without an identity refuses deletes.
ALTER TABLE @extschema@.papecp_plan_depots REPLICA IDENTITY FULL;

COMMENT ON TABLE @extschema@.papecp_plan_depots IS 'the depots of saved plans, as they were then';
COMMENT ON COLUMN @extschema@.papecp_plan_depots.plan_id IS 'the plan';
COMMENT ON COLUMN @extschema@.papecp_plan_depots.depot_id IS
    'the depot; null for one that was given as an argument';
COMMENT ON COLUMN @extschema@.papecp_plan_depots.geom IS 'its position';

CREATE TABLE @extschema@.papecp_plan_routes (
    plan_id bigint REFERENCES @extschema@.papecp_plans ON DELETE CASCADE,
    LIKE @extschema@.papecp_route INCLUDING COMMENTS,
    PRIMARY KEY (plan_id, route_id)
);

COMMENT ON TABLE @extschema@.papecp_plan_routes IS 'the routes of saved plans';
COMMENT ON COLUMN @extschema@.papecp_plan_routes.plan_id IS 'the plan';

CREATE TABLE @extschema@.papecp_plan_orders (
    plan_id bigint REFERENCES @extschema@.papecp_plans ON DELETE CASCADE,
    LIKE @extschema@.papecp_delivery INCLUDING COMMENTS,
    PRIMARY KEY (plan_id, order_key)
);

COMMENT ON TABLE @extschema@.papecp_plan_orders IS 'the orders of saved plans, assigned or not';
COMMENT ON COLUMN @extschema@.papecp_plan_orders.plan_id IS 'the plan';

-- Triggers in 80_references.sql stand in for its foreign key.
CREATE TABLE @extschema@.papecp_plan_stops (
    plan_id       bigint,
    route_id      integer,
    stop_seq      integer,
    route_start   interval NOT NULL,
    arrival       interval NOT NULL,
    service_start interval NOT NULL,
    departure     interval NOT NULL,
    route_end     interval NOT NULL,
    window_start  interval,
    window_end    interval,
    PRIMARY KEY (plan_id, route_id, stop_seq)
);

COMMENT ON TABLE @extschema@.papecp_plan_stops IS
    'the times of saved plans that have a clock, from midnight of the plan''s date';
COMMENT ON COLUMN @extschema@.papecp_plan_stops.plan_id IS 'the plan';
COMMENT ON COLUMN @extschema@.papecp_plan_stops.route_id IS 'the route';
COMMENT ON COLUMN @extschema@.papecp_plan_stops.stop_seq IS 'the position of the stop on its route';
COMMENT ON COLUMN @extschema@.papecp_plan_stops.route_start IS 'when the route leaves the depot';
COMMENT ON COLUMN @extschema@.papecp_plan_stops.arrival IS 'when the vehicle reaches the stop';
COMMENT ON COLUMN @extschema@.papecp_plan_stops.service_start IS
    'when service begins, after any wait for the window';
COMMENT ON COLUMN @extschema@.papecp_plan_stops.departure IS 'when the vehicle leaves the stop';
COMMENT ON COLUMN @extschema@.papecp_plan_stops.route_end IS
    'when the route is back, or leaves its last stop if it does not return';
COMMENT ON COLUMN @extschema@.papecp_plan_stops.window_start IS
    'the earliest that service may begin; null for no limit';
COMMENT ON COLUMN @extschema@.papecp_plan_stops.window_end IS
    'the latest that service may begin; null for no limit';

-- Rows, because pg_dump would leave out a policy that a user added to an extension's table.
CREATE TABLE @extschema@.papecp_plan_readers (
    reader  name,
    planner name,
    PRIMARY KEY (reader, planner)
);

COMMENT ON TABLE @extschema@.papecp_plan_readers IS 'who may read the saved plans of other roles';
COMMENT ON COLUMN @extschema@.papecp_plan_readers.reader IS 'the role that reads, and its members';
COMMENT ON COLUMN @extschema@.papecp_plan_readers.planner IS 'the role whose plans it reads';

-- The policy on papecp_plans reads it with the caller's rights.
GRANT SELECT ON @extschema@.papecp_plan_readers TO PUBLIC;

-- A set, which a query computes once. pg_has_role on each plan would slow down as plans pile up,
-- and would raise an error for the name of a dropped role.
CREATE FUNCTION @extschema@._papecp_roles() RETURNS SETOF name
LANGUAGE sql STABLE PARALLEL SAFE ROWS 5
BEGIN ATOMIC
    SELECT r.rolname FROM pg_catalog.pg_roles r WHERE pg_catalog.pg_has_role(r.oid, 'USAGE');
END;

COMMENT ON FUNCTION @extschema@._papecp_roles IS
    'internal: the roles whose privileges the current role has';

ALTER TABLE @extschema@.papecp_plan_readers ENABLE ROW LEVEL SECURITY;
CREATE POLICY own ON @extschema@.papecp_plan_readers FOR SELECT
    USING (reader IN (SELECT @extschema@._papecp_roles()));
COMMENT ON POLICY own ON @extschema@.papecp_plan_readers IS 'a role sees its own entitlements';

ALTER TABLE @extschema@.papecp_plans ENABLE ROW LEVEL SECURITY;
CREATE POLICY own ON @extschema@.papecp_plans
    USING (created_by IN (SELECT @extschema@._papecp_roles()));
COMMENT ON POLICY own ON @extschema@.papecp_plans IS
    'a plan belongs to the role that saved it, and to that role''s members';
CREATE POLICY shared ON @extschema@.papecp_plans FOR SELECT
    USING (created_by IN (SELECT r.planner FROM @extschema@.papecp_plan_readers r
                          WHERE r.reader IN (SELECT @extschema@._papecp_roles())));
COMMENT ON POLICY shared ON @extschema@.papecp_plans IS
    'papecp_plan_readers lets other roles read a plan';

-- The parts of a plan follow the plan. No policy lets them be changed or deleted one by one.
DO $$
DECLARE
    part text;
BEGIN
    FOREACH part IN ARRAY ARRAY['papecp_plan_depots', 'papecp_plan_routes', 'papecp_plan_orders',
                                'papecp_plan_stops'] LOOP
        EXECUTE pg_catalog.format($policies$
            ALTER TABLE %2$s.%1$I ENABLE ROW LEVEL SECURITY;
            CREATE POLICY visible ON %2$s.%1$I FOR SELECT
                USING (plan_id IN (SELECT p.plan_id FROM %2$s.papecp_plans p));
            COMMENT ON POLICY visible ON %2$s.%1$I IS 'whoever sees a plan sees its parts';
            CREATE POLICY own ON %2$s.%1$I FOR INSERT
                WITH CHECK (plan_id IN (SELECT p.plan_id FROM %2$s.papecp_plans p
                                        WHERE p.created_by IN (SELECT %2$s._papecp_roles())));
            COMMENT ON POLICY own ON %2$s.%1$I IS 'a role adds parts only to its own plans';
        $policies$, part, '@extschema@'::text);
    END LOOP;
END
$$;

SELECT pg_catalog.pg_extension_config_dump('@extschema@.papecp_plans', '');
SELECT pg_catalog.pg_extension_config_dump('@extschema@.papecp_plans_plan_id_seq', '');
SELECT pg_catalog.pg_extension_config_dump('@extschema@.papecp_plan_depots', '');
SELECT pg_catalog.pg_extension_config_dump('@extschema@.papecp_plan_routes', '');
SELECT pg_catalog.pg_extension_config_dump('@extschema@.papecp_plan_orders', '');
SELECT pg_catalog.pg_extension_config_dump('@extschema@.papecp_plan_stops', '');
SELECT pg_catalog.pg_extension_config_dump('@extschema@.papecp_plan_readers', '');
