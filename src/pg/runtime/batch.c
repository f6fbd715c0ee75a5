/*
 * batch.c
 *	  Shares a batch of tasks, and its time, between the backend and parallel workers.
 *
 * The backend runs tasks itself, and polls the workers at the solver's cancel checks.  It
 * starts them only once the call has proved not to be short, so no estimate is needed for that.
 */
#include "postgres.h"

#include "utils/memutils.h"

#include "pg/base/stopwatch.h"
#include "pg/runtime/batch.h"
#include "pg/runtime/leader.h"
#include "pg/runtime/host.h"

/* A worker takes about half this long to start. */
#define SECONDS_BEFORE_WORKERS 0.04

/*
 * A time limit is shared out before the first task begins, so where the tasks may well use this
 * much of it, the workers are started first, to know how many there are.
 */
#define SECONDS_WORTH_SHARING 0.2

typedef struct TaskBatch
{
	const Host *host;
	double deadline;

	/* waiting[shortest] to waiting[longest], by rising expected_seconds. */
	Task **waiting;
	int shortest;
	int longest;
	double waiting_seconds;

	BatchHooks hooks;
	bool may_launch;
	bool memory_short; /* workers get no further task */
	WorkerGroup *group;
	double busy_until; /* the deadline of the backend's own task */
} TaskBatch;

static int
compare_tasks(const void *left, const void *right)
{
	const Task *a = *(Task *const *) left;
	const Task *b = *(Task *const *) right;

	if (a->expected_seconds != b->expected_seconds)
		return a->expected_seconds < b->expected_seconds ? -1 : 1;
	return a < b ? -1 : a > b;
}

static int
count_waiting(const TaskBatch *batch)
{
	return batch->longest - batch->shortest + 1;
}

static int
count_workers(const TaskBatch *batch)
{
	return batch->group != NULL ? batch->group->count : 0;
}

/* The seconds that all the processes together have not yet promised to a task. */
static double
free_seconds(const TaskBatch *batch, double now)
{
	double seconds = batch->deadline - Max(batch->busy_until, now);

	for (int i = 0; i < count_workers(batch); i++)
	{
		const Worker *worker = &batch->group->workers[i];

		if (!worker->detached)
			seconds +=
				batch->deadline - (worker->task != NULL ? Max(worker->header.deadline, now) : now);
	}
	return seconds;
}

/*
 * Side by side, the longest go first, so that all processes end together.  In turn under a time
 * limit, the shortest do: they are the likeliest to end early, and to pass their time on.
 */
static Task *
take_task(TaskBatch *batch, double *deadline)
{
	bool timed = batch->deadline != NO_DEADLINE;
	Task *task = timed && count_workers(batch) == 0 ? batch->waiting[batch->shortest++]
													: batch->waiting[batch->longest--];

	*deadline = NO_DEADLINE;
	if (timed)
	{
		double now = monotonic_seconds();
		double share = task->expected_seconds / Max(batch->waiting_seconds, task->expected_seconds);

		*deadline = Min(now + share * free_seconds(batch, now), batch->deadline);
	}
	batch->waiting_seconds -= task->expected_seconds;
	return task;
}

static void
note_memory_short(TaskBatch *batch)
{
	if (!batch->memory_short && count_workers(batch) > 0)
		ereport(DEBUG1, errmsg_internal("papecp.max_memory is used up, so the rest runs in turn"));
	batch->memory_short = true;
}

static bool
keeps_workers(const TaskBatch *batch)
{
	return host_account(batch->host)->keeps_workers && !batch->memory_short;
}

/* Collects what has been done, and hands out more.  Returns whether any worker is still busy. */
static bool
poll_workers(TaskBatch *batch)
{
	bool busy = false;

	for (int i = 0; i < count_workers(batch); i++)
	{
		Worker *worker = &batch->group->workers[i];
		Task *task = worker->task;

		if (task != NULL && poll_worker(worker, batch->host) == TASK_GIVEN_UP)
		{
			batch->waiting[++batch->longest] = task;
			batch->waiting_seconds += task->expected_seconds;
			note_memory_short(batch);
		}
		if (worker->task == NULL && !worker->detached)
		{
			double deadline;

			if (batch->memory_short || count_waiting(batch) == 0)
			{
				if (!keeps_workers(batch))
					detach_worker(worker);
				continue;
			}
			task = take_task(batch, &deadline);
			assign_task(worker, task, deadline, batch->host);
		}
		busy = busy || worker->task != NULL;
	}
	return busy;
}

