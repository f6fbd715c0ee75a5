/*
 * test_host.h
 *	  A host for tests: it counts what the solver asks of it, and fails where it is told to.
 */
#ifndef PAPECP_TEST_HOST_H
#define PAPECP_TEST_HOST_H

#include <setjmp.h>
#include <stdint.h>

#include "instance/host.h"

typedef struct TestBlock TestBlock;

typedef struct TestHost
{
	Host host; /* what the solver is given */

	/* Set by the test.  Counts start at 1, so 0 is never. */
	int64_t failing_allocation;
	int64_t cancelling_check;
	jmp_buf escape;           /* where both of those go */
	unsigned char fill;       /* what fresh memory holds */
	double seconds_per_event; /* the clock gains this at each reading and each cancel check */

	/* Read by the test. */
	int64_t allocations;
	int64_t cancel_checks;
	int64_t clock_readings;
	double now;
	size_t live_bytes;
	size_t peak_bytes;

	TestBlock *blocks;
} TestHost;

/* The struct must stay where it is until test_host_close, which frees every block still held. */
extern void test_host_open(TestHost *test_host);
extern void test_host_close(TestHost *test_host);

/* Zeroed memory for a test's own arrays.  It is never NULL, and is the caller's to free. */
extern void *test_calloc(size_t count, size_t size);

#endif
