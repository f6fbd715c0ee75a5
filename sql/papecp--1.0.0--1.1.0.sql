-- complain if script is sourced in psql, rather than via ALTER EXTENSION
\echo Use "ALTER EXTENSION papecp UPDATE TO '1.1.0'" to load this file. \quit

-- The reasons for each object are beside its definition in sql/extension.  Nothing here may GRANT
-- on an older object: that would record the user's grants as the extension's, and dumps omit those.

-- Result types

COMMENT ON COLUMN papecp_delivery.freight_share IS 'the order''s part of route_freight, by quantity times distance; or its spot freight';
COMMENT ON COLUMN papecp_plan_orders.freight_share IS 'the order''s part of route_freight, by quantity times distance; or its spot freight';
COMMENT ON COLUMN papecp_delivery.lower_bound IS 'a proved floor on the freight of all orders on a route or sent at spot freight; only from method auto';
COMMENT ON COLUMN papecp_plan_orders.lower_bound IS 'a proved floor on the freight of all orders on a route or sent at spot freight; only from method auto';
COMMENT ON COLUMN papecp_delivery.route_length IS 'the length driven on the whole tour, with the way back if the vehicle returns';
COMMENT ON COLUMN papecp_plan_orders.route_length IS 'the length driven on the whole tour, with the way back if the vehicle returns';
COMMENT ON COLUMN papecp_delivery.unassigned IS 'why the order has no route; spot if it is sent at its spot freight';
COMMENT ON COLUMN papecp_plan_orders.unassigned IS 'why the order has no route; spot if it is sent at its spot freight';
COMMENT ON COLUMN papecp_route.route_length IS 'the length driven, with the way back if the vehicle returns';
COMMENT ON COLUMN papecp_plan_routes.route_length IS 'the length driven, with the way back if the vehicle returns';

CREATE TYPE papecp_visit AS (
    route_id      integer,
    stop_seq      integer,
    order_id      bigint,
    customer_id   bigint,
    order_key     text,
    customer_key  text,
    category      text,
    quantity      numeric,
    distance      float8,
    azimuth       float8,
    depot_id      text,
    vehicle       text,
    freight_share numeric,
    route_freight numeric,
    route_length  float8,
    lower_bound   numeric,
    geom          geometry,
    unassigned    text,
    route_start   interval,
    arrival       interval,
    service_start interval,
    departure     interval,
    route_end     interval
);

COMMENT ON TYPE papecp_visit IS 'an order, its place in a plan, and its times from midnight of the plan''s date';
COMMENT ON COLUMN papecp_visit.route_start IS 'when the route leaves the depot';
COMMENT ON COLUMN papecp_visit.arrival IS 'when the vehicle reaches the stop';
COMMENT ON COLUMN papecp_visit.service_start IS 'when service begins, after any wait for the window';
COMMENT ON COLUMN papecp_visit.departure IS 'when the vehicle leaves the stop';
COMMENT ON COLUMN papecp_visit.route_end IS 'when the route is back, or leaves its last stop if it does not return';

-- Its other columns mean what they do in papecp_delivery.
DO $$
DECLARE
    statement text;
BEGIN
    FOR statement IN
        SELECT pg_catalog.format('COMMENT ON COLUMN papecp_visit.%I IS %L',
                                 VARIADIC ARRAY[attname::text, pg_catalog.col_description(attrelid, attnum::integer)])
        FROM pg_catalog.pg_attribute WHERE attrelid = 'papecp_delivery'::regclass::oid
    LOOP
        EXECUTE statement;
    END LOOP;
END
$$;

CREATE FUNCTION papecp_schedule(
    orders     regclass,
    max_angle  float8   DEFAULT 60,
    customers  regclass DEFAULT NULL,
    depot      geometry DEFAULT NULL,
    capacity   numeric  DEFAULT NULL,
    method     text     DEFAULT 'auto',
    time_limit interval DEFAULT NULL,
    seed       integer  DEFAULT 1,
    options    jsonb    DEFAULT '{}'
) RETURNS SETOF papecp_visit
AS 'MODULE_PATHNAME' LANGUAGE c VOLATILE;

