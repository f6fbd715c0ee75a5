"""The demo's day, drawn from other seeds and for more shops by the demo's own script."""

from collections import defaultdict
from pathlib import Path

from ..database import Database
from ..model import Band, Case, Day, Order, Vehicle
from ..tables import clear_setup

SCRIPT = Path(__file__).resolve().parents[2] / "examples" / "sao_paulo.sql"


def varied_script(seed: int, scale: int) -> str:
    script = SCRIPT.read_text(encoding="utf-8")
    for old, new in (("'seed 1:'", f"'seed {seed}:'"), ("(1, shops)", f"(1, {scale} * shops)")):
        if old not in script:
            raise LookupError(f"{SCRIPT} no longer has {old}")
        script = script.replace(old, new)
    return script


def read_fleet(database: Database) -> tuple[Vehicle, ...]:
    bands = defaultdict(list)
    for name, *band in database.query(
            "SELECT vehicle, up_to_km::float8, price::float8 FROM papecp_rates ORDER BY up_to_km"):
        bands[name].append(Band(*band))
    return tuple(
        Vehicle(name, capacity, volume, max_stops, cost_per_stop=fee, bands=tuple(bands[name]))
        for name, capacity, volume, max_stops, fee in database.query(
            "SELECT vehicle, capacity::integer, volume::float8, max_stops, cost_per_stop::float8 "
            "FROM papecp_vehicles ORDER BY capacity"))


def demo_case(database: Database, seed: int, scale: int) -> Case:
    """About 300 orders times the scale. The database is left as it was."""
    database.query("BEGIN")
    try:
        with database.connection.cursor() as cursor:
            clear_setup(cursor)
        database.query(varied_script(seed, scale))
        [depot] = database.query("SELECT ST_X(geom), ST_Y(geom) FROM papecp_depots")
        shops = database.query("SELECT customer_id, ST_X(geom), ST_Y(geom) FROM customers")
        orders = database.query("SELECT order_id, customer_id, category, quantity::integer, "
                                "volume::float8 FROM orders_today ORDER BY order_id")
        day = Day(f"demo-{scale}-{seed}", 4326, depot, {shop: (x, y) for shop, x, y in shops},
                  [Order(*row) for row in orders])
        return Case(day, 60, read_fleet(database), "demo")
    finally:
        database.query("ROLLBACK")
