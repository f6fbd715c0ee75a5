/*
 * batch.h
 *	  Shares a batch of tasks, and its time, between the backend and parallel workers.
 */
#ifndef PAPECP_PG_RUNTIME_BATCH_H
#define PAPECP_PG_RUNTIME_BATCH_H

#include "instance/task.h"

/* Host.run_tasks. */
extern void run_batch(const Host *host, Task *tasks, int count, double seconds);

/*
 * Between these two, the workers of one batch wait for the next, and the backend stays in parallel
 * mode.  The tasks may have no tasks of their own.
 */
extern void keep_workers(const Host *host);
extern void release_workers(const Host *host);

#endif
