/*
 * worker.h
 *	  What passes between the backend and a parallel worker.
 *
 * Each worker has a queue in either direction.  It is sent a TaskHeader followed by the input, and
 * answers with a TaskState followed by the output.  So the shared memory is small whatever the size
 * of the day.  A worker ends when the backend detaches from its queue.
 */
#ifndef PAPECP_PG_RUNTIME_WORKER_H
#define PAPECP_PG_RUNTIME_WORKER_H

#include "port/atomics.h"
#include "storage/shm_mq.h"
#include "storage/shm_toc.h"

#include "pg/runtime/library.h"

#define WORKER_MAIN "papecp_worker_main"
#define KEY_SHARED UINT64CONST(1)
#define KEY_QUEUES UINT64CONST(2)
#define QUEUE_SIZE ((Size) 256 * 1024)
#define SUBJECT_SIZE 256

#define NO_DEADLINE (-1.0)

typedef struct Shared
{
	LibraryIdentity library; /* first, where any other build will look for it */
	pg_atomic_uint64 held;
} Shared;

typedef struct TaskHeader
{
	intptr_t function;
	int64 argument;
	double deadline;            /* by monotonic_seconds(), which all processes share */
	char subject[SUBJECT_SIZE]; /* empty for none */
} TaskHeader;

typedef enum TaskState
{
	TASK_RUNNING,
	TASK_DONE,
	TASK_GIVEN_UP /* for want of memory; the backend will run it when there is more */
} TaskState;

typedef enum Direction
{
	TO_WORKER,
	FROM_WORKER,
	DIRECTIONS
} Direction;

static inline shm_mq *
worker_queue(char *queues, int worker, Direction direction)
{
	return (shm_mq *) (queues + ((Size) worker * DIRECTIONS + direction) * QUEUE_SIZE);
}

/* Negative for NO_DEADLINE, as a task expects. */
extern double seconds_until(double deadline);

extern __attribute__((visibility("default"))) void papecp_worker_main(dsm_segment *segment,
																	  shm_toc *toc);

#endif
