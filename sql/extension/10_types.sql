-- complain if script is sourced in psql, rather than via CREATE EXTENSION
\echo Use "CREATE EXTENSION papecp CASCADE" to load this file. \quit

-- Result types.  The C code fills their columns by position.

CREATE TYPE papecp_delivery AS (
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
    unassigned    text
);

COMMENT ON TYPE papecp_delivery IS 'an order and its place in a plan';
COMMENT ON COLUMN papecp_delivery.route_id IS 'the route, numbered from 1; null if unassigned';
COMMENT ON COLUMN papecp_delivery.stop_seq IS 'the position of the stop on its route, from 1';
COMMENT ON COLUMN papecp_delivery.order_id IS 'the order''s id if it is an integer';
COMMENT ON COLUMN papecp_delivery.customer_id IS 'the customer''s id if it is an integer';
COMMENT ON COLUMN papecp_delivery.order_key IS 'the order''s id as text';
COMMENT ON COLUMN papecp_delivery.customer_key IS 'the customer''s id as text';
COMMENT ON COLUMN papecp_delivery.category IS 'the category, spelled as in papecp_categories';
COMMENT ON COLUMN papecp_delivery.quantity IS 'the order''s quantity';
COMMENT ON COLUMN papecp_delivery.distance IS 'the contract distance, or else the straight line from the depot';
COMMENT ON COLUMN papecp_delivery.azimuth IS 'degrees clockwise from north at the depot; null for a stop at the depot';
COMMENT ON COLUMN papecp_delivery.depot_id IS 'the depot; null if it came from the depot argument';
COMMENT ON COLUMN papecp_delivery.vehicle IS 'the type of vehicle; null if it came from the capacity argument';
COMMENT ON COLUMN papecp_delivery.freight_share IS 'the order''s part of route_freight, by quantity times distance; or its spot freight';
COMMENT ON COLUMN papecp_delivery.route_freight IS 'the price of the whole route';
COMMENT ON COLUMN papecp_delivery.route_length IS 'the length driven on the whole tour, with the way back if the vehicle returns';
COMMENT ON COLUMN papecp_delivery.lower_bound IS 'a proved floor on the freight of all orders on a route or sent at spot freight; only from method auto';
COMMENT ON COLUMN papecp_delivery.geom IS 'the stop as a point, in its own SRID';
COMMENT ON COLUMN papecp_delivery.unassigned IS 'why the order has no route; spot if it is sent at its spot freight';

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

CREATE TYPE papecp_route AS (
    route_id     integer,
    route_key    text,
    depot_id     text,
    vehicle      text,
    orders       integer,
    stops        integer,
    quantity     numeric,
    volume       numeric,
    utilization  numeric,
    categories   text[],
    angle        float8,
    max_distance float8,
    route_length float8,
    freight      numeric,
    order_keys   text[],
    geom         geometry,
    violations   text[]
);

COMMENT ON TYPE papecp_route IS 'a route with its load, price and tour';
COMMENT ON COLUMN papecp_route.route_id IS 'the route, numbered from 1';
COMMENT ON COLUMN papecp_route.route_key IS 'the label that a lock or the audited relation gives the route';
COMMENT ON COLUMN papecp_route.depot_id IS 'the depot; null if it came from the depot argument';
COMMENT ON COLUMN papecp_route.vehicle IS 'the type of vehicle; null if it came from the capacity argument';
COMMENT ON COLUMN papecp_route.orders IS 'the number of orders';
COMMENT ON COLUMN papecp_route.stops IS 'the number of stops';
COMMENT ON COLUMN papecp_route.quantity IS 'the sum of the orders'' quantities';
COMMENT ON COLUMN papecp_route.volume IS 'the sum of the orders'' volumes; null if none has one';
COMMENT ON COLUMN papecp_route.utilization IS 'the fraction used of the capacity or of the volume limit, whichever is fuller';
COMMENT ON COLUMN papecp_route.categories IS 'the categories on board';
COMMENT ON COLUMN papecp_route.angle IS 'the narrowest arc that holds all stops, in degrees';
COMMENT ON COLUMN papecp_route.max_distance IS 'the farthest distance, which is the one billed';
COMMENT ON COLUMN papecp_route.route_length IS 'the length driven, with the way back if the vehicle returns';
COMMENT ON COLUMN papecp_route.freight IS 'the price of the route';
COMMENT ON COLUMN papecp_route.order_keys IS 'the orders'' ids, in visiting order';
COMMENT ON COLUMN papecp_route.geom IS 'the tour as a line';
COMMENT ON COLUMN papecp_route.violations IS 'each rule that the route breaks; empty if it is valid';

