-- Set-up tables.  NaN sorts above every number, so an upper limit in a check refuses it too.

CREATE TABLE papecp_depots (
    depot_id text PRIMARY KEY,
    geom     geometry NOT NULL,
    opens    interval CHECK (opens BETWEEN '0' AND '366 days'),
    closes   interval CHECK (closes BETWEEN '0' AND '366 days'),
    CONSTRAINT papecp_depots_hours_check CHECK (opens <= closes)
);

COMMENT ON TABLE papecp_depots IS 'the places where routes start and end';
COMMENT ON COLUMN papecp_depots.depot_id IS 'the name that the orders'' depot_id column refers to';
COMMENT ON COLUMN papecp_depots.geom IS 'the location, in any SRID';
COMMENT ON COLUMN papecp_depots.opens IS 'no route leaves earlier; from midnight of the plan''s date; null counts as midnight';
COMMENT ON COLUMN papecp_depots.closes IS 'every route ends by then; may pass 24 hours; null for no limit';

CREATE TABLE papecp_categories (
    category    text PRIMARY KEY CHECK (btrim(category) <> ''),
    description text,
    requires    text[] CHECK (requires IS NULL OR ('' <> ALL (requires)) IS TRUE)
);

CREATE UNIQUE INDEX papecp_categories_spelling_key ON papecp_categories (lower(btrim(category)));

COMMENT ON TABLE papecp_categories IS 'the kinds of goods that an order may be';
COMMENT ON COLUMN papecp_categories.category IS 'the name, which orders match in any letter case and with spaces trimmed';
COMMENT ON COLUMN papecp_categories.description IS 'free text';
COMMENT ON COLUMN papecp_categories.requires IS 'the features that a vehicle must have to carry these goods';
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
    vehicle            text PRIMARY KEY,
    capacity           numeric NOT NULL CHECK (capacity BETWEEN 1e-15 AND 1e30),
    volume             numeric CHECK (volume BETWEEN 1e-15 AND 1e30),
    max_stops          integer CHECK (max_stops > 0),
    available          integer CHECK (available >= 0),
    fixed_cost         numeric DEFAULT 0 CHECK (fixed_cost BETWEEN 0 AND 1e15),
    cost_per_km        numeric DEFAULT 1 CHECK (cost_per_km BETWEEN 0 AND 1e15),
    cost_per_stop      numeric DEFAULT 0 CHECK (cost_per_stop BETWEEN 0 AND 1e15),
    minimum_freight    numeric DEFAULT 0 CHECK (minimum_freight BETWEEN 0 AND 1e15),
    features           text[] CHECK (features IS NULL OR ('' <> ALL (features)) IS TRUE),
    depot_id           text,
    speed              numeric CHECK (speed BETWEEN 1e-6 AND 1e15),
    stop_time          interval CHECK (stop_time BETWEEN '0' AND '366 days'),
    max_duration       interval CHECK (max_duration > '0' AND max_duration <= '366 days'),
    max_length         numeric CHECK (max_length > 0 AND max_length <= 1e15),
    returns            boolean DEFAULT true,
    cost_per_km_driven numeric DEFAULT 0 CHECK (cost_per_km_driven BETWEEN 0 AND 1e15),
    free_stops         integer DEFAULT 0 CHECK (free_stops >= 0),
    cost_per_quantity  numeric DEFAULT 0 CHECK (cost_per_quantity BETWEEN 0 AND 1e15),
    minimum_quantity   numeric DEFAULT 0 CHECK (minimum_quantity BETWEEN 0 AND 1e30),
    by_zone            boolean DEFAULT false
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
COMMENT ON COLUMN papecp_vehicles.features IS 'what the type offers to orders that require it, such as a cold box';
COMMENT ON COLUMN papecp_vehicles.depot_id IS 'the only depot that has this type; null for every depot';
COMMENT ON COLUMN papecp_vehicles.speed IS 'km, or plane units, of straight line in an hour; switches the clock on';
COMMENT ON COLUMN papecp_vehicles.stop_time IS 'the stay at each stop, before service times are added; null counts as 0';
COMMENT ON COLUMN papecp_vehicles.max_duration IS 'the longest that a route may take, waiting included; null for no limit';
COMMENT ON COLUMN papecp_vehicles.max_length IS 'the most length driven on one route; null for no limit';
COMMENT ON COLUMN papecp_vehicles.returns IS 'whether the way back counts in a route''s duration and length; null counts as true';
COMMENT ON COLUMN papecp_vehicles.cost_per_km_driven IS 'charged on the length driven; null counts as 0';
COMMENT ON COLUMN papecp_vehicles.free_stops IS 'the stops of a route that pay no cost_per_stop; null counts as 0';
COMMENT ON COLUMN papecp_vehicles.cost_per_quantity IS 'charged on the quantity, unless the band or zone has its own rate; null counts as 0';
COMMENT ON COLUMN papecp_vehicles.minimum_quantity IS 'the least quantity that a route is charged for; null counts as 0';
COMMENT ON COLUMN papecp_vehicles.by_zone IS 'whether papecp_zone_rates prices the type, in place of distance; null counts as false';

