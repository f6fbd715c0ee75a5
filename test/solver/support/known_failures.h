/*
 * known_failures.h
 *	  Faults of the solver that the tests show, and that are not yet mended.
 *
 * Such a case still runs.  Its test fails if the case passes, so that a line here cannot outlive
 * its fault, and fails as ever on any other seed.
 */
#ifndef PAPECP_TEST_KNOWN_FAILURES_H
#define PAPECP_TEST_KNOWN_FAILURES_H

#include <stdbool.h>
#include <stdint.h>

typedef struct KnownFailure
{
	const char *test; /* NULL ends the list */
	bool full;        /* in a run with --full, and not in the quick share, which does less work */
	int32_t seed;     /* 0 for a test that sets none */
	const char *fault;
} KnownFailure;

extern const KnownFailure known_failures[];

#endif
