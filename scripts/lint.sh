#!/usr/bin/env bash
# Runs every linter over all the code in the checkout, tests included.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

scripts/packages.sh lint
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

failed=()
check() {
    echo "== $1"
    "${@:2}" || failed+=("$1")
}

# Runs a command on the files that match the patterns before "--".
on_files() {
    local patterns=()
    while [[ $1 != -- ]]; do
        patterns+=("$1")
        shift
    done
    git ls-files -z --cached --others --exclude-standard -- "${patterns[@]}" | xargs -0 "${@:2}"
}

check clang-format on_files '*.c' '*.h' -- clang-format --dry-run --Werror
check includes scripts/lint-includes.sh
cp -r Makefile papecp.control examples sql src "$scratch"
check warnings make -s --always-make -j "$(nproc)" -C "$scratch" COPT='-Wall -Werror'
check clang-tidy on_files '*.c' -- -P "$(nproc)" -I{} clang-tidy --quiet {} -- \
    -Isrc -isystem "$("${PG_CONFIG:-pg_config}" --includedir-server)" -D_GNU_SOURCE \
    -DPAPECP_VERSION='"lint"' -fno-caret-diagnostics
check pages src/pages/lint.sh
check shellcheck on_files '*.sh' .ci/run -- shellcheck
check flake8 on_files '*.py' -- /usr/bin/python3 -m flake8
check mypy on_files '*.py' ':!test' -- /usr/bin/python3 -m mypy --cache-dir "$scratch/mypy"

if ((${#failed[@]} > 0)); then
    echo "Failed: ${failed[*]}" >&2
    exit 1
fi
