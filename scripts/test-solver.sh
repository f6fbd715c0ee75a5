#!/bin/bash
# Builds and runs the tests of the solver and the checker, under ASan and UBSan, with no server.
#
#   scripts/test-solver.sh [PROGRAM...]     by default, every program in test/solver
#
# PAPECP_TEST_SCALE=10 tries ten times as many seeds.
set -euo pipefail
cd "$(dirname "$0")/../test/solver"

if [ $# -eq 0 ]; then
	sources=(*.c)
	set -- "${sources[@]%.c}"
fi
make --silent "${@/#/build/}"

passed=0
failed=0
for program in "$@"; do
	echo "# $program"
	log="build/$program.log"
	status=0
	UBSAN_OPTIONS=print_stacktrace=1 "build/$program" 2>&1 | tee "$log" || status=$?
	good=$(grep -c '^ok ' "$log" || true)
	bad=$(grep -c '^not ok ' "$log" || true)

	# A program that crashed, or that names no tests, counts as one test.
	if [ "$status" -ne 0 ] && [ "$bad" -eq 0 ]; then
		echo "not ok $program ended with status $status"
		bad=1
	elif [ $((good + bad)) -eq 0 ]; then
		good=1
	fi
	passed=$((passed + good))
	failed=$((failed + bad))
done

echo "$passed passed, $failed failed"
[ "$failed" -eq 0 ]
