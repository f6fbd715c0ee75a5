
-- Closing a month: what is amiss on each day, and what each carrier is owed.

CREATE INDEX papecp_plan_orders_order_key_idx ON @extschema@.papecp_plan_orders (order_key, customer_key);

COMMENT ON INDEX @extschema@.papecp_plan_orders_order_key_idx IS 'finds the plans that have an order';

-- Two operations may number their orders alike, so the customer must match too.  The settings, the
-- two branches and "+ 0" all keep the search for one order to a look into that index.
CREATE FUNCTION @extschema@._papecp_repeated_orders(keys text[], customers text[], day date,
                                                    own_label text, at_most integer)
RETURNS TABLE (order_key text, plan_id bigint)
LANGUAGE plpgsql STABLE PARALLEL SAFE
SET search_path = pg_catalog, pg_temp
SET jit = off
SET enable_seqscan = off
SET enable_bitmapscan = off
AS $$
DECLARE
    counted bigint[] := ARRAY(SELECT p.plan_id FROM @extschema@.papecp_daily_plans p
                              WHERE (p.plan_date, p.label) IS DISTINCT FROM (day, own_label));
BEGIN
    RETURN QUERY
    WITH served AS NOT MATERIALIZED (
        SELECT o.plan_id, o.order_key, o.customer_key FROM @extschema@.papecp_plan_orders o
        WHERE o.plan_id + 0 = ANY (counted) AND (o.route_id IS NOT NULL OR o.unassigned = 'spot')
          AND NOT EXISTS (SELECT FROM @extschema@.papecp_plan_marks m
                          WHERE (m.plan_id, m.order_key, m.mark) = (o.plan_id, o.order_key, 'failed')
                          OFFSET 0))
    SELECT given.key, other.plan_id
    FROM unnest(keys, customers) AS given (key, customer),
         LATERAL (SELECT s.plan_id FROM served s
                  WHERE s.order_key = given.key AND s.customer_key = given.customer
                  UNION ALL
                  SELECT s.plan_id FROM served s
                  WHERE s.order_key = given.key AND s.customer_key IS NULL AND given.customer IS NULL
                  LIMIT 1) AS other
    WHERE cardinality(counted) > 0
    LIMIT at_most;
END
$$;

COMMENT ON FUNCTION @extschema@._papecp_repeated_orders IS
    'internal: those of these orders that a counted plan of another day or label serves';

GRANT EXECUTE ON FUNCTION @extschema@._papecp_repeated_orders TO PUBLIC;

CREATE FUNCTION @extschema@.papecp_status(since date, until date DEFAULT current_date)
RETURNS TABLE (plan_date date, label text, plan_id bigint, approved boolean, problems text[])
LANGUAGE plpgsql STABLE PARALLEL SAFE
SET search_path = pg_catalog, pg_temp
SET jit = off
AS $$
BEGIN
    IF (isfinite(since) AND isfinite(until)) IS NOT TRUE THEN
        RAISE invalid_parameter_value USING MESSAGE = 'since and until must be finite dates';
    END IF;

    -- A label of the week before is still in use, or a job that failed every night would not show.
    RETURN QUERY
    WITH counted AS (SELECT p.plan_id, p.plan_date, p.label, p.orders, p.unassigned
                     FROM @extschema@.papecp_daily_plans p WHERE p.plan_date BETWEEN since - 7 AND until)
    SELECT since + n, l.label, p.plan_id,
           EXISTS (SELECT FROM @extschema@.papecp_plan_approvals a WHERE a.plan_id = p.plan_id),
           CASE WHEN p.plan_id IS NULL THEN '{missing}' ELSE array_remove(ARRAY[
               CASE WHEN p.orders = 0 THEN 'empty' END,
               CASE WHEN p.unassigned > 0 THEN 'unassigned' END,
               (SELECT 'violations' FROM @extschema@.papecp_plan_routes r
                WHERE r.plan_id = p.plan_id HAVING bool_or(r.violations <> '{}')),
               (SELECT 'repeated'
                FROM (SELECT array_agg(o.order_key) AS keys, array_agg(o.customer_key) AS customers
                      FROM @extschema@.papecp_plan_orders o
                      WHERE o.plan_id = p.plan_id AND (o.route_id IS NOT NULL OR o.unassigned = 'spot')
                        AND o.order_key NOT IN (SELECT m.order_key FROM @extschema@.papecp_plan_marks m
                                                WHERE m.plan_id = p.plan_id AND m.mark = 'failed')) AS served,
                     @extschema@._papecp_repeated_orders(keys, customers, p.plan_date, p.label, 1))],
               NULL) END
    FROM generate_series(0, until - since) AS n
    CROSS JOIN (SELECT DISTINCT c.label FROM counted c) AS l
    LEFT JOIN counted p ON p.plan_date = since + n AND p.label IS NOT DISTINCT FROM l.label
    ORDER BY 1, 2;
END
$$;

COMMENT ON FUNCTION @extschema@.papecp_status IS
    'the plan that counts on each day under each label in use, and what is amiss with it';

CREATE INDEX papecp_plan_orders_spot_idx ON @extschema@.papecp_plan_orders (plan_id)
WHERE unassigned = 'spot';

COMMENT ON INDEX @extschema@.papecp_plan_orders_spot_idx IS 'finds the spot orders of a plan';

CREATE VIEW @extschema@.papecp_freight_by_carrier WITH (security_invoker) AS
SELECT p.plan_date, p.label, p.plan_id, bills.*
FROM @extschema@.papecp_daily_plans p,
     LATERAL (SELECT v.carrier, count(*) AS routes, sum(r.quantity) AS quantity,
                     sum(r.route_length) AS km, sum(r.freight - coalesce(d.duty_cost, 0)) AS freight,
                     coalesce(sum(d.duty_cost), 0) AS duty_cost
              FROM @extschema@.papecp_plan_routes r
              LEFT JOIN @extschema@.papecp_plan_vehicles v USING (plan_id, vehicle)
              LEFT JOIN @extschema@.papecp_plan_duties d USING (plan_id, route_id)
              WHERE r.plan_id = p.plan_id
              GROUP BY v.carrier
              UNION ALL
              SELECT 'spot', 0, sum(o.quantity), 0, sum(o.freight_share), 0
              FROM @extschema@.papecp_plan_orders o
              WHERE o.plan_id = p.plan_id AND o.unassigned = 'spot'
              HAVING count(*) > 0) AS bills;

COMMENT ON VIEW @extschema@.papecp_freight_by_carrier IS
    'what each carrier bills, and the drivers'' pay beside it, for each day and label';

GRANT SELECT ON @extschema@.papecp_freight_by_carrier TO PUBLIC;
