-- Tables as people load them give the plan of a clean one, or say which cast they need.
BEGIN;
SELECT plan(22);
\ir solve_setup.psql

UPDATE papecp_depots SET geom = ST_Point(-46.625, -23.522, 4326);
CREATE TABLE clean AS
SELECT id AS order_id, customer AS customer_id, 'C' || (1 + id % 6) AS category,
       round((1 + 30 * draw('quantity', id % 25))::numeric, 2) AS quantity,
       ST_Point(round((-46.9 + draw('x', customer) / 2)::numeric, 4),
                round((-23.8 + draw('y', customer) / 2)::numeric, 4), 4326) AS geom
FROM generate_series(1, 90) id, LATERAL (SELECT 1 + id % 35) AS c (customer);

CREATE FUNCTION plan_of(query text)
RETURNS TABLE (route_id int, stop_seq int, id int, category text, quantity numeric, distance float8,
               azimuth float8, share numeric, lower_bound numeric) LANGUAGE sql
AS $$
    SELECT route_id, stop_seq, order_key::int, category, quantity, distance, azimuth, freight_share,
           lower_bound
    FROM papecp_solve_query(query, options => '{"effort": 0.05, "strict": true}')
$$;
CREATE TABLE expected AS SELECT * FROM plan_of('TABLE clean') WITH ORDINALITY;

CREATE DOMAIN kilograms AS numeric(9, 3) CHECK (VALUE >= 0);
CREATE DOMAIN net_kilograms AS kilograms;
CREATE DOMAIN address AS geometry;
CREATE TYPE aisle AS ENUM ('C6', 'C5', 'C4', 'C3', 'C2', 'C1');
CREATE TABLE imported (ogc_fid serial PRIMARY KEY, gone text, "ORDER_ID" numeric(10), "Customer_ID" float8,
                       "Category" varchar(80), "QUANTITY" numeric(24, 15), wkb_geometry geometry(MultiPointZ, 4674));
ALTER TABLE imported DROP gone;
INSERT INTO imported ("ORDER_ID", "Customer_ID", "Category", "QUANTITY", wkb_geometry)
SELECT order_id, customer_id, category, quantity, ST_Multi(ST_Force3D(ST_SetSRID(geom, 4674))) FROM clean;

SELECT results_eq(format('SELECT * FROM plan_of(%L) WITH ORDINALITY', query), 'TABLE expected', habit)
FROM (
    SELECT habit, format('SELECT %s FROM clean', columns)
    FROM (VALUES
        ('real', 'order_id, customer_id, category, quantity::real, geom'),
        ('double', 'order_id, customer_id, category, quantity::float8 / 10 * 10 AS quantity, geom'),
        ('domains', 'order_id, customer_id, category, quantity::net_kilograms, geom::address'),
        ('enum', 'order_id, customer_id, category::aisle, quantity, geom'),
        ('char(n)', 'order_id::char(9), customer_id::char(9), category::char(9), quantity, geom'),
        ('case and spaces', $$order_id, customer_id, ' ' || lower(category) || E' \r' AS category, quantity, geom$$),
        ('leading zeros', $$to_char(order_id, 'FM0000') AS id, to_char(customer_id, 'FM000') AS customer_id,
                            category, quantity, geom$$),
        ('geography', 'order_id, customer_id, category, quantity, geom::geography'),
        ('lon and lat', 'order_id, customer_id, category, quantity, ST_X(geom)::numeric AS lon, ST_Y(geom)::real AS lat'),
        ('SIRGAS', 'order_id, customer_id, category, quantity, ST_Transform(geom, 4674)'),
        ('UTM', 'order_id, customer_id, category, quantity, ST_Transform(geom, 31983)'),
        ('Web Mercator', 'order_id, customer_id, category, quantity, ST_Transform(geom, 3857)'),
        ('four SRIDs', 'order_id, customer_id, category, quantity,
                        ST_Transform(geom, (ARRAY[4326, 4674, 31983, 3857])[1 + order_id % 4])')
    ) AS habits (habit, columns)
    UNION ALL VALUES ('shuffled', $$SELECT * FROM clean ORDER BY draw('shuffle', order_id)$$),
                     ('reversed', 'SELECT * FROM clean ORDER BY order_id DESC'),
                     ('ogr2ogr', 'TABLE imported')
) AS habits (habit, query);

SELECT is(quantity, 12345.67, 'a real keeps all the digits that it prints')
FROM papecp_solve_query('SELECT order_id, 12345.67::real AS quantity, geom FROM clean LIMIT 1');

SELECT throws_like(format('SELECT solved(%L)', format('SELECT order_id, %s FROM clean', columns)),
                   format('column "%s" of the orders query has type text, but must be a %%', name),
                   name || ' as text is refused')
FROM (VALUES ('quantity', 'quantity::text, geom'),
             ('volume', 'quantity, quantity::text AS volume, geom'),
             ('contract_distance', 'quantity, quantity::text AS contract_distance, geom'),
             ('lon', 'quantity, ST_X(geom)::text AS lon, ST_Y(geom) AS lat'),
             ('geom', 'quantity, ST_AsText(geom) AS geom')) AS cases (name, columns);

SELECT * FROM finish();
ROLLBACK;
