-- A customer whose windows do not all meet: which orders share a visit.  At a speed of 60, a unit is a minute.
BEGIN;
SELECT plan(11);
\ir day_setup.psql
ALTER TABLE day ADD category text;
UPDATE papecp_vehicles SET speed = 60, stop_time = '5 min', cost_per_stop = 7;

-- Order 2 could come with 1 or with 3, but may ride only with 3.
INSERT INTO day (id, customer_id, category, geom, window_start, window_end)
VALUES (1, 1, 'C1', ST_Point(0, 30), '08:00', '09:00'), (2, 1, 'C2', ST_Point(0, 30), '08:00', '12:00'),
       (3, 1, 'C4', ST_Point(0, 30), '11:00', '13:00');
CREATE VIEW calls AS
SELECT order_keys::text, stops, freight::int FROM routes() ORDER BY 1;
SELECT results_eq('TABLE calls', $$VALUES ('{1}', 1, 37), ('{2,3}', 1, 37)$$, 'orders that ride together share a visit');
SELECT is(ARRAY[freight, lower_bound], '{74,74}', 'and the plan and its bound have the lower price') FROM saved();
UPDATE day SET route_id = least(id, 2);
SELECT is(array_agg(stops), '{1,1}', 'as they do in an audit') FROM audited();

-- Another customer must be served at the very time that 2 and 3 have in common.
UPDATE day SET window_end = '11:00' WHERE id = 2;
INSERT INTO day (id, customer_id, category, geom, window_start, window_end, route_id)
VALUES (4, 2, 'C2', ST_Point(0, 20), '11:00', '11:00', 2);
SELECT results_eq('TABLE calls', $$VALUES ('{1}', 1, 37), ('{2,4,3}', 3, 51)$$, 'unless one visit would be late');
SELECT is(array_agg(violations::text), '{"{}","{}"}', 'an audit with no stop_seq finds those visits') FROM audited();
SELECT plan_id AS morning FROM saved() \gset
UPDATE day SET locked_route = route_id;
SELECT results_eq('TABLE calls', $$VALUES ('{1}', 1, 37), ('{2,4,3}', 3, 51)$$, 'and so does a lock');
DELETE FROM day WHERE id = 1;
SELECT is(order_keys, '{2,4,3}', 'a lock keeps its saved visits when the order that parted them is cancelled')
FROM routes(jsonb_build_object('previous', :morning));
DELETE FROM day WHERE id = 4;
SELECT is(stops, 1, 'but no longer than it needs them') FROM routes(jsonb_build_object('previous', :morning));

-- Order 2 would come with 1, of its own category, but then the van has no time left for order 4.
DELETE FROM day;
INSERT INTO day (id, customer_id, category, geom, window_start, window_end, service_time, locked_route)
VALUES (1, 1, 'C2', ST_Point(0, 30), '09:00', '09:00', NULL, 'a'), (2, 1, 'C2', ST_Point(0, 30), '08:00', '12:00', '1 hour', 'a'),
       (3, 1, 'C4', ST_Point(0, 30), '11:00', '11:00', NULL, 'a'), (4, 2, 'C2', ST_Point(0, 20), '09:30', '09:30', NULL, 'a');
SELECT is(array_agg(stop_seq ORDER BY order_id), '{1,3,3,2}', 'a lock that is late tries the later visit') FROM deliveries();

CREATE FUNCTION fault_of(seed int) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    quick jsonb := '{"effort": 0.01}';
    first papecp_plans;
    again papecp_plans;
    fault text;
BEGIN
    DELETE FROM day;
    INSERT INTO day (id, customer_id, category, quantity, geom, window_start, window_end, service_time)
    SELECT id, customer, 'C' || ceil(6 * draw('kind' || id, seed)), ceil(25 * draw('load' || id, seed)),
           polar(10 + 30 * draw('far' || customer, seed), 60 * draw('way' || customer, seed)),
           opens, opens + ceil(8 * draw('wide' || id, seed)) * interval '20 min',
           ceil(25 * draw('stay' || id, seed)) * interval '1 min'
    FROM generate_series(1, 24) id, LATERAL (SELECT id % 6, (24 + ceil(15 * draw('from' || id, seed))) * interval '20 min')
         AS drawn (customer, opens);
    first := saved(quick);
    UPDATE day SET route_id = o.route_id, stop_seq = o.stop_seq FROM papecp_plan_orders o
    WHERE plan_id = first.plan_id AND order_id = id;

    SELECT coalesce(min(violations[1]), CASE WHEN sum(freight) <> first.freight THEN 'another freight' END)
    INTO fault FROM audited();
    SELECT coalesce(fault, 'with no stop_seq, ' || min(violations[1])) INTO fault FROM audited('{"columns": {"stop": null}}');
    again := saved(quick || jsonb_build_object('previous', first.plan_id, 'min_saving', 1));
    IF again.warnings[1] NOT LIKE '%: 0 of its%' OR again.freight > first.freight THEN
        RETURN 'a repair changes the plan';
    END IF;
    UPDATE day SET locked_route = route_id;
    again := saved(quick);
    RETURN coalesce(fault, CASE WHEN again.freight > first.freight THEN 'locking raises the freight' END);
END $$;

SELECT is_empty('SELECT * FROM generate_series(1, 40) seed, fault_of(seed) fault WHERE fault IS NOT NULL',
                'a plan passes its audit, and survives being locked or repaired');
SELECT ok(EXISTS (SELECT FROM day GROUP BY route_id, customer_id HAVING count(DISTINCT stop_seq) > 1),
          'and such days do have repeated visits');

SELECT * FROM finish();
ROLLBACK;
