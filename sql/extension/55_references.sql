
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
