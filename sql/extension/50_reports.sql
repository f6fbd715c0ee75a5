
-- Views over the saved plans. They read with the caller's rights, so anyone may use them, and the
-- grants and policies on the tables decide what comes back.

-- Views and SQL-standard function bodies bind their names now, for good. From here to the end of
-- the script, nothing that was planted in the extension's schema can be among them.
SET LOCAL search_path = pg_catalog, pg_temp;

-- The planner takes the array for a few plans.  Otherwise it may expect hundreds, and spend a second
-- compiling a join that runs in a millisecond.
CREATE VIEW @extschema@.papecp_latest_plans WITH (security_invoker) AS
SELECT DISTINCT ON (label)
       plan_id, label, plan_date, created_at, created_by, source, parameters, freight, lower_bound,
       gap, orders, unassigned, routes, duration, warnings
FROM @extschema@.papecp_plans
WHERE plan_id = ANY (ARRAY(SELECT max(p.plan_id) FROM @extschema@.papecp_plans p GROUP BY p.label))
ORDER BY label;

COMMENT ON VIEW @extschema@.papecp_latest_plans IS 'the plan saved last under each label';

-- 82_approvals.sql has its body, which needs a later table.
CREATE VIEW @extschema@.papecp_daily_plans WITH (security_invoker) AS
TABLE @extschema@.papecp_plans;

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

CREATE VIEW @extschema@.papecp_freight_by_day WITH (security_invoker) AS
SELECT p.plan_date, p.label, p.plan_id, p.routes, p.orders, p.unassigned,
       (SELECT coalesce(sum(r.quantity), 0)
        FROM @extschema@.papecp_plan_routes r
        WHERE r.plan_id = p.plan_id)
       + CASE WHEN p.parameters #> '{options,columns}' ? 'spot_freight'
              THEN @extschema@._papecp_spot_quantity(p.plan_id) ELSE 0 END AS quantity,
       p.freight, p.lower_bound
FROM @extschema@.papecp_daily_plans p;

COMMENT ON VIEW @extschema@.papecp_freight_by_day IS 'freight for each day and label';

-- These three group or sort one plan at a time.  Done over all plans, that would keep a join from
-- choosing the plans before their orders are read.

CREATE VIEW @extschema@.papecp_freight_by_customer WITH (security_invoker) AS
SELECT p.plan_date, p.label, p.plan_id, shares.*
FROM @extschema@.papecp_daily_plans p,
     LATERAL (SELECT o.customer_id, o.customer_key,
                     count(*) AS orders, sum(o.quantity) AS quantity, sum(o.freight_share) AS freight
              FROM @extschema@.papecp_plan_orders o
              WHERE o.plan_id = p.plan_id AND (o.route_id IS NOT NULL OR o.unassigned = 'spot')
              GROUP BY o.customer_id, o.customer_key) AS shares;

COMMENT ON VIEW @extschema@.papecp_freight_by_customer IS
    'each customer''s share of the freight, for each day and label';

CREATE VIEW @extschema@.papecp_freight_by_category WITH (security_invoker) AS
SELECT p.plan_date, p.label, p.plan_id, shares.*
FROM @extschema@.papecp_daily_plans p,
     LATERAL (SELECT o.category,
                     count(*) AS orders, sum(o.quantity) AS quantity, sum(o.freight_share) AS freight
              FROM @extschema@.papecp_plan_orders o
              WHERE o.plan_id = p.plan_id AND (o.route_id IS NOT NULL OR o.unassigned = 'spot')
              GROUP BY o.category) AS shares;

COMMENT ON VIEW @extschema@.papecp_freight_by_category IS
    'each category''s share of the freight, for each day and label';

CREATE VIEW @extschema@.papecp_manifest WITH (security_invoker) AS
SELECT p.plan_id, lines.*
FROM (SELECT plan_id FROM @extschema@.papecp_plans ORDER BY plan_id) AS p,
     LATERAL (SELECT o.route_id, r.route_key, o.depot_id, o.vehicle, o.stop_seq, o.customer_id,
                     o.customer_key, o.order_id, o.order_key, o.category, o.quantity, o.geom
              FROM @extschema@.papecp_plan_orders o
              JOIN @extschema@.papecp_plan_routes r USING (plan_id, route_id)
              WHERE o.plan_id = p.plan_id
              ORDER BY o.route_id, o.stop_seq, o.order_id, o.order_key) AS lines;

COMMENT ON VIEW @extschema@.papecp_manifest IS
    'what each route of each saved plan delivers, in stop order';

GRANT SELECT ON @extschema@.papecp_latest_plans, @extschema@.papecp_daily_plans,
                @extschema@.papecp_freight_by_day, @extschema@.papecp_freight_by_customer,
                @extschema@.papecp_freight_by_category, @extschema@.papecp_manifest
TO PUBLIC;
