#!/usr/bin/env bash
# Runs the demo, pg_regress, pgTAP and the tests of workers and limits, or another command, on a copy
# of this checkout and a PostgreSQL and PostGIS from conda-forge. It needs micromamba.
#
#   scripts/in-conda.sh MAJOR [COMMAND...]
#   scripts/in-conda.sh 18
#   scripts/in-conda.sh 16 scripts/test.sh pgtap
#
# The server is installed anew each time, and is removed afterwards. To keep it and use it again,
# name a directory for it in PAPECP_CONDA_ROOT.
set -euo pipefail

major=${1:?usage: in-conda.sh MAJOR [COMMAND...]}
shift
checkout=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
if ! command -v micromamba >/dev/null; then
    echo "in-conda.sh: micromamba is not installed" >&2
    exit 1
fi

# Under /tmp, where the server's account can reach it.
scratch=$(mktemp -d /tmp/papecp-conda.XXXXXX)
trap 'rm -rf "$scratch"' EXIT
chmod 755 "$scratch"
root=$(realpath --canonicalize-missing "${PAPECP_CONDA_ROOT:-$scratch/server}")
export PG_CONFIG=$root/bin/pg_config PAPECP_INSTALL=$scratch/install PATH=$PATH:$root/bin

# PGXS calls the compiler that built the server, and links against that build's C library.
[[ -e $PG_CONFIG ]] ||
    micromamba create --quiet --yes --prefix "$root" --override-channels --channel conda-forge \
        "postgresql=$major" postgis gcc_linux-64=14 sysroot_linux-64=2.17 >&2
if [[ $("$PG_CONFIG" --version) != "PostgreSQL $major."* ]]; then
    echo "in-conda.sh: $root holds $("$PG_CONFIG" --version), not $major" >&2
    exit 1
fi

# conda-forge has neither pg_cron nor pgTAP. The latter is plain SQL, so Debian's serves.
"$checkout/scripts/packages.sh" server test
pgtap=(/usr/share/postgresql/*/extension/pgtap.control)
cp "${pgtap[-1]%.control}"* "$("$PG_CONFIG" --sharedir)/extension"

mkdir "$scratch/papecp"
cd "$checkout"
cp --recursive Makefile papecp.control setup.cfg docs examples expected scripts sql src test \
    "$scratch/papecp"
cd "$scratch/papecp"
make --silent clean
make --silent --jobs "$(nproc)" install DESTDIR="$PAPECP_INSTALL"
chmod -R a+rX "$PAPECP_INSTALL"

# Before 18, this build loads extensions from its own tree alone.
if ((major < 18)); then
    make --silent install
    export PAPECP_IN_SERVER_TREE=yes
fi

if (($# > 0)); then
    "$@"
    exit
fi
scripts/demo.sh "$checkout/papecp-demo.html"
scripts/test.sh regress pgtap
scripts/cluster.sh /usr/bin/python3 -m pytest -k 'not pg_cron' \
    test/live/test_{faults_workers,limits,materialized_views}.py
