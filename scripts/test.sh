#!/usr/bin/env bash
# Runs all tests, or the named suites, on throwaway clusters.
#
#   scripts/test.sh [solver] [regress] [pgtap] [python]
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

run_suite() {
    case $1 in
    solver)
        scripts/test-solver.sh
        ;;
    regress)
        rm -f regression.diffs
        scripts/cluster.sh make -s installcheck || {
            cat regression.diffs
            return 1
        }
        ;;
    pgtap)
        scripts/cluster.sh sh -ec '
            psql --quiet --command "CREATE EXTENSION papecp CASCADE; CREATE EXTENSION pgtap"
            pg_prove --ext .sql test/pgtap'
        ;;
    python)
        # Debian's own Python is the one that sees Debian's pytest and psycopg2.
        scripts/cluster.sh /usr/bin/python3 -m pytest --durations 5
        ;;
    *)
        echo "test.sh: unknown suite '$1'; use solver, regress, pgtap or python" >&2
        exit 2
        ;;
    esac
}

(($# > 0)) || set -- solver regress pgtap python
scripts/packages.sh server test

# Otherwise an interrupt would count as one suite's failure, and the next would start.
trap 'exit 130' INT

failed=()
for suite in "$@"; do
    echo "== $suite"
    run_suite "$suite" || failed+=("$suite")
done
if ((${#failed[@]} > 0)); then
    echo "Failed: ${failed[*]}" >&2
    exit 1
fi
echo "All tests passed in $SECONDS s: $*"
