#!/usr/bin/env bash
# Installs the Debian packages that are missing for a purpose: as root, or else through sudo.
#
#   scripts/packages.sh server|test|lint|bench|valgrind...
set -euo pipefail

# The PostgreSQL that pg_config names, or that of Debian 12 where there is none yet.
major=15
if version=$("${PG_CONFIG:-pg_config}" --version 2>/dev/null) && [[ $version =~ [0-9]+ ]]; then
    major=${BASH_REMATCH[0]}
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
        wanted+=("postgresql-$major-pgrouting"{,-scripts} gdal-bin)
        wanted+=(chromium chromium-sandbox fonts-dejavu-core poppler-utils)
        wanted+=(git unzip build-essential debhelper fakeroot postgresql-server-dev-all)
        ;;
    lint)
        wanted+=("${build[@]}" git clang-format clang-tidy shellcheck flake8 mypy python3-typeshed)
        ;;
    bench)
        wanted+=(python3-psycopg2 coinor-cbc)
        ;;
    valgrind)
        wanted+=(valgrind python3-pytest python3-psycopg2)
        ;;
    *)
        echo "packages.sh: '$purpose' is none of server, test, lint, bench and valgrind" >&2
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

apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq)
if ((EUID != 0)); then
    if ! command -v sudo >/dev/null; then
        echo "There is no sudo here. As root, run: apt-get install ${missing[*]}" >&2
        exit 1
    fi
    apt=(sudo "${apt[@]}")
fi
echo "Installing ${missing[*]}" >&2
"${apt[@]}" update >&2
"${apt[@]}" install --yes --no-install-recommends "${missing[@]}" >&2
