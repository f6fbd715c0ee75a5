BEGIN;
SELECT plan(8);
\ir plans_setup.psql

-- Monday is planned twice under "north" and twice without a label; the second time without order 4.
CREATE VIEW fewer AS SELECT * FROM day WHERE order_id <> 4;
CREATE TABLE saved AS
SELECT name, papecp_plan(orders::regclass, label => label,
                         options => jsonb_build_object('plan_date', day)) AS plan_id
FROM (VALUES ('replaced', 'day', 'north', '2030-01-07'), ('monday', 'fewer', 'north', '2030-01-07'),
             ('tuesday', 'day', 'north', '2030-01-08'), ('south', 'day', 'south', '2030-01-07'),
             ('replaced', 'day', NULL, '2030-01-07'), ('bare', 'fewer', NULL, '2030-01-07'))
     AS calls (name, orders, label, day);

SELECT bag_eq('SELECT name FROM papecp_latest_plans JOIN saved USING (plan_id)',
              '{tuesday,south,bare}'::text[], 'each label has one latest plan');
SELECT bag_eq(
    'SELECT name, quantity, freight FROM papecp_freight_by_day JOIN saved USING (plan_id)',
    $$VALUES ('monday', 7, 100), ('tuesday', 14, 150), ('south', 14, 150), ('bare', 7, 100)$$,
    'a day that was planned again counts once');
SELECT bag_eq(format('SELECT plan_date, label, sum(quantity) AS quantity, sum(freight) FROM %s '
                     'GROUP BY 1, 2', view),
              'SELECT plan_date, label, quantity, freight FROM papecp_freight_by_day',
              view || ' adds up exactly')
FROM unnest('{papecp_freight_by_customer,papecp_freight_by_category}'::text[]) AS view;

-- Route {1, 2, 3} is shared as 300 : 300 : 70.
SELECT bag_eq(
    $$SELECT customer_id, orders, round(freight) FROM papecp_freight_by_customer WHERE label = 'south'$$,
    'VALUES (10, 2, 90), (20, 1, 10), (30, 1, 50)', 'freight by customer');
SELECT bag_eq(
    $$SELECT category, orders, round(freight) FROM papecp_freight_by_category WHERE label = 'south'$$,
    $$VALUES ('C1', 1, 50), ('C2', 2, 55), ('C4', 1, 45)$$, 'freight by category');

SELECT plan_id AS monday FROM saved WHERE name = 'monday' \gset
SELECT ok(array_agg((stop_seq, order_id)::text) IN ('{"(1,3)","(2,1)","(2,2)"}', '{"(1,1)","(1,2)","(2,3)"}'),
          'the manifest lists the assigned orders in stop order, either way round')
FROM papecp_manifest WHERE plan_id = :monday;

DELETE FROM papecp_plans WHERE plan_id = :monday;
SELECT is(freight, 150.0, 'deleting a plan brings back the one that it replaced')
FROM papecp_freight_by_day WHERE label = 'north' AND plan_date = '2030-01-07';

SELECT * FROM finish();
ROLLBACK;
