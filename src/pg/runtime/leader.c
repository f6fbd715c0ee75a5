/*
 * leader.c
 *	  The backend's side of its parallel workers.
 */
#include "postgres.h"

#include <sched.h>
#include <unistd.h>

#include "access/xact.h"
#include "mb/pg_wchar.h"
#include "miscadmin.h"
#include "storage/latch.h"
#include "storage/proc.h"
#include "utils/snapmgr.h"
#include "utils/wait_event.h"

#include "pg/base/subtransaction.h"
#include "pg/runtime/leader.h"
#include "pg/runtime/settings.h"

/* More than PostgreSQL itself shares with the workers: settings, snapshots and error queues. */
#define POSTGRES_SHARED_SIZE ((Size) 1024 * 1024)

static int
count_processors(void)
{
#ifdef CPU_COUNT
	cpu_set_t allowed;

	if (sched_getaffinity(0, sizeof(allowed), &allowed) == 0)
		return CPU_COUNT(&allowed);
#endif
	return (int) sysconf(_SC_NPROCESSORS_ONLN);
}

static int
allowed_workers(void)
{
	int processors = count_processors();

	/* Already in parallel mode, this may be a worker itself, or one of a query's many processes. */
	if (!IsUnderPostmaster || IsInParallelMode() || !ActiveSnapshotSet() ||
		max_parallel_workers == 0)
		return 0;

	/* Tasks never wait, so more processes than processors would only finish less evenly. */
	return Min(setting_max_workers, Max(processors - 1, 1));
}

static void
try_segment(void *size)
{
	dsm_detach(dsm_create(*(Size *) size, 0));
}

/*
 * PostgreSQL raises an error if it cannot have the shared memory, and that cannot be caught in
 * parallel mode.  So the same amount is asked for, and given back, beforehand.
 */
static bool
has_shared_memory(Size size)
{
	ErrorData *error = run_catching_error(try_segment, &size);

	if (error == NULL)
		return true;
	if (ERRCODE_TO_CATEGORY(error->sqlerrcode) != ERRCODE_INSUFFICIENT_RESOURCES)
		ReThrowError(error);
	ereport(DEBUG1, errmsg_internal("papecp does without workers: %s", error->message));
	FreeErrorData(error);
	return false;
}

static void
open_queues(WorkerGroup *group)
{
	ParallelContext *context = group->context;
	char *queues = shm_toc_allocate(context->toc, QUEUE_SIZE * DIRECTIONS * context->nworkers);

	shm_toc_insert(context->toc, KEY_QUEUES, queues);
	for (int i = 0; i < context->nworkers; i++)
	{
		shm_mq *tasks = shm_mq_create(worker_queue(queues, i, TO_WORKER), QUEUE_SIZE);
		shm_mq *answers = shm_mq_create(worker_queue(queues, i, FROM_WORKER), QUEUE_SIZE);

		shm_mq_set_sender(tasks, MyProc);
		shm_mq_set_receiver(answers, MyProc);
		group->workers[i].tasks = shm_mq_attach(tasks, context->seg, NULL);
		group->workers[i].answers = shm_mq_attach(answers, context->seg, NULL);
	}
}

