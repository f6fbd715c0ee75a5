/*
 * host.h
 *	  Gives the solver and the checker their memory, clock and cancel check.
 */
#ifndef PAPECP_PG_RUNTIME_HOST_H
#define PAPECP_PG_RUNTIME_HOST_H

#include "port/atomics.h"

#include "instance/task.h"

/* What a process that shares its call with others does while the solver runs. */
typedef struct BatchHooks
{
	void (*at_cancel_check)(void *argument); /* may be NULL */

	/* papecp.max_memory is used up.  Returns whether another try may succeed. */
	bool (*make_room)(void *argument);
	void *argument;

	/* No other process works for the call, or will, so a task's own tasks may have the workers. */
	bool alone;
} BatchHooks;

/* What all the hosts of one call in one process have in common. */
typedef struct Account
{
	pg_atomic_uint64 *held; /* bytes, by all processes: in shared memory while there are workers */
	pg_atomic_uint64 held_alone;
	const BatchHooks *hooks;  /* NULL outside a batch of tasks */
	bool keeps_workers;       /* from one batch to the next */
	struct WorkerGroup *idle; /* those that the last batch left, or NULL */
	double opened;
	double next_notice;
} Account;

extern Host *create_host(void);

/* Frees all that the host gave out.  Progress notices will name the subject, unless it is NULL. */
extern void reset_host(Host *host, const char *subject);

extern Account *host_account(const Host *host);

/* A host for one task at a time, whose memory counts against the same limit as its parent's. */
extern Host *create_task_host(const Host *parent, const char *subject);
extern void destroy_task_host(Host *host);

extern const char *host_subject(const Host *host);

/*
 * Copies a task's output into the host's memory.  It counts against the limit only once its batch
 * has ended, and is never refused.  So whether a task fits does not depend on which others ended
 * before it, and a call that fits in turn fits with workers too.
 */
extern Bytes keep_output(const Host *host, Bytes output);
extern void count_output(const Host *host, Bytes output);

#endif
