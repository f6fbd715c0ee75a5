#!/usr/bin/env bash
# Lints and type-checks the pages' scripts and styles. The tools are kept outside the checkout.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")"

command -v npm >/dev/null || ../../scripts/packages.sh node

tools=${XDG_CACHE_HOME:-$HOME/.cache}/papecp/lint-$(sha256sum <package-lock.json | cut -c1-16)
if [[ ! -e $tools/installed ]]; then
    mkdir -p "$tools"
    cp package.json package-lock.json "$tools"
    npm ci --prefix "$tools" --ignore-scripts --no-audit --no-fund --loglevel error
    touch "$tools/installed"
fi
export NODE_PATH=$tools/node_modules PATH=$tools/node_modules/.bin:$PATH

status=0
eslint --max-warnings 0 . || status=1
tsc --project . || status=1
stylelint --config-basedir "$tools" '**/*.css' || status=1
exit $status
