#!/usr/bin/env bash
# Runs good, failing and cancelled calls in a backend and its workers under valgrind. It is too slow for CI.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/../.."

scripts/packages.sh server valgrind
exec scripts/cluster.sh /usr/bin/python3 -m pytest --capture=no test/live/under_valgrind.py