static void
launch(TaskBatch *batch, int wanted)
{
	batch->may_launch = false;
	batch->group = launch_workers(wanted, host_account(batch->host));
}

static void
end_workers(TaskBatch *batch)
{
	if (batch->group != NULL)
		finish_workers(batch->group, host_account(batch->host));
	batch->group = NULL;
	batch->hooks.alone = true;
}

/* Takes over the last batch's workers, unless this one could have more. */
static void
reuse_workers(TaskBatch *batch)
{
	Account *account = host_account(batch->host);
	WorkerGroup *group = account->idle;

	if (group == NULL)
		return;
	account->idle = NULL;
	if (batch->may_launch && (group->complete || group->count >= count_waiting(batch) - 1))
	{
		batch->group = group;
		batch->may_launch = false;
	}
	else
		finish_workers(group, account);
}

static void
at_cancel_check(void *argument)
{
	TaskBatch *batch = argument;

	if (batch->may_launch && count_waiting(batch) > 0 &&
		monotonic_seconds() - host_account(batch->host)->opened >= SECONDS_BEFORE_WORKERS)
		launch(batch, count_waiting(batch));
	if (!poll_workers(batch) && count_waiting(batch) == 0 && !keeps_workers(batch))
		end_workers(batch);
}

/* A worker that is short of memory gives up and never waits, so the backend safely can. */
static bool
make_room(void *argument)
{
	TaskBatch *batch = argument;
	bool was_busy = false;

	note_memory_short(batch);
	for (int i = 0; i < count_workers(batch); i++)
		was_busy = was_busy || batch->group->workers[i].task != NULL;
	while (poll_workers(batch))
		wait_for_workers();
	return was_busy;
}

static void
run_in_backend(TaskBatch *batch)
{
	Task *task = take_task(batch, &batch->busy_until);
	Host *host = create_task_host(batch->host, task->subject);

	host->check_cancel(host->context);
	task->output = keep_output(batch->host, task->run(host, task->input, task->argument,
													  seconds_until(batch->busy_until)));
	destroy_task_host(host);
	batch->busy_until = 0;
}

void
run_batch(const Host *host, Task *tasks, int count, double seconds)
{
	Account *account = host_account(host);
	const BatchHooks *outer = account->hooks;
	bool leads = outer == NULL || outer->alone;
	TaskBatch batch = {
		.host = host,
		.deadline = seconds < 0 ? NO_DEADLINE : monotonic_seconds() + seconds,
		.waiting = (Task **) palloc(sizeof(Task *) * count),
		.longest = count - 1,
		.hooks = {.at_cancel_check = at_cancel_check, .make_room = make_room, .argument = &batch},
		.may_launch = leads};

	for (int i = 0; i < count; i++)
	{
		batch.waiting[i] = &tasks[i];
		batch.waiting_seconds += tasks[i].expected_seconds;

		/* No queue takes a longer message. */
		if (tasks[i].input.size > MaxAllocSize - sizeof(TaskHeader))
			batch.may_launch = false;
	}
	qsort((void *) batch.waiting, count, sizeof(Task *), compare_tasks);

	/* A task's own tasks run in turn for as long as the outer batch has the workers. */
	if (leads)
		account->hooks = &batch.hooks;
	reuse_workers(&batch);
	if (batch.may_launch && Min(seconds, batch.waiting_seconds) >= SECONDS_WORTH_SHARING)
		launch(&batch, count - 1);

	for (;;)
	{
		bool busy;

		while (count_waiting(&batch) > 0)
			run_in_backend(&batch);
		busy = poll_workers(&batch);
		if (count_waiting(&batch) > 0)
			continue;
		if (!busy)
			break;
		wait_for_workers();
	}

	if (keeps_workers(&batch))
		account->idle = batch.group;
	else
		end_workers(&batch);
	for (int i = 0; i < count; i++)
		count_output(host, tasks[i].output);
	account->hooks = outer;
	pfree((void *) batch.waiting);
}

void
keep_workers(const Host *host)
{
	host_account(host)->keeps_workers = true;
}

void
release_workers(const Host *host)
{
	Account *account = host_account(host);

	if (account->idle != NULL)
		finish_workers(account->idle, account);
	account->idle = NULL;
	account->keeps_workers = false;
}
