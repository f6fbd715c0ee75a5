#!/usr/bin/env bash
# Installs the Debian packages that are missing for a purpose: as root, or else through sudo.
#
#   scripts/packages.sh server|test|lint|node|bench|valgrind|debootstrap...
set -euo pipefail

# Runs apt-get, with lists that are brought up to date once.
apt_get() {
    local apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq)
    if ((EUID != 0)); then
        if ! command -v sudo >/dev/null; then
            echo "There is no sudo here. As root, run: apt-get $*" >&2
            exit 1
        fi
        apt=(sudo "${apt[@]}")
    fi
    [[ -n ${updated:-} ]] || "${apt[@]}" update >&2
    updated=yes
    [[ $1 == update ]] || "${apt[@]}" "$@" >&2
}

# The PostgreSQL that pg_config names, if that is one of Debian's, or else the one that Debian ships.
major=VERSION
if [[ $("${PG_CONFIG:-pg_config}" --bindir 2>/dev/null) =~ ^/usr/lib/postgresql/([0-9]+) ]]; then
    major=${BASH_REMATCH[1]}
elif command -v apt-get >/dev/null; then
    apt-cache show postgresql &>/dev/null || apt_get update
    [[ $(apt-cache depends postgresql) =~ postgresql-([0-9]+) ]] && major=${BASH_REMATCH[1]}
fi

build=(gcc make libc6-dev "postgresql-server-dev-$major")
wanted=()
for purpose in "$@"; do
    case $purpose in
    server)
        wanted+=("${build[@]}" "postgresql-$major" "postgresql-$major-"{postgis-3,pgtap,cron})
        wanted+=("postgresql-$major-postgis-3-scripts")
        ;;
    test)
        wanted+=(libtap-parser-sourcehandler-pgtap-perl python3-pytest python3-psycopg2)
        wanted+=("postgresql-$major-pgrouting"{,-scripts} gdal-bin python3-openpyxl coinor-cbc)
        wanted+=(osm2pgrouting osmctools curl)
        wanted+=(chromium chromium-sandbox fonts-dejavu-core poppler-utils)
        wanted+=(git unzip build-essential debhelper fakeroot postgresql-server-dev-all)
        ;;
    lint)
        wanted+=("${build[@]}" git clang-format clang-tidy shellcheck flake8 mypy python3-typeshed)
        ;;
    node)
        wanted+=(nodejs npm)
        ;;
    bench)
        wanted+=(python3-psycopg2 coinor-cbc)
        ;;
    valgrind)
        wanted+=(valgrind python3-pytest python3-psycopg2)
        ;;
    debootstrap)
        wanted+=(debootstrap debian-archive-keyring git)
        ;;
    *)
        echo "packages.sh: '$purpose' is none of server, test, lint, node, bench, valgrind and debootstrap" >&2
        exit 2
        ;;
    esac
done

if ! command -v dpkg-query >/dev/null; then
    echo "This is not Debian. Install the equivalents of: ${wanted[*]}" >&2
    exit 1
fi

missing=()
for package in "${wanted[@]}"; do
    status=$(dpkg-query --show --showformat '${db:Status-Status}' "$package" 2>/dev/null || true)
    [[ $status == installed* ]] || missing+=("$package")
done
((${#missing[@]} > 0)) || exit 0

echo "Installing ${missing[*]}" >&2
apt_get install --yes --no-install-recommends "${missing[@]}"
