
-- Changing a saved plan, and comparing plans and scenarios.

CREATE FUNCTION @extschema@.papecp_replan(plan_id bigint, now interval DEFAULT NULL, options jsonb DEFAULT '{}')
RETURNS bigint
AS 'MODULE_PATHNAME' LANGUAGE c VOLATILE;

COMMENT ON FUNCTION @extschema@.papecp_replan IS
    'repairs a saved plan for its orders as they are now, and returns the new plan''s id';

CREATE FUNCTION @extschema@.papecp_move(
    plan_id    bigint,
    order_keys text[],
    route_id   integer,
    stop_seq   integer DEFAULT NULL,
    vehicle    text    DEFAULT NULL
) RETURNS bigint
AS 'MODULE_PATHNAME' LANGUAGE c VOLATILE;

COMMENT ON FUNCTION @extschema@.papecp_move IS
    'moves orders to a route, to a new one (null) or off the plan (0), and returns the new plan''s id';

CREATE FUNCTION @extschema@.papecp_save(
    orders    regclass,
    max_angle float8   DEFAULT 60,
    customers regclass DEFAULT NULL,
    depot     @extschema@.papecp_depots.geom%TYPE DEFAULT NULL,
    capacity  numeric  DEFAULT NULL,
    options   jsonb    DEFAULT '{}',
    label     text     DEFAULT NULL
) RETURNS bigint
AS 'MODULE_PATHNAME' LANGUAGE c VOLATILE;

COMMENT ON FUNCTION @extschema@.papecp_save IS
    'saves the routes in the route_id column of a relation of orders as a plan, and returns its id';

CREATE FUNCTION @extschema@.papecp_explain(plan_id bigint, order_key text)
RETURNS TABLE (route_id integer, vehicle text, stop_seq integer, extra_freight numeric, violations text[])
AS 'MODULE_PATHNAME' LANGUAGE c VOLATILE ROWS 100;

COMMENT ON FUNCTION @extschema@.papecp_explain IS
    'what moving an order to each route, or to a new one on each type, would cost and break';

CREATE FUNCTION @extschema@.papecp_compare(
    orders     regclass,
    scenarios  jsonb,
    max_angle  float8   DEFAULT 60,
    customers  regclass DEFAULT NULL,
    depot      @extschema@.papecp_depots.geom%TYPE DEFAULT NULL,
    capacity   numeric  DEFAULT NULL,
    method     text     DEFAULT 'auto',
    time_limit interval DEFAULT NULL,
    seed       integer  DEFAULT 1,
    options    jsonb    DEFAULT '{}'
) RETURNS TABLE (scenario text, day date, routes integer, freight numeric, lower_bound numeric,
                 route_length float8, unassigned integer, unassigned_quantity numeric)
AS 'MODULE_PATHNAME' LANGUAGE c VOLATILE ROWS 100;

COMMENT ON FUNCTION @extschema@.papecp_compare IS
    'plans the same orders under several sets of options, and returns a row for each and each day';

-- A stable function would not see the plan in papecp_changes(old, papecp_replan(old)).
CREATE FUNCTION @extschema@.papecp_changes(old_plan_id bigint, new_plan_id bigint)
RETURNS TABLE (order_key text, change text, old_route_id integer, new_route_id integer)
LANGUAGE plpgsql VOLATILE
SET search_path = pg_catalog, pg_temp
SET jit = off
AS $$
DECLARE
    plans bigint[] := ARRAY[(@extschema@._papecp_saved_plan(old_plan_id)).plan_id,
                            (@extschema@._papecp_saved_plan(new_plan_id)).plan_id];
    -- A role with the grants of an older version is not told of times, or of drivers.
    times text := CASE WHEN has_table_privilege('@extschema@.papecp_plan_stops', 'SELECT')
                       THEN $q$SELECT plan_id, route_id, stop_seq, route_start, service_start
                               FROM @extschema@.papecp_plan_stops WHERE plan_id = ANY ($1)$q$
                       ELSE $q$SELECT 0, 0, 0, interval '0', interval '0' WHERE false$q$ END;
    drivers text := CASE WHEN has_table_privilege('@extschema@.papecp_plan_duties', 'SELECT')
                         THEN $q$SELECT plan_id, route_id, shift
                                 FROM @extschema@.papecp_plan_duties WHERE plan_id = ANY ($1)$q$
                         ELSE $q$SELECT 0, 0, '' WHERE false$q$ END;
BEGIN
    RETURN QUERY EXECUTE format($query$
        WITH planned AS (
            SELECT plan_id, o.order_key, route_id, o.vehicle, d.shift, o.quantity, stop_seq, o.geom::text,
                   round(extract(epoch FROM t.route_start), 3) AS leaves,
                   round(extract(epoch FROM t.service_start), 3) AS served, o.unassigned = 'spot' AS spot
            FROM %s.papecp_plan_orders o
            LEFT JOIN (%s) AS t (plan_id, route_id, stop_seq, route_start, service_start)
                USING (plan_id, route_id, stop_seq)
            LEFT JOIN (%s) AS d (plan_id, route_id, shift) USING (plan_id, route_id)
            WHERE plan_id = ANY ($1))
        SELECT * FROM (
            SELECT order_key, CASE
                       WHEN old.plan_id IS NULL THEN 'new'
                       WHEN new.plan_id IS NULL THEN 'gone'
                       WHEN (old.route_id, old.spot) IS DISTINCT FROM (new.route_id, new.spot) THEN 'route'
                       WHEN (old.vehicle, old.shift) IS DISTINCT FROM (new.vehicle, new.shift) THEN 'vehicle'
                       WHEN old.quantity IS DISTINCT FROM new.quantity THEN 'quantity'
                       WHEN (old.stop_seq, old.geom) IS DISTINCT FROM (new.stop_seq, new.geom) THEN 'stop'
                       WHEN (old.leaves, old.served) IS DISTINCT FROM (new.leaves, new.served) THEN 'time'
                   END AS change, old.route_id AS was_on, new.route_id AS is_on
            FROM (SELECT * FROM planned WHERE plan_id = $1[1]) AS old
            FULL JOIN (SELECT * FROM planned WHERE plan_id = $1[2]) AS new USING (order_key)) AS compared
        WHERE change IS NOT NULL
        ORDER BY is_on, was_on, order_key
    $query$, '@extschema@'::text, times, drivers) USING plans;
END
$$;

COMMENT ON FUNCTION @extschema@.papecp_changes IS
    'the orders that are new or gone, or have another route, vehicle, quantity, stop or time';