COMMENT ON FUNCTION papecp_schedule IS 'groups the orders of a relation into routes, and returns a row for each order with its times';

-- From here on, no name can bind to something planted in the schema.  The checks below run at once
-- on the rows that exist, with the rights of the superuser who updates.
SET LOCAL search_path = pg_catalog, pg_temp;

-- New tables
--
-- A role that could dump every table must be able to dump these too, or its backups would fail.  It
-- gets them through default privileges, which unlike a GRANT do not count as the extension's own.
DO $$
DECLARE
    backup_roles text := (
        SELECT string_agg(quote_ident(r.rolname), ', ')
        FROM pg_roles r
        WHERE r.rolbypassrls AND NOT pg_has_role(r.oid, 'pg_read_all_data', 'USAGE')
          AND (SELECT bool_and(has_table_privilege(r.oid, dumped, 'SELECT'))
               FROM pg_extension, unnest(extconfig) AS dumped WHERE extname = 'papecp')
          -- The REVOKE below must not take away a default that was there before.
          AND NOT EXISTS (SELECT FROM pg_default_acl, aclexplode(defaclacl)
                          WHERE pg_get_userbyid(defaclrole) = current_user
                            AND defaclnamespace = '@extschema@'::regnamespace AND defaclobjtype = 'r'
                            AND grantee = r.oid AND privilege_type = 'SELECT'));
BEGIN
    IF backup_roles IS NOT NULL THEN
        EXECUTE 'ALTER DEFAULT PRIVILEGES IN SCHEMA @extschema@ GRANT SELECT ON TABLES TO '
                || backup_roles;
    END IF;

    CREATE TABLE @extschema@.papecp_zone_rates (
        vehicle            text,
        zone               text CHECK (btrim(zone) <> ''),
        price              numeric CHECK (price BETWEEN 0 AND 1e15),
        price_per_quantity numeric CHECK (price_per_quantity BETWEEN 0 AND 1e15),
        PRIMARY KEY (vehicle, zone),
        CONSTRAINT papecp_zone_rates_priced_check CHECK (price IS NOT NULL OR price_per_quantity IS NOT NULL)
    );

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

    IF backup_roles IS NOT NULL THEN
        EXECUTE 'ALTER DEFAULT PRIVILEGES IN SCHEMA @extschema@ REVOKE SELECT ON TABLES FROM '
                || backup_roles;
    END IF;
END
$$;

-- Set-up tables

ALTER TABLE @extschema@.papecp_depots
    ADD COLUMN opens interval CHECK (opens BETWEEN '0' AND '366 days'),
    ADD COLUMN closes interval CHECK (closes BETWEEN '0' AND '366 days'),
    ADD CONSTRAINT papecp_depots_hours_check CHECK (opens <= closes);

COMMENT ON COLUMN @extschema@.papecp_depots.opens IS 'no route leaves earlier; from midnight of the plan''s date; null counts as midnight';
COMMENT ON COLUMN @extschema@.papecp_depots.closes IS 'every route ends by then; may pass 24 hours; null for no limit';

ALTER TABLE @extschema@.papecp_categories
    ADD COLUMN requires text[] CHECK (requires IS NULL OR ('' <> ALL (requires)) IS TRUE);

COMMENT ON COLUMN @extschema@.papecp_categories.requires IS 'the features that a vehicle must have to carry these goods';

ALTER TABLE @extschema@.papecp_vehicles
    ADD COLUMN features text[] CHECK (features IS NULL OR ('' <> ALL (features)) IS TRUE),
    ADD COLUMN depot_id text,
    ADD COLUMN speed numeric CHECK (speed BETWEEN 1e-6 AND 1e15),
    ADD COLUMN stop_time interval CHECK (stop_time BETWEEN '0' AND '366 days'),
    ADD COLUMN max_duration interval CHECK (max_duration > '0' AND max_duration <= '366 days'),
    ADD COLUMN max_length numeric CHECK (max_length > 0 AND max_length <= 1e15);

