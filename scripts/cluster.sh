#!/usr/bin/env bash
# Builds papecp, installs it privately, starts a throwaway cluster, runs a command against that
# cluster, and removes everything again.
#
#   scripts/cluster.sh psql
#   scripts/cluster.sh make installcheck
#
# Besides PGHOST, PGPORT, PGUSER and PGDATABASE, the command gets PAPECP_INSTALL, the DESTDIR of the
# private install. Set that beforehand to skip the build and use an install of your own.
set -euo pipefail

if (($# == 0)); then
    echo "usage: $0 COMMAND [ARGUMENT...]" >&2
    exit 2
fi
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

# PGHOSTADDR, PGSERVICE and the like could send the command to the user's own server.
for variable in "${!PG@}"; do
    [[ $variable == PG_CONFIG ]] || unset "$variable"
done

# Not under TMPDIR: the server's account must reach it, and a socket's path must be short.
scratch=$(mktemp -d /tmp/papecp.XXXXXX)
chmod 755 "$scratch"

clean_up() {
    "$root/scripts/server.sh" stop "$scratch/server" || true
    rm -rf "$scratch"
}
trap clean_up EXIT
trap 'exit 130' INT
trap 'exit 143' TERM HUP

if [[ -z ${PAPECP_INSTALL:-} ]]; then
    export PAPECP_INSTALL=$scratch/install
    # Bitcode for the JIT would double the build's time and change nothing here.
    make -s -C "$root" PG_CONFIG="${PG_CONFIG:-pg_config}" with_llvm=no \
        install DESTDIR="$PAPECP_INSTALL" >&2
    chmod -R a+rX "$PAPECP_INSTALL"
fi

"$root/scripts/server.sh" create "$scratch/server"
"$root/scripts/server.sh" start "$scratch/server"

PATH=$("${PG_CONFIG:-pg_config}" --bindir):$PATH
PGPORT=$(sed -n 4p "$scratch/server/data/postmaster.pid")
export PATH PGPORT PGHOST=$scratch/server PGUSER=postgres PGDATABASE=postgres PSQLRC=/dev/null
"$@"
