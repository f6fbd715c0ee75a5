/*
 * crew.h
 *	  The backend's side of its parallel workers.
 *
 * Nothing here cleans up after an error: the abort of the transaction, or of the subtransaction,
 * ends the workers and leaves parallel mode.
 */
#ifndef PAPECP_PG_RUNTIME_CREW_H
#define PAPECP_PG_RUNTIME_CREW_H

#include "access/parallel.h"

#include "pg/runtime/host.h"
#include "pg/runtime/worker.h"

typedef struct Worker
{
	shm_mq_handle *tasks;
	shm_mq_handle *answers;
	bool dismissed;
	Task *task; /* NULL while it has none */
	TaskHeader header;
	bool sent;
} Worker;

typedef struct Crew
{
	ParallelContext *context;
	int count;     /* may be zero */
	bool complete; /* no more would be allowed */
	Worker workers[FLEXIBLE_ARRAY_MEMBER];
} Crew;

/* Starts up to so many workers, and shares the account with them.  NULL if none is allowed. */
extern Crew *launch_crew(int wanted, Account *account);

/* These two never wait.  Unless the task is still running, polling frees the worker. */
extern void assign_task(Worker *worker, Task *task, double deadline, const Host *host);
extern TaskState poll_worker(Worker *worker, const Host *host);

/* Sleeps until there may be something to poll for. */
extern void wait_for_workers(void);

extern void dismiss_worker(Worker *worker);

/* None may have a task. */
extern void finish_crew(Crew *crew, Account *account);

#endif
