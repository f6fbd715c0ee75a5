/*
 * run.c
 *	  One call of the solver: its memory and its clock.
 */
#include "solver/base/run.h"

#include <string.h>

#define WORK_BETWEEN_PAUSES 20000
#define BYTES_BETWEEN_PAUSES ((size_t) 1 << 20)

void
run_start(Run *run, const Host *host, int32_t seed, double time_limit)
{
	*run = (Run){.host = host,
				 .random = (uint64_t) seed,
				 .time_limit = time_limit,
				 .progress = {"preparing", -1, -1}};
	if (time_limit >= 0)
		run->started = host->clock(host->context);
	run_pause(run);
}

void
run_pause(Run *run)
{
	const Host *host = run->host;

	run->next_pause = run->work + WORK_BETWEEN_PAUSES;
	host->check_cancel(host->context);
	if (host->progress != NULL)
		host->progress(host->context, &run->progress);
	if (run->time_limit < 0)
		run->now = (double) run->work * SECONDS_PER_WORK;
	else
	{
		run->now = host->clock(host->context) - run->started;
		run->expired = run->now >= run->time_limit;
	}
}

void *
run_reserve(Run *run, size_t count, size_t size)
{
	return run->host->allocate(run->host->context, MAX(count, 1) * size);
}

void *
run_allocate(Run *run, size_t count, size_t size)
{
	size_t bytes = MAX(count, 1) * size;
	char *memory = run_reserve(run, count, size);

	/* Touching fresh pages is slow enough to delay a cancel. */
	for (size_t done = 0; done < bytes; done += BYTES_BETWEEN_PAUSES)
	{
		size_t step = MIN(bytes - done, BYTES_BETWEEN_PAUSES);

		memset(memory + done, 0, step);
		spend(run, (int64_t) step / 8 + 30);
	}
	return memory;
}

void
run_release(Run *run, void *memory)
{
	if (memory != NULL)
		run->host->release(run->host->context, memory);
}

void
run_release_all(Run *run, void *const *parts, size_t count)
{
	for (size_t i = 0; i < count; i++)
		run_release(run, parts[i]);
}

void *
run_scratch(Run *run, size_t size)
{
	if (size >= run->scratch_size)
	{
		run_release(run, run->scratch);
		run->scratch_size = MAX(size + 1, 2 * run->scratch_size);
		run->scratch = run->host->allocate(run->host->context, run->scratch_size);
	}
	return run->scratch;
}
