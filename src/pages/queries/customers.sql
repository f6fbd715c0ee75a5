-- For contacts.c: the plan's customers, which relation held them, and which column is their key.
WITH plan AS (
    SELECT source, created_by, parameters ->> 'customers' AS argument,
           parameters #> '{options,columns}' AS columns,
           NOT EXISTS (SELECT FROM @extschema@.papecp_plan_orders
                       WHERE plan_id = $1 AND customer_key IS NOT NULL) AS by_order
    FROM @extschema@.papecp_plans
    WHERE plan_id = $1
),
key AS (
    SELECT CASE WHEN by_order
                THEN coalesce(columns ->> 'order', columns ->> 'order_id', columns ->> 'id',
                              'order_id')
                ELSE coalesce(columns ->> 'customer', columns ->> 'customer_id', 'customer_id')
           END AS name
    FROM plan
),
-- Named as a plan names them. Casting a name to regclass would fail if the caller may not use it.
relations AS NOT MATERIALIZED (
    SELECT c.oid, c.relname, c.relnamespace,
           format('%I.%I', CASE n.oid WHEN pg_my_temp_schema() THEN 'pg_temp' ELSE n.nspname END,
                  c.relname) AS name
    FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace
    WHERE c.relkind IN ('r', 'p', 'v', 'm', 'f') AND NOT pg_is_other_temp_schema(n.oid)
      AND has_schema_privilege(n.oid, 'USAGE')
),
orders AS (
    SELECT * FROM relations WHERE name = (SELECT source FROM plan)
),
referenced AS (
    SELECT f.confrelid AS oid, target.attname
    FROM pg_constraint f
    JOIN pg_attribute own ON (own.attrelid, own.attnum) = (f.conrelid, f.conkey[1])
    JOIN pg_attribute target ON (target.attrelid, target.attnum) = (f.confrelid, f.confkey[1])
    WHERE f.contype = 'f' AND f.conparentid = 0 AND cardinality(f.conkey) = 1
      AND f.conrelid = (SELECT oid FROM orders)
      AND lower(own.attname) = (SELECT lower(name) FROM key)
)
SELECT jsonb_build_object(
    'by_order', by_order,
    'key', (SELECT name FROM key),
    'keys', (SELECT coalesce(jsonb_agg(jsonb_build_object(
                        'key', saved, 'is_number', saved ~ '^-?(0|[1-9][0-9]*)([.][0-9]+)?$')), '[]')
             FROM (SELECT DISTINCT CASE WHEN by_order THEN order_key ELSE customer_key END
                   FROM @extschema@.papecp_plan_orders
                   WHERE plan_id = $1 AND $2 IN (0, route_id)) AS keys (saved)
             WHERE saved IS NOT NULL),
    'orders', (SELECT oid FROM orders),
    'referenced', (SELECT jsonb_object_agg(oid, attname) FROM referenced),
    'relation', CASE
        -- Reading a view runs its owner's code, so another role's plan must not choose one.
        WHEN created_by <> current_user OR by_order THEN NULL
        WHEN argument IS NOT NULL THEN (SELECT oid FROM relations WHERE name = argument)
        WHEN EXISTS (SELECT FROM referenced)
            THEN (SELECT min(oid) FROM referenced JOIN relations USING (oid)
                  HAVING count(DISTINCT oid) = 1)
        ELSE (SELECT oid FROM relations
              WHERE relname = 'customers' AND relnamespace = (SELECT relnamespace FROM orders))
    END)
FROM plan
