
-- References between the tables, where a plain foreign key is not enough.
--
-- Every dump begins by turning check_function_bodies off and emptying search_path, and the triggers
-- know a restore by that.  A function for it would make every INSERT need EXECUTE on the function.

-- A restore creates other foreign keys after the data, but an extension's exist from the start, and
-- pg_restore --jobs loads its tables in any order.  So papecp's own keys are not checked during the
-- one statement that restores a table, if the role could have suspended them itself.
CREATE OR REPLACE FUNCTION @extschema@._papecp_suspend_foreign_keys() RETURNS trigger
LANGUAGE plpgsql
SET search_path = pg_catalog, pg_temp
AS $$
BEGIN
    IF TG_WHEN = 'AFTER' THEN
        PERFORM set_config('session_replication_role',
                           current_setting('papecp_restore.replication_role'), true),
                set_config('papecp_restore.replication_role', '', true);
    ELSIF statement_timestamp() = transaction_timestamp()
          AND starts_with(regexp_replace(current_query(), '^\s*(COPY|INSERT INTO)', ''),
                          format(' %s ', TG_RELID::regclass))
          AND has_parameter_privilege('session_replication_role', 'SET')
          -- The table has no trigger on INSERT, and no key, of the user's.  A restored one never has.
          AND NOT EXISTS (
              SELECT coalesce(nullif(tgconstrrelid, 0), tgfoid) FROM pg_trigger
              WHERE tgrelid = TG_RELID AND tgtype & 4 <> 0
              EXCEPT
              SELECT objid FROM pg_depend JOIN pg_extension e ON e.oid = refobjid
              WHERE refclassid = e.tableoid AND deptype = 'e' AND extname = 'papecp')
    THEN
        PERFORM set_config('papecp_restore.replication_role',
                           current_setting('session_replication_role'), true);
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
        EXECUTE format($triggers$
            CREATE OR REPLACE TRIGGER restore_in_any_order BEFORE INSERT ON %2$s.%1$I
            WHEN (current_setting('check_function_bodies') = 'off'
                  AND current_setting('search_path') = '')
            EXECUTE FUNCTION %2$s._papecp_suspend_foreign_keys();

            CREATE TRIGGER resume_foreign_keys AFTER INSERT ON %2$s.%1$I
            WHEN (current_setting('papecp_restore.replication_role', true) <> '')
            EXECUTE FUNCTION %2$s._papecp_suspend_foreign_keys();
            ALTER TABLE %2$s.%1$I ENABLE ALWAYS TRIGGER resume_foreign_keys;
        $triggers$, referring, '@extschema@'::text);
    END LOOP;
END
$$;

-- A foreign key from a newer table would refuse every TRUNCATE that does not name that table, and
-- programs clear their plans and reload their set-up in that way.  These triggers stand in for such
-- keys, which src/pg/results/references.c lists.

CREATE OR REPLACE FUNCTION @extschema@._papecp_remove_stops() RETURNS trigger
AS 'MODULE_PATHNAME', 'papecp_remove_stops' LANGUAGE c;

COMMENT ON FUNCTION @extschema@._papecp_remove_stops IS
    'internal: removes the stops and the other parts of a plan along with it';

CREATE OR REPLACE TRIGGER remove_deleted_stops AFTER DELETE ON @extschema@.papecp_plans
FOR EACH ROW EXECUTE FUNCTION @extschema@._papecp_remove_stops();

CREATE OR REPLACE TRIGGER remove_truncated_stops AFTER TRUNCATE ON @extschema@.papecp_plans
EXECUTE FUNCTION @extschema@._papecp_remove_stops();

-- As with foreign keys, session_replication_role stops a DELETE from cascading, but not a TRUNCATE.
ALTER TABLE @extschema@.papecp_plans ENABLE ALWAYS TRIGGER remove_truncated_stops;

CREATE OR REPLACE FUNCTION @extschema@._papecp_follow_vehicle() RETURNS trigger
AS 'MODULE_PATHNAME', 'papecp_follow_vehicle' LANGUAGE c;

COMMENT ON FUNCTION @extschema@._papecp_follow_vehicle IS
    'internal: renames and deletes what belongs to a type of vehicle along with it';

CREATE OR REPLACE TRIGGER follow_renamed_vehicle
AFTER UPDATE OF vehicle ON @extschema@.papecp_vehicles
FOR EACH ROW WHEN (NEW.vehicle <> OLD.vehicle)
EXECUTE FUNCTION @extschema@._papecp_follow_vehicle();

CREATE OR REPLACE TRIGGER follow_deleted_vehicle AFTER DELETE ON @extschema@.papecp_vehicles
FOR EACH ROW EXECUTE FUNCTION @extschema@._papecp_follow_vehicle();

CREATE OR REPLACE TRIGGER follow_truncated_vehicles AFTER TRUNCATE ON @extschema@.papecp_vehicles
EXECUTE FUNCTION @extschema@._papecp_follow_vehicle();

CREATE OR REPLACE FUNCTION @extschema@._papecp_follow_depot() RETURNS trigger
AS 'MODULE_PATHNAME', 'papecp_follow_depot' LANGUAGE c;

COMMENT ON FUNCTION @extschema@._papecp_follow_depot IS
    'internal: keeps vehicles and shifts at a renamed depot, and refuses to leave them without one';

CREATE OR REPLACE TRIGGER follow_depot AFTER UPDATE OF depot_id ON @extschema@.papecp_depots
FOR EACH ROW WHEN (NEW.depot_id <> OLD.depot_id)
EXECUTE FUNCTION @extschema@._papecp_follow_depot();

-- A cascade would lose the fleet and its rates whenever the depots are reloaded.  The check waits
-- for the commit, by when a reload has put the depot back.
CREATE CONSTRAINT TRIGGER keep_depot_in_use AFTER DELETE ON @extschema@.papecp_depots
INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION @extschema@._papecp_follow_depot();

CREATE TRIGGER warn_of_depots_in_use AFTER TRUNCATE ON @extschema@.papecp_depots
EXECUTE FUNCTION @extschema@._papecp_follow_depot();

CREATE OR REPLACE FUNCTION @extschema@._papecp_check_depot() RETURNS trigger
AS 'MODULE_PATHNAME', 'papecp_check_depot' LANGUAGE c;

COMMENT ON FUNCTION @extschema@._papecp_check_depot IS
    'internal: refuses a vehicle at an unknown depot';

CREATE OR REPLACE TRIGGER check_depot
AFTER INSERT OR UPDATE OF depot_id ON @extschema@.papecp_vehicles
FOR EACH ROW
WHEN (NEW.depot_id IS NOT NULL
      AND (current_setting('check_function_bodies') = 'on' OR current_setting('search_path') <> ''))
EXECUTE FUNCTION @extschema@._papecp_check_depot();

CREATE OR REPLACE FUNCTION @extschema@._papecp_check_zone_rate() RETURNS trigger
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

CREATE OR REPLACE TRIGGER check_new_rate AFTER INSERT ON @extschema@.papecp_zone_rates
FOR EACH ROW
WHEN (current_setting('check_function_bodies') = 'on' OR current_setting('search_path') <> '')
EXECUTE FUNCTION @extschema@._papecp_check_zone_rate();

-- A type keeps its rates while by_zone is off, and follow_vehicle may then rename them.
CREATE OR REPLACE TRIGGER check_moved_rate AFTER UPDATE OF vehicle ON @extschema@.papecp_zone_rates
FOR EACH ROW WHEN (NEW.vehicle <> OLD.vehicle AND pg_trigger_depth() = 0)
EXECUTE FUNCTION @extschema@._papecp_check_zone_rate();
