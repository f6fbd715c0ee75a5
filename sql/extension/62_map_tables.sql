
-- The map, part 3: the totals and the tables.

CREATE FUNCTION @extschema@._papecp_map_totals(plan @extschema@.papecp_plans, unit text)
RETURNS text
LANGUAGE sql STABLE
BEGIN ATOMIC
    SELECT string_agg(format('<div><dt>%s</dt><dd>%s<small>%s</small></dd></div>', term, figure, note),
                      '' ORDER BY place)
    FROM (SELECT coalesce(sum(r.stops), 0) AS stops, coalesce(sum(r.route_length), 0) AS driven
          FROM @extschema@.papecp_plan_routes r
          WHERE r.plan_id = (plan).plan_id) AS routes,
         LATERAL (VALUES
             (1, 'Freight', @extschema@._papecp_figure((plan).freight, 2),
              'lower bound ' || @extschema@._papecp_figure(trunc((plan).lower_bound, 2), 2)),
             -- Rounded up, so that the page never claims more than was proved.
             (2, 'Proved gap',
              CASE WHEN (plan).gap = 0 THEN 'optimal'
                   ELSE coalesce(round(ceil((plan).gap::numeric * 10000) / 100, 2) || '%', 'none') END,
              CASE WHEN (plan).gap = 0 THEN 'no plan costs less'
                   WHEN (plan).gap > 0 THEN 'the most left to save'
                   ELSE 'this method gives no bound' END),
             (3, 'Routes', @extschema@._papecp_figure((plan).routes, 0),
              @extschema@._papecp_figure(driven::numeric, 0) || unit || ' of tours'),
             (4, 'Orders', @extschema@._papecp_figure((plan).orders - (plan).unassigned, 0),
              'at ' || @extschema@._papecp_figure(stops, 0) || ' stops'),
             (5, 'Unassigned', @extschema@._papecp_figure((plan).unassigned, 0),
              CASE WHEN (plan).unassigned > 0 THEN '<a href="#unassigned">see why</a>' END)
         ) AS totals (place, term, figure, note);
END;

COMMENT ON FUNCTION @extschema@._papecp_map_totals IS 'internal: a plan''s totals as HTML';

CREATE FUNCTION @extschema@._papecp_map_stops(plan bigint)
RETURNS TABLE (route_id integer, stops text)
LANGUAGE sql STABLE
BEGIN ATOMIC
    SELECT route_id,
           '<table><tr><th class="n">Stop<th>Customer<th>Orders<th class="n">Load<th class="n">Freight'
           || string_agg(format('<tr><td class="n">%s<td>%s<td>%s<td class="n">%s<td class="n">%s',
                                stop_seq, @extschema@._papecp_escape(customer),
                                @extschema@._papecp_escape(orders),
                                @extschema@._papecp_quantity(quantity),
                                @extschema@._papecp_figure(freight, 2)),
                         '' ORDER BY stop_seq)
           || '</table>'
    FROM (SELECT o.route_id, o.stop_seq, min(o.customer_key) AS customer,
                 string_agg(concat(o.order_key, ' (' || o.category || ')'), ', '
                            ORDER BY o.order_id, o.order_key) AS orders,
                 sum(o.quantity) AS quantity, sum(o.freight_share) AS freight
          FROM @extschema@.papecp_plan_orders o
          WHERE o.plan_id = plan AND o.route_id IS NOT NULL
          GROUP BY o.route_id, o.stop_seq) AS stops
    GROUP BY route_id;
END;

COMMENT ON FUNCTION @extschema@._papecp_map_stops IS
    'internal: an HTML table of stops for each route of a plan';

CREATE FUNCTION @extschema@._papecp_map_routes(plan bigint, unit text) RETURNS text
LANGUAGE sql STABLE
BEGIN ATOMIC
    SELECT '<h2>Routes</h2><table class="routes"><thead><tr><th>Route<th>Vehicle<th>Categories'
           '<th class="n">Stops<th class="n">Load<th class="n">Farthest<th class="n">Freight</thead>'
           || string_agg(format($row$
<tbody class="c%1$s" data-route="%2$s"><tr class="summary"><td><button aria-expanded="false">%2$s</button> %3$s
<td>%4$s<td>%5$s<td class="n">%6$s<td class="n">%7$s<i style="--full:%8$s%%"></i><td class="n">%9$s<td class="n">%10$s
<tr class="details"><td colspan="7"><p>%11$s%8$s%% full &middot; angle %12$s&deg; &middot; tour %13$s</p>%14$s</tbody>$row$,
                             r.route_id % 12, r.route_id, @extschema@._papecp_escape(r.route_key),
                             @extschema@._papecp_escape(r.vehicle),
                             @extschema@._papecp_escape(array_to_string(r.categories, ' ')),
                             r.stops, @extschema@._papecp_quantity(r.quantity),
                             round(100 * r.utilization::numeric),
                             @extschema@._papecp_figure(r.max_distance::numeric, 1) || unit,
                             @extschema@._papecp_figure(r.freight, 2),
                             'From ' || nullif(@extschema@._papecp_escape(r.depot_id), '') || ' &middot; ',
                             @extschema@._papecp_figure(r.angle::numeric, 1),
                             @extschema@._papecp_figure(r.route_length::numeric, 1) || unit,
                             s.stops),
                         '' ORDER BY r.route_id)
           || '</table>'
    FROM @extschema@.papecp_plan_routes r
    JOIN @extschema@._papecp_map_stops(plan) s USING (route_id)
    WHERE r.plan_id = plan;
END;

COMMENT ON FUNCTION @extschema@._papecp_map_routes IS 'internal: a plan''s routes as an HTML table';

CREATE FUNCTION @extschema@._papecp_map_unassigned(plan bigint) RETURNS text
LANGUAGE sql STABLE
BEGIN ATOMIC
    SELECT '<h2 id="unassigned">Unassigned orders</h2><table class="left-out"><thead><tr><th>Order'
           '<th>Customer<th>Category<th class="n">Load<th>Reason</thead>'
           || string_agg(format(E'\n<tr><td>%s<td>%s<td>%s<td class="n">%s<td>%s',
                                @extschema@._papecp_escape(o.order_key),
                                @extschema@._papecp_escape(o.customer_key),
                                @extschema@._papecp_escape(o.category),
                                @extschema@._papecp_quantity(o.quantity),
                                @extschema@._papecp_escape(o.unassigned)),
                         '' ORDER BY o.unassigned, o.order_id, o.order_key)
           || '</table>'
    FROM @extschema@.papecp_plan_orders o
    WHERE o.plan_id = plan AND o.route_id IS NULL;
END;

COMMENT ON FUNCTION @extschema@._papecp_map_unassigned IS
    'internal: a plan''s unassigned orders as an HTML table';

CREATE FUNCTION @extschema@._papecp_map_warnings(warnings text[]) RETURNS text
LANGUAGE sql STABLE
RETURN (SELECT '<h2>Warnings</h2><ul>'
               || string_agg('<li>' || @extschema@._papecp_escape(warning), '') || '</ul>'
        FROM unnest(warnings) AS warning);

COMMENT ON FUNCTION @extschema@._papecp_map_warnings IS 'internal: a plan''s warnings as HTML';