-- Where a column of the user's has the table's row type, PostgreSQL refuses to give the existing rows
-- a default.  They then get nulls, which count the same.
DO $$
DECLARE
    added record;
BEGIN
    FOR added IN VALUES
        ('papecp_vehicles', 'returns', 'boolean', 'true'),
        ('papecp_vehicles', 'cost_per_km_driven', 'numeric CHECK (cost_per_km_driven BETWEEN 0 AND 1e15)', '0'),
        ('papecp_vehicles', 'free_stops', 'integer CHECK (free_stops >= 0)', '0'),
        ('papecp_vehicles', 'cost_per_quantity', 'numeric CHECK (cost_per_quantity BETWEEN 0 AND 1e15)', '0'),
        ('papecp_vehicles', 'minimum_quantity', 'numeric CHECK (minimum_quantity BETWEEN 0 AND 1e30)', '0'),
        ('papecp_vehicles', 'by_zone', 'boolean', 'false'),
        ('papecp_rates', 'price_per_km', 'numeric CHECK (price_per_km BETWEEN 0 AND 1e15)', '0')
    LOOP
        BEGIN
            EXECUTE format('ALTER TABLE %s.%I ADD %I %s DEFAULT %s', '@extschema@'::text,
                           added.column1, added.column2, added.column3, added.column4);
        EXCEPTION WHEN feature_not_supported THEN
            EXECUTE format('ALTER TABLE %s.%I ADD %3$I %s, ALTER %3$I SET DEFAULT %5$s', '@extschema@'::text,
                           added.column1, added.column2, added.column3, added.column4);
        END;
    END LOOP;
END
$$;

COMMENT ON COLUMN @extschema@.papecp_vehicles.features IS 'what the type offers to orders that require it, such as a cold box';
COMMENT ON COLUMN @extschema@.papecp_vehicles.depot_id IS 'the only depot that has this type; null for every depot';
COMMENT ON COLUMN @extschema@.papecp_vehicles.speed IS 'km, or plane units, of straight line in an hour; switches the clock on';
COMMENT ON COLUMN @extschema@.papecp_vehicles.stop_time IS 'the stay at each stop, before service times are added; null counts as 0';
COMMENT ON COLUMN @extschema@.papecp_vehicles.max_duration IS 'the longest that a route may take, waiting included; null for no limit';
COMMENT ON COLUMN @extschema@.papecp_vehicles.max_length IS 'the most length driven on one route; null for no limit';
COMMENT ON COLUMN @extschema@.papecp_vehicles.returns IS 'whether the way back counts in a route''s duration and length; null counts as true';
COMMENT ON COLUMN @extschema@.papecp_vehicles.cost_per_km_driven IS 'charged on the length driven; null counts as 0';
COMMENT ON COLUMN @extschema@.papecp_vehicles.free_stops IS 'the stops of a route that pay no cost_per_stop; null counts as 0';
COMMENT ON COLUMN @extschema@.papecp_vehicles.cost_per_quantity IS 'charged on the quantity, unless the band or zone has its own rate; null counts as 0';
COMMENT ON COLUMN @extschema@.papecp_vehicles.minimum_quantity IS 'the least quantity that a route is charged for; null counts as 0';
COMMENT ON COLUMN @extschema@.papecp_vehicles.by_zone IS 'whether papecp_zone_rates prices the type, in place of distance; null counts as false';

ALTER TABLE @extschema@.papecp_rates
    ADD COLUMN price_per_quantity numeric CHECK (price_per_quantity BETWEEN 0 AND 1e15);

COMMENT ON COLUMN @extschema@.papecp_rates.price_per_km IS 'charged on the distance past the band''s near edge; null counts as 0';
COMMENT ON COLUMN @extschema@.papecp_rates.price_per_quantity IS 'charged on the quantity; null for the vehicle''s cost_per_quantity';

CREATE UNIQUE INDEX papecp_zone_rates_spelling_key ON @extschema@.papecp_zone_rates (vehicle, lower(btrim(zone)));

