#!/usr/bin/env bash
# Runs the benchmark on a throwaway cluster, after installing what is missing.
#
#   bench/run.sh --help
#   bench/run.sh main --data FOLDER --days FOLDER
#   bench/run.sh compare --baseline COMMIT --data FOLDER --days FOLDER
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

"$root/scripts/packages.sh" server bench
PYTHONPATH=$root exec "$root/scripts/cluster.sh" /usr/bin/python3 -m bench "$@"
