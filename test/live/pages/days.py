"""Variations on the demo's day, which the pages' tests, pictures and measurements share."""

from harness import ROOT

HOSTILE = """</title></svg><b id="x">%s {{title}} & 'São' €𝄞 &amp; <script>alert(1)</script>"""

# A cell around each district's shops.
DISTRICTS = """
    CREATE TABLE districts AS
    WITH centres AS (SELECT district AS name, ST_Centroid(ST_Collect(geom)) AS centre
                     FROM customers GROUP BY district)
    SELECT name, ST_Intersection(cell.geom, outline) AS geom
    FROM (SELECT ST_VoronoiPolygons(ST_Collect(centre)) AS cells,
                 ST_Buffer(ST_ConcaveHull(ST_Collect(centre), 0.5), 0.05) AS outline
          FROM centres) AS city,
         ST_Dump(cells) AS cell
    JOIN centres ON ST_Contains(cell.geom, centre)
    ORDER BY name;
"""

SECOND_DEPOT = """
    INSERT INTO papecp_depots VALUES ('abc', ST_Transform(ST_Point(-46.53, -23.66, 4326), 31983));
    ALTER TABLE orders_today ADD depot_id text DEFAULT 'sao-paulo';
    UPDATE orders_today SET depot_id = 'abc' WHERE customer_id > 90;
"""

# Five thousand shops in a spiral, each with one order.
CITY = """
    TRUNCATE orders_today, customers;
    INSERT INTO customers (customer_id, name, district, geom)
    SELECT n, 'Loja ' || n, 'Bairro ' || n % 300,
           ST_Project(geom::geography, 500 * sqrt(n), n)::geometry
    FROM papecp_depots, generate_series(1, 5000) AS n;
    INSERT INTO orders_today
    SELECT 10000 + customer_id, customer_id, '', 'C2', 50 + customer_id % 400, 0.1 FROM customers;
"""

SHORT_FLEET = "UPDATE papecp_vehicles SET available = 2"


def put_on_the_clock(demo):
    """Gives the shops windows, addresses, phones and notes, and the trucks a shift."""
    demo.psql((ROOT / "examples/sao_paulo_hours.sql").read_text(encoding="utf-8"))


def put_on_shifts(demo):
    """On the clock, the small trucks then make several trips, and their drivers take a break."""
    demo.psql((ROOT / "examples/sao_paulo_shifts.sql").read_text(encoding="utf-8"))


def plan_a_night_round(database):
    """One van leaves at 22:00, waits for its second stop's window, and ends next morning."""
    database.query("""
        INSERT INTO papecp_depots (depot_id, geom, opens) VALUES ('main', 'POINT(0 0)', '22:00');
        INSERT INTO papecp_vehicles (vehicle, capacity, speed, stop_time, returns)
        VALUES ('van', 10, 60, '10 min', false);
        CREATE TABLE orders_today (id int, quantity int, geom geometry,
                                   window_start interval, window_end interval);
        INSERT INTO orders_today VALUES (1, 1, 'POINT(0 300)', NULL, '27:00'),
                                        (2, 1, 'POINT(0 360)', '29:00', '30:00');
        SELECT papecp_plan('orders_today');
    """)


def plan_two_drivers(database, break_start="10:30"):
    """Ana runs routes 1 and 2 with a reload and a break, and Rui route 3.

    The duties are written in, so that the tests of the pages choose where the break falls.
    """
    database.query("""
        INSERT INTO papecp_depots (depot_id, geom, opens) VALUES ('main', 'POINT(0 0)', '06:00');
        INSERT INTO papecp_vehicles (vehicle, capacity, speed, stop_time)
        VALUES ('van', 10, 60, '30 min');
        CREATE TABLE orders_today (id int, quantity int, geom geometry, locked_route text,
                                   window_start interval, window_end interval);
        INSERT INTO orders_today VALUES (1, 9, 'POINT(0 60)', 'a', '07:00', '07:00'),
                                        (2, 8, 'POINT(30 0)', 'b', '10:00', '10:00'),
                                        (3, 0, 'POINT(60 0)', 'b', '12:00', '12:00'),
                                        (4, 7, 'POINT(0 -60)', 'c', '08:00', '08:00');
        SELECT papecp_plan('orders_today');
        INSERT INTO papecp_plan_duties
            (plan_id, route_id, shift, duty, trip, duty_cost, break_start)
        VALUES (1, 1, 'Ana', 1, 1, 12.5, NULL), (1, 2, 'Ana', 1, 2, 20, %s),
               (1, 3, 'Rui', 2, 1, 0, NULL);
        INSERT INTO papecp_plan_pickups VALUES (1, '2', 2, 0), (1, '3', 3, 0.5);
        DELETE FROM papecp_plan_setup WHERE part = 'shifts';
        INSERT INTO papecp_plan_setup VALUES (1, 'shifts', '[
            {"shift": "Ana", "reload_time": "00:20:00", "break_time": "00:40:00"},
            {"shift": "Rui", "reload_time": "00:00:00", "break_time": null}]');
    """, (break_start,))


def plan_hostile_text(database):
    """Every text that a page shows is HOSTILE."""
    database.query("""
        INSERT INTO papecp_depots VALUES (%(text)s, 'POINT(0 0)'), ('other', 'POINT(99 0)');
        INSERT INTO papecp_vehicles (vehicle, capacity, cost_per_km)
        VALUES (%(text)s, 10, 2), ('bike', 0.5, 0.1);
        INSERT INTO papecp_categories VALUES (%(text)s, %(text)s);
        CREATE TABLE orders_today AS
        SELECT %(text)s || n AS order_id, %(text)s || n AS customer_id, %(text)s AS category,
               CASE n WHEN 1 THEN %(text)s END AS locked_route, n AS quantity,
               CASE n WHEN 0 THEN 'other' ELSE %(text)s END AS depot_id, ST_Point(1, 400) AS geom
        FROM unnest('{0,1,2,11}'::int[]) AS n;
        CREATE TABLE shops AS
        SELECT customer_id, %(text)s AS name, %(text)s AS address, %(text)s AS note,
               '11 5555-0100 ' || %(text)s AS phone, ST_Point(0, 200) AS geom
        FROM orders_today;
        SELECT papecp_plan('orders_today', label => %(text)s);
    """, {"text": HOSTILE})
