#!/usr/bin/env bash
# Plans a synthetic day in São Paulo on a throwaway cluster, prints the routes and the freight, and
# writes the map.
#
#   scripts/demo.sh [MAP.html]
set -euo pipefail

scripts=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
map=${1:-papecp-demo.html}

"$scripts/packages.sh" server
echo "Building papecp and starting a throwaway cluster" >&2
"$scripts/cluster.sh" psql --quiet --set ON_ERROR_STOP=1 --pset pager=off --set "map=$map" \
    --file "$scripts/../examples/demo.sql"
echo "The map is in $(realpath "$map"): open it in a browser."
