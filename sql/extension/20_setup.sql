-- Set-up tables.  NaN sorts above every number, so an upper limit in a check refuses it too.

CREATE TABLE papecp_depots (
    depot_id text PRIMARY KEY,
    geom     geometry NOT NULL
);

COMMENT ON TABLE papecp_depots IS 'the places where routes start and end';
COMMENT ON COLUMN papecp_depots.depot_id IS 'the name that the orders'' depot_id column refers to';
COMMENT ON COLUMN papecp_depots.geom IS 'the location, in any SRID';

CREATE TABLE papecp_categories (
    category    text PRIMARY KEY CHECK (btrim(category) <> ''),
    description text
);

CREATE UNIQUE INDEX papecp_categories_spelling_key ON papecp_categories (lower(btrim(category)));

COMMENT ON TABLE papecp_categories IS 'the kinds of goods that an order may be';
COMMENT ON COLUMN papecp_categories.category IS 'the name, which orders match in any letter case and with spaces trimmed';
COMMENT ON COLUMN papecp_categories.description IS 'free text';
COMMENT ON INDEX papecp_categories_spelling_key IS 'refuses two names that would match the same orders';

CREATE TABLE papecp_compatibility (
    category_a text REFERENCES papecp_categories ON UPDATE CASCADE ON DELETE CASCADE,
    category_b text REFERENCES papecp_categories ON UPDATE CASCADE ON DELETE CASCADE,
    PRIMARY KEY (category_a, category_b)
);

COMMENT ON TABLE papecp_compatibility IS 'the pairs of different categories that may share a vehicle';
COMMENT ON COLUMN papecp_compatibility.category_a IS 'either category of the pair';
COMMENT ON COLUMN papecp_compatibility.category_b IS 'the other category of the pair';

CREATE TABLE papecp_vehicles (
    vehicle         text PRIMARY KEY,
    capacity        numeric NOT NULL CHECK (capacity BETWEEN 1e-15 AND 1e30),
    volume          numeric CHECK (volume BETWEEN 1e-15 AND 1e30),
    max_stops       integer CHECK (max_stops > 0),
    available       integer CHECK (available >= 0),
    fixed_cost      numeric DEFAULT 0 CHECK (fixed_cost BETWEEN 0 AND 1e15),
    cost_per_km     numeric DEFAULT 1 CHECK (cost_per_km BETWEEN 0 AND 1e15),
    cost_per_stop   numeric DEFAULT 0 CHECK (cost_per_stop BETWEEN 0 AND 1e15),
    minimum_freight numeric DEFAULT 0 CHECK (minimum_freight BETWEEN 0 AND 1e15)
);

COMMENT ON TABLE papecp_vehicles IS 'the types of vehicle, with their limits and prices';
COMMENT ON COLUMN papecp_vehicles.vehicle IS 'the name of the type';
COMMENT ON COLUMN papecp_vehicles.capacity IS 'the most quantity on one route';
COMMENT ON COLUMN papecp_vehicles.volume IS 'the most volume on one route; null for no limit';
COMMENT ON COLUMN papecp_vehicles.max_stops IS 'the most stops on one route; null for no limit';
COMMENT ON COLUMN papecp_vehicles.available IS 'the most routes of this type at each depot; null for no limit';
COMMENT ON COLUMN papecp_vehicles.fixed_cost IS 'charged once for each route; null counts as 0';
COMMENT ON COLUMN papecp_vehicles.cost_per_km IS 'charged on the farthest distance, unless the type has rates; null counts as 1';
COMMENT ON COLUMN papecp_vehicles.cost_per_stop IS 'charged for each stop; null counts as 0';
COMMENT ON COLUMN papecp_vehicles.minimum_freight IS 'the least that a route costs; null counts as 0';

CREATE TABLE papecp_rates (
    vehicle  text REFERENCES papecp_vehicles ON UPDATE CASCADE ON DELETE CASCADE,
    up_to_km numeric CHECK (up_to_km BETWEEN 0 AND 'Infinity'),
    price    numeric NOT NULL CHECK (price BETWEEN 0 AND 1e15),
    PRIMARY KEY (vehicle, up_to_km)
);

COMMENT ON TABLE papecp_rates IS 'prices by band of the farthest distance, which replace a vehicle''s cost_per_km';
COMMENT ON COLUMN papecp_rates.vehicle IS 'the type of vehicle';
COMMENT ON COLUMN papecp_rates.up_to_km IS 'the far edge of the band, inclusive; Infinity for an open band';
COMMENT ON COLUMN papecp_rates.price IS 'the price of a route whose farthest distance is in the band';

SELECT pg_catalog.pg_extension_config_dump('papecp_depots', '');
SELECT pg_catalog.pg_extension_config_dump('papecp_categories', '');
SELECT pg_catalog.pg_extension_config_dump('papecp_compatibility', '');
SELECT pg_catalog.pg_extension_config_dump('papecp_vehicles', '');
SELECT pg_catalog.pg_extension_config_dump('papecp_rates', '');

-- The categories and the matrix are tables 1 and 2 of Iwayama and Cunha's paper.  A pair is added
-- only along with one of its categories, so a second call does not bring back a deleted pair.
CREATE FUNCTION papecp_load_default_categories() RETURNS void
LANGUAGE sql VOLATILE
SET search_path = pg_catalog, pg_temp
AS $$
    WITH added AS (
        INSERT INTO @extschema@.papecp_categories (category, description)
        VALUES ('C1', 'Cleaning and hygiene products'),
               ('C2', 'Staple groceries'),
               ('C3', 'Tobacco'),
               ('C4', 'Drinks'),
               ('C5', 'Eggs, fruit and vegetables'),
               ('C6', 'Snacks, sweets and tinned food')
        ON CONFLICT DO NOTHING
        RETURNING category
    ), known AS (
        SELECT category, true AS is_new FROM added
        UNION ALL
        SELECT category, false FROM @extschema@.papecp_categories
    )
    INSERT INTO @extschema@.papecp_compatibility (category_a, category_b)
    SELECT a.category, b.category
    FROM (VALUES ('c1', 'c3'), ('c2', 'c4'), ('c2', 'c5'), ('c2', 'c6'),
                 ('c3', 'c4'), ('c4', 'c5'), ('c4', 'c6')) AS pair (a, b)
    JOIN known a ON lower(btrim(a.category)) = pair.a
    JOIN known b ON lower(btrim(b.category)) = pair.b
    WHERE a.is_new OR b.is_new
    ON CONFLICT DO NOTHING
$$;

COMMENT ON FUNCTION papecp_load_default_categories IS 'adds the grocery categories C1 to C6 that are missing, with their compatible pairs';

