"""Sets up the recipes of docs/limits.md, for its tests and for its measurements."""

import secrets

from harness import ROOT
from manual import example

PAGE = "docs/limits.md"


def load_depot(database, depot):
    database.psql((ROOT / "examples/sao_paulo.sql").read_text())
    database.query("UPDATE papecp_depots SET depot_id = %s", (depot,))


def attach_shards(coordinator, shards):
    """Takes the databases of the shards by name; their servers listen on loopback."""
    coordinator.psql(example(PAGE, "coordinator"))
    for name, shard in shards.items():
        variables = dict(shard=name, host="127.0.0.1", port=shard.cluster.port, dbname=shard.name,
                         password=secrets.token_hex())
        settings = "".join(f"\\set {key} {value}\n" for key, value in variables.items())
        shard.psql(settings + example(PAGE, "shard"))
        coordinator.psql(settings + example(PAGE, "attach"))
    coordinator.psql(example(PAGE, "gather"))