CREATE TABLE papecp_rates (
    vehicle            text REFERENCES papecp_vehicles ON UPDATE CASCADE ON DELETE CASCADE,
    up_to_km           numeric CHECK (up_to_km BETWEEN 0 AND 'Infinity'),
    price              numeric NOT NULL CHECK (price BETWEEN 0 AND 1e15),
    price_per_km       numeric DEFAULT 0 CHECK (price_per_km BETWEEN 0 AND 1e15),
    price_per_quantity numeric CHECK (price_per_quantity BETWEEN 0 AND 1e15),
    PRIMARY KEY (vehicle, up_to_km)
);

COMMENT ON TABLE papecp_rates IS 'prices by band of the farthest distance, which replace a vehicle''s cost_per_km';
COMMENT ON COLUMN papecp_rates.vehicle IS 'the type of vehicle';
COMMENT ON COLUMN papecp_rates.up_to_km IS 'the far edge of the band, inclusive; Infinity for an open band';
COMMENT ON COLUMN papecp_rates.price IS 'the price of a route whose farthest distance is in the band';
COMMENT ON COLUMN papecp_rates.price_per_km IS 'charged on the distance past the band''s near edge; null counts as 0';
COMMENT ON COLUMN papecp_rates.price_per_quantity IS 'charged on the quantity; null for the vehicle''s cost_per_quantity';

CREATE TABLE papecp_zone_rates (
    vehicle            text,
    zone               text CHECK (btrim(zone) <> ''),
    price              numeric CHECK (price BETWEEN 0 AND 1e15),
    price_per_quantity numeric CHECK (price_per_quantity BETWEEN 0 AND 1e15),
    PRIMARY KEY (vehicle, zone),
    CONSTRAINT papecp_zone_rates_priced_check CHECK (price IS NOT NULL OR price_per_quantity IS NOT NULL)
);

CREATE UNIQUE INDEX papecp_zone_rates_spelling_key ON papecp_zone_rates (vehicle, lower(btrim(zone)));

COMMENT ON TABLE papecp_zone_rates IS 'the zones that a by_zone vehicle serves; the dearest on a route sets its price';
COMMENT ON COLUMN papecp_zone_rates.vehicle IS 'the type of vehicle, which must be by_zone';
COMMENT ON COLUMN papecp_zone_rates.zone IS 'the name, which orders match in any letter case and with spaces trimmed';
COMMENT ON COLUMN papecp_zone_rates.price IS 'the price of a route to the zone; null counts as 0';
COMMENT ON COLUMN papecp_zone_rates.price_per_quantity IS 'charged on the quantity; null for the vehicle''s cost_per_quantity';
COMMENT ON INDEX papecp_zone_rates_spelling_key IS 'refuses two names that would match the same orders';

SELECT pg_catalog.pg_extension_config_dump('papecp_depots', '');
SELECT pg_catalog.pg_extension_config_dump('papecp_categories', '');
SELECT pg_catalog.pg_extension_config_dump('papecp_compatibility', '');
SELECT pg_catalog.pg_extension_config_dump('papecp_vehicles', '');
SELECT pg_catalog.pg_extension_config_dump('papecp_rates', '');
SELECT pg_catalog.pg_extension_config_dump('papecp_zone_rates', '');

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

