/*
 * host.h
 *	  What the solver needs from the program that runs it.
 *
 * The solver keeps no state outside the memory that it gets here, so any callback may leave by
 * longjmp.  The host then reclaims everything at once, as a memory context does.
 */
#ifndef PAPECP_HOST_H
#define PAPECP_HOST_H

#include <stddef.h>

typedef struct Progress
{
	const char *phase;
	double freight;     /* of the best plan so far; negative before there is one */
	double lower_bound; /* negative while there is none */
} Progress;

struct Task;

typedef struct Host
{
	/* Returns memory aligned for a double, never NULL.  The size is never zero. */
	void *(*allocate)(void *context, size_t size);
	void (*release)(void *context, void *memory);

	/* Called at least every few milliseconds, in every phase. */
	void (*check_cancel)(void *context);

	/* Monotonic seconds.  Read only when there is a time limit. */
	double (*clock)(void *context);

	/* May be NULL.  Called about as often as check_cancel: the host decides what to show. */
	void (*progress)(void *context, const Progress *progress);

	/*
	 * Runs independent tasks (see task.h), side by side where it can, all within `seconds` unless
	 * that is negative.  May be NULL: the solver then runs them in turn.
	 */
	void (*run_tasks)(void *context, struct Task *tasks, int count, double seconds);

	void *context;
} Host;

#endif