COMMENT ON TABLE @extschema@.papecp_zone_rates IS 'the zones that a by_zone vehicle serves; the dearest on a route sets its price';
COMMENT ON COLUMN @extschema@.papecp_zone_rates.vehicle IS 'the type of vehicle, which must be by_zone';
COMMENT ON COLUMN @extschema@.papecp_zone_rates.zone IS 'the name, which orders match in any letter case and with spaces trimmed';
COMMENT ON COLUMN @extschema@.papecp_zone_rates.price IS 'the price of a route to the zone; null counts as 0';
COMMENT ON COLUMN @extschema@.papecp_zone_rates.price_per_quantity IS 'charged on the quantity; null for the vehicle''s cost_per_quantity';
COMMENT ON INDEX @extschema@.papecp_zone_rates_spelling_key IS 'refuses two names that would match the same orders';

SELECT pg_catalog.pg_extension_config_dump('@extschema@.papecp_zone_rates', '');

-- Saved plans

COMMENT ON COLUMN @extschema@.papecp_plans.freight IS 'the freight of all routes and spot orders';
COMMENT ON COLUMN @extschema@.papecp_plans.unassigned IS
    'the number of orders neither on a route nor sent at spot freight';
COMMENT ON COLUMN @extschema@.papecp_plans.lower_bound IS
    'no plan for the orders served costs less; null for methods that prove no bound';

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

ALTER TABLE @extschema@.papecp_plan_stops ENABLE ROW LEVEL SECURITY;
CREATE POLICY visible ON @extschema@.papecp_plan_stops FOR SELECT
    USING (plan_id IN (SELECT p.plan_id FROM @extschema@.papecp_plans p));
COMMENT ON POLICY visible ON @extschema@.papecp_plan_stops IS 'whoever sees a plan sees its parts';
CREATE POLICY own ON @extschema@.papecp_plan_stops FOR INSERT
    WITH CHECK (plan_id IN (SELECT p.plan_id FROM @extschema@.papecp_plans p
                            WHERE p.created_by IN (SELECT @extschema@._papecp_roles())));
COMMENT ON POLICY own ON @extschema@.papecp_plan_stops IS 'a role adds parts only to its own plans';

SELECT pg_catalog.pg_extension_config_dump('@extschema@.papecp_plan_stops', '');

-- Reports count spot orders.

-- Written into the view, this query would turn away those who may read only plans and routes.
CREATE FUNCTION @extschema@._papecp_spot_quantity(plan bigint) RETURNS numeric
LANGUAGE plpgsql STABLE PARALLEL SAFE
SET search_path = pg_catalog, pg_temp
AS $$
BEGIN
    IF EXISTS (SELECT FROM unnest('{plan_id,quantity,unassigned}'::text[]) AS needed
               WHERE NOT has_column_privilege('@extschema@.papecp_plan_orders', needed, 'SELECT'))
    THEN
        RETURN 0;
    END IF;
    RETURN (SELECT coalesce(sum(o.quantity), 0) FROM @extschema@.papecp_plan_orders o
            WHERE o.plan_id = plan AND o.unassigned = 'spot');
END
$$;

COMMENT ON FUNCTION @extschema@._papecp_spot_quantity IS
    'internal: the quantity of those of a plan''s spot orders that the current role may read';

-- Whatever the default privileges say.
GRANT EXECUTE ON FUNCTION @extschema@._papecp_spot_quantity TO PUBLIC;

CREATE OR REPLACE VIEW @extschema@.papecp_freight_by_day WITH (security_invoker) AS
SELECT p.plan_date, p.label, p.plan_id, p.routes, p.orders, p.unassigned,
       (SELECT coalesce(sum(r.quantity), 0)
        FROM @extschema@.papecp_plan_routes r
        WHERE r.plan_id = p.plan_id)
       + CASE WHEN p.parameters #> '{options,columns}' ? 'spot_freight'
              THEN @extschema@._papecp_spot_quantity(p.plan_id) ELSE 0 END AS quantity,
       p.freight, p.lower_bound
FROM @extschema@.papecp_daily_plans p;

CREATE OR REPLACE VIEW @extschema@.papecp_freight_by_customer WITH (security_invoker) AS
SELECT p.plan_date, p.label, p.plan_id, o.customer_id, o.customer_key,
       count(*) AS orders, sum(o.quantity) AS quantity, sum(o.freight_share) AS freight
