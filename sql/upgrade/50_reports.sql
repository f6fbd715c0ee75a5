
CREATE OR REPLACE VIEW @extschema@.papecp_latest_plans WITH (security_invoker) AS
SELECT DISTINCT ON (label)
       plan_id, label, plan_date, created_at, created_by, source, parameters, freight, lower_bound,
       gap, orders, unassigned, routes, duration, warnings
FROM @extschema@.papecp_plans
WHERE plan_id = ANY (ARRAY(SELECT max(p.plan_id) FROM @extschema@.papecp_plans p GROUP BY p.label))
ORDER BY label;

CREATE OR REPLACE VIEW @extschema@.papecp_freight_by_customer WITH (security_invoker) AS
SELECT p.plan_date, p.label, p.plan_id, shares.*
FROM @extschema@.papecp_daily_plans p,
     LATERAL (SELECT o.customer_id, o.customer_key,
                     count(*) AS orders, sum(o.quantity) AS quantity, sum(o.freight_share) AS freight
              FROM @extschema@.papecp_plan_orders o
              WHERE o.plan_id = p.plan_id AND (o.route_id IS NOT NULL OR o.unassigned = 'spot')
              GROUP BY o.customer_id, o.customer_key) AS shares;

CREATE OR REPLACE VIEW @extschema@.papecp_freight_by_category WITH (security_invoker) AS
SELECT p.plan_date, p.label, p.plan_id, shares.*
FROM @extschema@.papecp_daily_plans p,
     LATERAL (SELECT o.category,
                     count(*) AS orders, sum(o.quantity) AS quantity, sum(o.freight_share) AS freight
              FROM @extschema@.papecp_plan_orders o
              WHERE o.plan_id = p.plan_id AND (o.route_id IS NOT NULL OR o.unassigned = 'spot')
              GROUP BY o.category) AS shares;

CREATE OR REPLACE VIEW @extschema@.papecp_manifest WITH (security_invoker) AS
SELECT p.plan_id, lines.*
FROM (SELECT plan_id FROM @extschema@.papecp_plans ORDER BY plan_id) AS p,
     LATERAL (SELECT o.route_id, r.route_key, o.depot_id, o.vehicle, o.stop_seq, o.customer_id,
                     o.customer_key, o.order_id, o.order_key, o.category, o.quantity, o.geom
              FROM @extschema@.papecp_plan_orders o
              JOIN @extschema@.papecp_plan_routes r USING (plan_id, route_id)
              WHERE o.plan_id = p.plan_id
              ORDER BY o.route_id, o.stop_seq, o.order_id, o.order_key) AS lines;
