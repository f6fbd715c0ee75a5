/*
 * tasks.c
 *	  Runs independent tasks through the host, or in turn where it has no means of its own.
 */
#include "solver/base/tasks.h"

#include <math.h>
#include <string.h>

/* What a task leaves behind stays with the host, which reclaims it with everything else. */
static void
run_in_turn(const Host *host, Task *tasks, int count, double seconds)
{
	double deadline = seconds < 0 ? 0 : host->clock(host->context) + seconds;
	double waiting = 0;

	for (int i = 0; i < count; i++)
		waiting += tasks[i].expected_seconds;
	for (Task *task = tasks; task < tasks + count; task++)
	{
		double share = task->expected_seconds / fmax(waiting, task->expected_seconds);
		double limit = seconds < 0 ? -1 : share * fmax(deadline - host->clock(host->context), 0);
		Bytes output = task->run(host, task->input, task->argument, limit);

		task->output = (Bytes){host->allocate(host->context, output.size + 1), output.size};
		if (output.size > 0)
			memcpy(task->output.data, output.data, output.size);
		waiting -= task->expected_seconds;
	}
}

void
run_tasks(const Host *host, Task *tasks, int count, double seconds)
{
	if (host->run_tasks != NULL)
		host->run_tasks(host->context, tasks, count, seconds);
	else
		run_in_turn(host, tasks, count, seconds);
}
