#!/usr/bin/env bash
# Manages one throwaway PostgreSQL server, whose data, socket and log all live in DIR.
#
#   server.sh create DIR          initialise it; DIR is new or empty
#   server.sh follow DIR PRIMARY  or make it a standby of the server in the directory PRIMARY
#   server.sh start DIR
#   server.sh stop DIR
#
# The server loads extensions from the tree PAPECP_INSTALL (a DESTDIR) before the system's, unless
# PAPECP_IN_SERVER_TREE says that the same files are installed in its own.
# It trusts its socket, which only DIR's owner can reach, and opens no TCP port unless told to.
set -euo pipefail

action=${1:?usage: server.sh create|follow|start|stop DIR}
directory=$(realpath "${2:?usage: server.sh create|follow|start|stop DIR}")
pg_config=${PG_CONFIG:-pg_config}
bindir=$("$pg_config" --bindir)
libdir=$("$pg_config" --pkglibdir)

# PostgreSQL refuses to run as root.
as_server() {
    if ((EUID == 0)); then
        (cd / && setpriv --reuid=postgres --regid=postgres --clear-groups "$@")
    else
        "$@"
    fi
}

claim_directory() {
    mkdir -p "$directory"
    chmod 700 "$directory"
    if ((EUID == 0)); then
        chown postgres: "$directory"
    fi
}

# PostgreSQL 18 has search paths for this. Before that, only Debian's builds have a setting.
extension_settings() {
    if grep -q extension_control_path "$("$pg_config" --sharedir)/postgresql.conf.sample"; then
        echo "extension_control_path = '$PAPECP_INSTALL$("$pg_config" --sharedir):\$system'"
        echo "dynamic_library_path = '$PAPECP_INSTALL$libdir:\$libdir'"
    else
        echo "extension_destdir = '$PAPECP_INSTALL'"
    fi
}

configure() {
    cat >>"$directory/data/postgresql.conf" <<CONF
listen_addresses = ''
port = 54315
unix_socket_directories = '$directory'
fsync = off
CONF
    if [[ -n ${PAPECP_INSTALL:-} && -z ${PAPECP_IN_SERVER_TREE:-} ]]; then
        extension_settings >>"$directory/data/postgresql.conf"
    fi
    if [[ -e $libdir/pg_cron.so ]]; then
        cat >>"$directory/data/postgresql.conf" <<CONF
shared_preload_libraries = 'pg_cron'
cron.host = '$directory'
CONF
    fi
}

case $action in
create)
    claim_directory
    as_server "$bindir/initdb" --pgdata "$directory/data" --username postgres --no-sync \
        --encoding UTF8 --locale C.UTF-8 --auth-local trust --auth-host scram-sha-256 >/dev/null
    configure
    ;;
follow)
    primary=$(realpath "${3:?usage: server.sh follow DIR PRIMARY}")
    claim_directory
    as_server "$bindir/pg_basebackup" --pgdata "$directory/data" --no-sync --checkpoint fast \
        --write-recovery-conf --username postgres --host "$primary" \
        --port "$(sed -n 4p "$primary/data/postmaster.pid")"
    configure
    ;;
start)
    if ! as_server "$bindir/pg_ctl" start --silent --pgdata "$directory/data" \
        --log "$directory/server.log" </dev/null; then
        tail -n 20 "$directory/server.log" >&2
        exit 1
    fi
    ;;
stop)
    if [[ -e $directory/data/postmaster.pid ]]; then
        as_server "$bindir/pg_ctl" stop --silent --pgdata "$directory/data" --mode immediate
    fi
    ;;
*)
    echo "server.sh: unknown action '$action'; use create, follow, start or stop" >&2
    exit 2
    ;;
esac