FROM @extschema@.papecp_daily_plans p
JOIN @extschema@.papecp_plan_orders o USING (plan_id)
WHERE o.route_id IS NOT NULL OR o.unassigned = 'spot'
GROUP BY p.plan_date, p.label, p.plan_id, o.customer_id, o.customer_key;

CREATE OR REPLACE VIEW @extschema@.papecp_freight_by_category WITH (security_invoker) AS
SELECT p.plan_date, p.label, p.plan_id, o.category,
       count(*) AS orders, sum(o.quantity) AS quantity, sum(o.freight_share) AS freight
FROM @extschema@.papecp_daily_plans p
JOIN @extschema@.papecp_plan_orders o USING (plan_id)
WHERE o.route_id IS NOT NULL OR o.unassigned = 'spot'
GROUP BY p.plan_date, p.label, p.plan_id, o.category;

-- References between the tables, where a plain foreign key is not enough.
--
-- Every dump begins by turning check_function_bodies off and emptying search_path, and the triggers
-- know a restore by that.  A function for it would make every INSERT need EXECUTE on the function.

-- A restore creates other foreign keys after the data, but an extension's exist from the start, and
-- pg_restore --jobs loads its tables in any order.  So their checks rest while a table is restored
-- in a transaction of its own, by a role that could have suspended them itself.
CREATE FUNCTION @extschema@._papecp_suspend_foreign_keys() RETURNS trigger
LANGUAGE plpgsql
SET search_path = pg_catalog, pg_temp
AS $$
BEGIN
    IF statement_timestamp() = transaction_timestamp()
       AND has_parameter_privilege('session_replication_role', 'SET') THEN
        SET LOCAL session_replication_role = replica;
    END IF;
    RETURN NULL;
END
$$;

COMMENT ON FUNCTION @extschema@._papecp_suspend_foreign_keys IS
    'internal: lets a parallel restore load a table before the one that it refers to';

DO $$
DECLARE
    referring text;
BEGIN
    FOREACH referring IN ARRAY ARRAY['papecp_compatibility', 'papecp_rates', 'papecp_plan_depots',
                                     'papecp_plan_routes', 'papecp_plan_orders'] LOOP
        EXECUTE format($trigger$
            CREATE TRIGGER restore_in_any_order BEFORE INSERT ON %2$s.%1$I
            WHEN (current_setting('check_function_bodies') = 'off'
                  AND current_setting('search_path') = '')
            EXECUTE FUNCTION %2$s._papecp_suspend_foreign_keys()
        $trigger$, referring, '@extschema@'::text);
    END LOOP;
END
$$;

-- A foreign key from the stops would refuse every TRUNCATE of the plans that does not name them.
CREATE FUNCTION @extschema@._papecp_remove_stops() RETURNS trigger
AS 'MODULE_PATHNAME', 'papecp_remove_stops' LANGUAGE c;

COMMENT ON FUNCTION @extschema@._papecp_remove_stops IS
    'internal: removes stops along with their plan, as their table''s owner, like a foreign key';

CREATE TRIGGER remove_deleted_stops AFTER DELETE ON @extschema@.papecp_plans
FOR EACH ROW EXECUTE FUNCTION @extschema@._papecp_remove_stops();

CREATE TRIGGER remove_truncated_stops AFTER TRUNCATE ON @extschema@.papecp_plans
EXECUTE FUNCTION @extschema@._papecp_remove_stops();

-- As with foreign keys, session_replication_role stops a DELETE from cascading, but not a TRUNCATE.
ALTER TABLE @extschema@.papecp_plans ENABLE ALWAYS TRIGGER remove_truncated_stops;

-- A vehicle's depot and a zone's vehicle are kept by triggers.  Foreign keys would refuse
-- "TRUNCATE papecp_depots" and "TRUNCATE papecp_vehicles, papecp_rates" even to those who use
-- neither, and programs reload their set-up in that way.

