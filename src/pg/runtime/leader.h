/*
 * leader.h
 *	  The backend's side of its parallel workers.
 *
 * Nothing here cleans up after an error: the abort of the transaction, or of the subtransaction,
 * ends the workers and leaves parallel mode.
 */
#ifndef PAPECP_PG_RUNTIME_LEADER_H
#define PAPECP_PG_RUNTIME_LEADER_H

#include "access/parallel.h"

#include "pg/runtime/host.h"
#include "pg/runtime/worker.h"

typedef struct Worker
{
	shm_mq_handle *tasks;
	shm_mq_handle *answers;
	bool detached;
	Task *task; /* NULL while it has none */
	TaskHeader header;
	bool sent;
} Worker;

typedef struct WorkerGroup
{
	ParallelContext *context;
	int count;     /* may be zero */
	bool complete; /* no more would be allowed */
	Worker workers[FLEXIBLE_ARRAY_MEMBER];
} WorkerGroup;

/* Starts up to so many workers, and shares the account with them.  NULL if none is allowed. */
extern WorkerGroup *launch_workers(int wanted, Account *account);

/* These two never wait.  Unless the task is still running, polling frees the worker. */
extern void assign_task(Worker *worker, Task *task, double deadline, const Host *host);
extern TaskState poll_worker(Worker *worker, const Host *host);

/* Sleeps until there may be something to poll for. */
extern void wait_for_workers(void);

extern void detach_worker(Worker *worker);

/* None may have a task. */
extern void finish_workers(WorkerGroup *group, Account *account);

#endif
