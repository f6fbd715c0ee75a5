/*
 * worker.c
 *	  A parallel worker, which runs the tasks that the backend sends it.
 *
 * PostgreSQL gives it the caller's role and settings, and passes its errors and notices on.
 */
#include "postgres.h"

#include <setjmp.h>

#include "access/parallel.h"
#include "storage/proc.h"

#include "pg/base/stopwatch.h"
#include "pg/runtime/host.h"
#include "pg/runtime/worker.h"

double
seconds_until(double deadline)
{
	double now = monotonic_seconds();

	return deadline == NO_DEADLINE ? -1 : Max(deadline - now, 0);
}

/* Running side by side must not fail a call that fits in memory when it runs in turn. */
static bool
give_up(void *escape)
{
	longjmp(*(jmp_buf *) escape, 1);
}

/* Leaves the output in the worker's own host. */
static TaskState
try_task(const Host *own, const Host *host, const TaskHeader *header, Size size, Bytes *output)
{
	jmp_buf escape;
	BatchHooks hooks = {.make_room = give_up, .argument = &escape};
	Account *account = host_account(host);
	Bytes input = {.size = size - sizeof(TaskHeader)};

	if (setjmp(escape) != 0)
	{
		account->hooks = NULL;
		return TASK_GIVEN_UP;
	}
	account->hooks = &hooks;
	input.data = memcpy(host->allocate(host->context, Max(input.size, 1)), header + 1, input.size);
	*output = keep_output(own, function_at(header->function)(host, input, header->argument,
															 seconds_until(header->deadline)));
	account->hooks = NULL;
	return TASK_DONE;
}

static shm_mq_result
answer(shm_mq_handle *queue, Host *own, const TaskHeader *header, Size size)
{
	Host *host = create_task_host(own, header->subject[0] != '\0' ? header->subject : NULL);
	Bytes output = {0};
	int64 state = try_task(own, host, header, size, &output);
	shm_mq_iovec parts[] = {{(const char *) &state, sizeof(state)}, {output.data, output.size}};
	shm_mq_result result;

	/* First, because the backend may be waiting for this memory. */
	destroy_task_host(host);
	result = shm_mq_sendv(queue, parts, output.size > 0 ? lengthof(parts) : 1, false, true);
	reset_host(own, NULL);
	return result;
}

void
papecp_worker_main(dsm_segment *segment, shm_toc *toc)
{
	Shared *shared = shm_toc_lookup(toc, KEY_SHARED, false);
	char *queues;
	shm_mq_handle *tasks;
	shm_mq_handle *answers;
	Host *own;
	void *message;
	Size size;

	if (!is_this_library(shared->library))
		ereport(ERROR, errcode(ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE),
				errmsg("the papecp library was replaced during the call"), errhint("Call again."));

	queues = shm_toc_lookup(toc, KEY_QUEUES, false);
	shm_mq_set_receiver(worker_queue(queues, ParallelWorkerNumber, TO_WORKER), MyProc);
	shm_mq_set_sender(worker_queue(queues, ParallelWorkerNumber, FROM_WORKER), MyProc);
	tasks = shm_mq_attach(worker_queue(queues, ParallelWorkerNumber, TO_WORKER), segment, NULL);
	answers = shm_mq_attach(worker_queue(queues, ParallelWorkerNumber, FROM_WORKER), segment, NULL);

	own = create_host();
	host_account(own)->held = &shared->held;
	while (shm_mq_receive(tasks, &size, &message, false) == SHM_MQ_SUCCESS)
		if (answer(answers, own, message, size) != SHM_MQ_SUCCESS)
			break;
}