CREATE FUNCTION @extschema@._papecp_check_depot() RETURNS trigger
LANGUAGE plpgsql
SET search_path = pg_catalog, pg_temp
AS $$
BEGIN
    IF NOT EXISTS (SELECT FROM @extschema@.papecp_depots d WHERE d.depot_id = NEW.depot_id) THEN
        RAISE foreign_key_violation USING
            MESSAGE = format('depot "%s" of vehicle "%s" is not in papecp_depots',
                             NEW.depot_id, NEW.vehicle),
            HINT = 'Insert the depot first, or leave depot_id null for a type that every depot has.';
    END IF;
    RETURN NULL;
END
$$;

COMMENT ON FUNCTION @extschema@._papecp_check_depot IS
    'internal: refuses a vehicle at an unknown depot';

CREATE TRIGGER check_depot AFTER INSERT OR UPDATE OF depot_id ON @extschema@.papecp_vehicles
FOR EACH ROW
WHEN (NEW.depot_id IS NOT NULL
      AND (current_setting('check_function_bodies') = 'on' OR current_setting('search_path') <> ''))
EXECUTE FUNCTION @extschema@._papecp_check_depot();

CREATE FUNCTION @extschema@._papecp_follow_depot() RETURNS trigger
LANGUAGE plpgsql
SET search_path = pg_catalog, pg_temp
AS $$
BEGIN
    -- Renaming a depot that has no vehicles of its own takes no right on papecp_vehicles.
    IF has_table_privilege('@extschema@.papecp_vehicles', 'SELECT') THEN
        IF EXISTS (SELECT FROM @extschema@.papecp_vehicles WHERE depot_id = OLD.depot_id) THEN
            UPDATE @extschema@.papecp_vehicles SET depot_id = NEW.depot_id
            WHERE depot_id = OLD.depot_id;
        END IF;
    END IF;
    RETURN NULL;
END
$$;

COMMENT ON FUNCTION @extschema@._papecp_follow_depot IS
    'internal: keeps vehicles at their depot when it is renamed';

CREATE TRIGGER follow_depot AFTER UPDATE OF depot_id ON @extschema@.papecp_depots
FOR EACH ROW WHEN (NEW.depot_id <> OLD.depot_id)
EXECUTE FUNCTION @extschema@._papecp_follow_depot();

CREATE FUNCTION @extschema@._papecp_check_zone_rate() RETURNS trigger
LANGUAGE plpgsql
SET search_path = pg_catalog, pg_temp
AS $$
DECLARE
    by_zone boolean;
BEGIN
    SELECT v.by_zone INTO by_zone FROM @extschema@.papecp_vehicles v WHERE v.vehicle = NEW.vehicle;
    IF NOT FOUND THEN
        RAISE foreign_key_violation USING
            MESSAGE = format('vehicle "%s" of zone "%s" is not in papecp_vehicles',
                             NEW.vehicle, NEW.zone);
    ELSIF by_zone IS NOT TRUE THEN
        RAISE check_violation USING
            MESSAGE = format('vehicle "%s" is not priced by zone', NEW.vehicle),
            DETAIL = format('Its price for zone "%s" would never be charged.', NEW.zone),
            HINT = 'Set by_zone in papecp_vehicles first.';
    END IF;
    RETURN NULL;
END
$$;

COMMENT ON FUNCTION @extschema@._papecp_check_zone_rate IS
    'internal: refuses a zone''s price for a vehicle that is not by_zone';

CREATE TRIGGER check_new_rate AFTER INSERT ON @extschema@.papecp_zone_rates
FOR EACH ROW
WHEN (current_setting('check_function_bodies') = 'on' OR current_setting('search_path') <> '')
EXECUTE FUNCTION @extschema@._papecp_check_zone_rate();

-- A type keeps its rates while by_zone is off, and follow_vehicle may then rename them.
CREATE TRIGGER check_moved_rate AFTER UPDATE OF vehicle ON @extschema@.papecp_zone_rates
FOR EACH ROW WHEN (NEW.vehicle <> OLD.vehicle AND pg_trigger_depth() = 0)
EXECUTE FUNCTION @extschema@._papecp_check_zone_rate();

