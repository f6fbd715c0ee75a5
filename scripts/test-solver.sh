#!/bin/bash
# Builds and runs the tests of the solver and the checker, with no server: each program's quick
# share of seeds under ASan and UBSan, and then, without them, every seed of `optimum` and the
# seeds in support/known_failures.c.
#
#   scripts/test-solver.sh [PROGRAM...]           by default, every program in test/solver
#   scripts/test-solver.sh --full [PROGRAM...]    every seed of the seeded families: about an hour
#
# PAPECP_TEST_SCALE=10 tries ten times as many seeds.
set -euo pipefail
cd "$(dirname "$0")/../test/solver"

quick=("$@")
full=()
known=()
if [[ ${1:-} == --full ]]; then
	shift
	(($# > 0)) || set -- optimum planted dispatch revisions properties interruptions
	quick=()
	full=("$@")
elif (($# == 0)); then
	sources=(*.c)
	quick=("${sources[@]%.c}")
	full=(optimum)
	mapfile -t known < <(sed -nE 's/^\s*\{"(\w+)", true, ([0-9]+),.*/\1:\2/p' support/known_failures.c)
fi

passed=0
failed=0

# A program that crashes, or that runs no test, counts as one failure.
run() {
	local log=$1.log status=0 good bad
	echo "# ${*#build/}"
	UBSAN_OPTIONS=print_stacktrace=1 "$@" 2>&1 | tee "$log" || status=$?
	good=$(grep -c '^ok ' "$log" || true)
	bad=$(grep -c '^not ok ' "$log" || true)
	if ((bad == 0 && (status != 0 || good == 0))); then
		echo "not ok $1 ended with status $status after $good tests"
		bad=1
	fi
	passed=$((passed + good))
	failed=$((failed + bad))
}

for program in "${quick[@]}"; do
	make --silent "build/$program"
	run "build/$program"
done
for program in "${full[@]}"; do
	make --silent BUILD=build/fast SANITIZE= OPT=-O2 "build/fast/$program"
	run "build/fast/$program" --full
done
for entry in "${known[@]}"; do
	name=${entry%:*}
	program=$(basename "$(grep -l "RUN($name)" ./*.c)" .c)
	make --silent BUILD=build/fast SANITIZE= OPT=-O2 "build/fast/$program"
	run "build/fast/$program" --seeds "${entry#*:}" "$name"
done

echo "$passed passed, $failed failed"
((failed == 0))
