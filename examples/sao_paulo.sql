-- A grocery wholesaler's day in São Paulo. All of it is synthetic: the shops, brands and orders
-- come from a seeded generator, and the vehicles' rates are made up.

CREATE EXTENSION IF NOT EXISTS papecp CASCADE;
DO $$ BEGIN PERFORM papecp_load_default_categories(); END $$;

INSERT INTO papecp_depots (depot_id, geom)
VALUES ('sao-paulo', ST_Point(-46.625, -23.522, 4326));

-- Kilograms, cubic metres and reais.
INSERT INTO papecp_vehicles (vehicle, capacity, volume, max_stops, cost_per_stop)
VALUES ('vuc',    3000, 16, 18,  8),
       ('toco',   6000, 32, 22, 10),
       ('truck', 12000, 50, 25, 12);

INSERT INTO papecp_rates (vehicle, up_to_km, price)
VALUES ('vuc',   10, 380), ('vuc',   20, 470), ('vuc',   30,  580), ('vuc',   50,  740),
       ('toco',  10, 560), ('toco',  20, 680), ('toco',  30,  820), ('toco',  50, 1020),
       ('truck', 10, 840), ('truck', 20, 990), ('truck', 30, 1170), ('truck', 50, 1430);

CREATE TABLE customers (
    customer_id integer PRIMARY KEY,
    name        text NOT NULL,
    district    text NOT NULL,
    geom        geometry(Point, 4326)
);
COMMENT ON TABLE customers IS 'synthetic shops in Greater São Paulo';

CREATE TABLE orders_today (
    order_id    integer PRIMARY KEY,
    customer_id integer NOT NULL REFERENCES customers,
    brand       text NOT NULL,
    category    text NOT NULL,
    quantity    numeric NOT NULL,  -- kg
    volume      numeric NOT NULL   -- m3
);
COMMENT ON TABLE orders_today IS 'synthetic grocery orders';

-- A number in [0, 1) from the seed and its arguments. Unlike random(), it is the same in every
-- version of PostgreSQL and under every query plan.
CREATE FUNCTION pg_temp.draw(purpose text, n bigint) RETURNS float8 LANGUAGE sql IMMUTABLE
RETURN ('x' || left(md5('seed 1:' || purpose || ':' || n), 8))::bit(32)::bigint / 2 ^ 32;

INSERT INTO customers
SELECT n,
       (ARRAY['Mercado', 'Empório', 'Padaria', 'Mercearia'])[1 + n % 4]
           || ' ' || district || ' ' || shop,
       district,
       ST_SnapToGrid(ST_Project(ST_Point(longitude, latitude, 4326)::geography,
                                3200 * sqrt(pg_temp.draw('radius', n)),
                                2 * pi() * pg_temp.draw('bearing', n))::geometry, 0.00001)
FROM (
    SELECT *, row_number() OVER (ORDER BY longitude, shop) AS n
    FROM (VALUES ('Sé',              -46.634, -23.550, 10), ('Pinheiros',     -46.692, -23.566, 9),
                 ('Lapa',            -46.704, -23.522,  8), ('Santana',       -46.627, -23.490, 8),
                 ('Tatuapé',         -46.570, -23.540,  9), ('Ipiranga',      -46.606, -23.592, 7),
                 ('Santo Amaro',     -46.708, -23.652,  8), ('Itaquera',      -46.456, -23.540, 8),
                 ('Pirituba',        -46.728, -23.482,  6), ('São Mateus',    -46.478, -23.606, 6),
                 ('Jabaquara',       -46.642, -23.645,  6), ('Osasco',        -46.792, -23.533, 8),
                 ('Guarulhos',       -46.530, -23.458, 10), ('Santo André',   -46.532, -23.660, 8),
                 ('São Bernardo',    -46.560, -23.700,  6), ('Barueri',       -46.876, -23.510, 5),
                 ('Taboão da Serra', -46.780, -23.616,  5), ('Caieiras',      -46.741, -23.364, 4),
                 ('Itaquaquecetuba', -46.348, -23.486,  5), ('Mairiporã',     -46.587, -23.330, 3))
             AS districts (district, longitude, latitude, shops),
         generate_series(1, shops) AS shop
) AS shops;

INSERT INTO orders_today
SELECT row_number() OVER (ORDER BY customer_id, line), customer_id, brand, category,
       kilograms, round(kilograms / density, 2)
FROM customers,
     (VALUES (1, 'Brilho Sul',  'C1', 0.35, 160, 170), (2, 'Grão Bom',   'C2', 0.55, 420, 600),
             (3, 'Tabaco Real', 'C3', 0.12,  25, 150), (4, 'Fonte Azul', 'C4', 0.50, 480, 750),
             (5, 'Horta Viva',  'C5', 0.25, 220, 330), (6, 'Crocante',   'C6', 0.40, 120, 140))
         AS lines (line, brand, category, chance, typical_kilograms, density),
     LATERAL (SELECT customer_id * 10 + line) AS drawn (n),
     round((typical_kilograms * 2 ^ (3 * pg_temp.draw('size', n) - 1.5))::numeric) AS kilograms
WHERE pg_temp.draw('ordered', n) < chance;

ANALYZE customers, orders_today;