CREATE FUNCTION @extschema@._papecp_follow_vehicle() RETURNS trigger
LANGUAGE plpgsql
SET search_path = pg_catalog, pg_temp
AS $$
BEGIN
    -- Only a by_zone type takes a right on papecp_zone_rates.
    IF OLD.by_zone IS NOT TRUE
       AND NOT (has_table_privilege('@extschema@.papecp_zone_rates', 'SELECT')
                AND has_table_privilege('@extschema@.papecp_zone_rates',
                                        replace(TG_OP, 'TRUNCATE', 'DELETE'))) THEN
        RETURN NULL;
    ELSIF TG_OP = 'UPDATE' THEN
        UPDATE @extschema@.papecp_zone_rates SET vehicle = NEW.vehicle WHERE vehicle = OLD.vehicle;
    ELSIF TG_OP = 'DELETE' THEN
        DELETE FROM @extschema@.papecp_zone_rates WHERE vehicle = OLD.vehicle;
    ELSE
        DELETE FROM @extschema@.papecp_zone_rates;
    END IF;
    RETURN NULL;
END
$$;

COMMENT ON FUNCTION @extschema@._papecp_follow_vehicle IS
    'internal: renames and deletes zones'' prices along with their vehicle';

CREATE TRIGGER follow_renamed_vehicle AFTER UPDATE OF vehicle ON @extschema@.papecp_vehicles
FOR EACH ROW WHEN (NEW.vehicle <> OLD.vehicle)
EXECUTE FUNCTION @extschema@._papecp_follow_vehicle();

CREATE TRIGGER follow_deleted_vehicle AFTER DELETE ON @extschema@.papecp_vehicles
FOR EACH ROW EXECUTE FUNCTION @extschema@._papecp_follow_vehicle();

CREATE TRIGGER follow_truncated_vehicles AFTER TRUNCATE ON @extschema@.papecp_vehicles
EXECUTE FUNCTION @extschema@._papecp_follow_vehicle();

-- The library now makes the pages.  papecp_map is replaced in place, for the views that call it.

CREATE OR REPLACE FUNCTION @extschema@.papecp_map(plan_id bigint) RETURNS text
AS 'MODULE_PATHNAME' LANGUAGE c VOLATILE STRICT;

COMMENT ON FUNCTION @extschema@.papecp_map(bigint) IS
    'a saved plan as one self-contained HTML page';

CREATE FUNCTION @extschema@.papecp_map(plan_id bigint, options jsonb) RETURNS text
AS 'MODULE_PATHNAME' LANGUAGE c VOLATILE;

COMMENT ON FUNCTION @extschema@.papecp_map(bigint, jsonb) IS
    'a saved plan as one self-contained HTML page, with names, a background and a language';

CREATE FUNCTION @extschema@.papecp_driver_sheets(plan_id bigint, options jsonb DEFAULT '{}')
RETURNS text
AS 'MODULE_PATHNAME' LANGUAGE c VOLATILE;

COMMENT ON FUNCTION @extschema@.papecp_driver_sheets IS
    'a sheet for the driver of each route of a saved plan, as one HTML page that holds no money';

DROP FUNCTION
    @extschema@._papecp_code_point, @extschema@._papecp_ascii, @extschema@._papecp_escape,
    @extschema@._papecp_figure, @extschema@._papecp_quantity, @extschema@._papecp_svg_point,
    @extschema@._papecp_postgis, @extschema@._papecp_map_unit, @extschema@._papecp_map_places,
    @extschema@._papecp_map_wedge, @extschema@._papecp_map_route, @extschema@._papecp_map_marker,
    @extschema@._papecp_map_flags, @extschema@._papecp_map_step, @extschema@._papecp_map_rings,
    @extschema@._papecp_map_frame, @extschema@._papecp_map_drawings, @extschema@._papecp_map_totals,
    @extschema@._papecp_map_stops, @extschema@._papecp_map_routes,
    @extschema@._papecp_map_unassigned, @extschema@._papecp_map_warnings,
    @extschema@._papecp_map_style, @extschema@._papecp_map_script;