WorkerGroup *
launch_workers(int wanted, Account *account)
{
	int allowed = allowed_workers();
	int count = Min(wanted, allowed);
	const char *library = count > 0 ? library_path() : NULL;
	ParallelContext *context;
	Shared *shared;
	WorkerGroup *group;

	if (library == NULL ||
		!has_shared_memory(QUEUE_SIZE * DIRECTIONS * count + POSTGRES_SHARED_SIZE))
		return NULL;

	EnterParallelMode();
	context = CreateParallelContext(library, WORKER_MAIN, count);
	shm_toc_estimate_chunk(&context->estimator, sizeof(Shared));
	shm_toc_estimate_chunk(&context->estimator, QUEUE_SIZE * DIRECTIONS * count);
	shm_toc_estimate_keys(&context->estimator, 2);
	InitializeParallelDSM(context);

	shared = shm_toc_allocate(context->toc, sizeof(Shared));
	shared->library = library_identity();
	pg_atomic_init_u64(&shared->held, pg_atomic_read_u64(account->held));
	shm_toc_insert(context->toc, KEY_SHARED, shared);
	account->held = &shared->held;

	group = palloc0(offsetof(WorkerGroup, workers) + sizeof(Worker) * count);
	group->context = context;
	open_queues(group);
	LaunchParallelWorkers(context);
	group->count = context->nworkers_launched;
	group->complete = group->count == allowed;

	/* With its handle, a queue reports a worker that fails to start. */
	for (int i = 0; i < group->count; i++)
	{
		shm_mq_set_handle(group->workers[i].tasks, context->worker[i].bgwhandle);
		shm_mq_set_handle(group->workers[i].answers, context->worker[i].bgwhandle);
	}
	return group;
}

static bool
went_through(shm_mq_result result)
{
	if (result != SHM_MQ_DETACHED)
		return result == SHM_MQ_SUCCESS;

	/* If the worker raised an error, that says more, and it is here by now. */
	CHECK_FOR_INTERRUPTS();
	ereport(ERROR, errcode(ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE),
			errmsg("a parallel worker ended before its task did"),
			errhint("The server log may say why. Set papecp.max_workers to 0 to do without."));
}

/* An input that is larger than the queue takes several calls. */
static void
send_more(Worker *worker)
{
	Bytes input = worker->task->input;
	shm_mq_iovec parts[] = {{(const char *) &worker->header, sizeof(TaskHeader)},
							{input.data, input.size}};

	worker->sent = went_through(
		shm_mq_sendv(worker->tasks, parts, input.size > 0 ? lengthof(parts) : 1, true, true));
}

void
assign_task(Worker *worker, Task *task, double deadline, const Host *host)
{
	const char *subject = task->subject != NULL ? task->subject : host_subject(host);

	worker->task = task;
	worker->sent = false;
	worker->header = (TaskHeader){
		.function = function_offset(task->run), .argument = task->argument, .deadline = deadline};
	if (subject != NULL)
		memcpy(worker->header.subject, subject,
			   pg_mbcliplen(subject, (int) strlen(subject), SUBJECT_SIZE - 1));
	send_more(worker);
}

TaskState
poll_worker(Worker *worker, const Host *host)
{
	TaskState state;
	void *message;
	Size size;

	if (!worker->sent)
		send_more(worker);
	if (!worker->sent || !went_through(shm_mq_receive(worker->answers, &size, &message, true)))
		return TASK_RUNNING;

	state = (TaskState) * (const int64 *) message;
	if (state == TASK_DONE)
		worker->task->output =
			keep_output(host, (Bytes){(int64 *) message + 1, size - sizeof(int64)});
	worker->task = NULL;
	return state;
}

void
wait_for_workers(void)
{
	(void) WaitLatch(MyLatch, WL_LATCH_SET | WL_EXIT_ON_PM_DEATH, -1, PG_WAIT_EXTENSION);
	ResetLatch(MyLatch);
	CHECK_FOR_INTERRUPTS();
}

void
detach_worker(Worker *worker)
{
	shm_mq_detach(worker->tasks);
	shm_mq_detach(worker->answers);
	worker->detached = true;
}

void
finish_workers(WorkerGroup *group, Account *account)
{
	for (int i = 0; i < group->count; i++)
		if (!group->workers[i].detached)
			detach_worker(&group->workers[i]);
	WaitForParallelWorkersToFinish(group->context);
	pg_atomic_write_u64(&account->held_alone, pg_atomic_read_u64(account->held));
	account->held = &account->held_alone;
	DestroyParallelContext(group->context);
	ExitParallelMode();
	pfree(group);
}
