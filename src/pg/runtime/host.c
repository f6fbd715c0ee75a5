/*
 * host.c
 *	  Gives the solver and the checker their memory, clock and cancel check.
 */
#include "postgres.h"

#include "lib/stringinfo.h"
#include "miscadmin.h"
#include "utils/memutils.h"

#include "pg/base/stopwatch.h"
#include "pg/runtime/host.h"
#include "pg/runtime/settings.h"

#define SECONDS_BETWEEN_NOTICES 3

typedef struct HostState
{
	MemoryContext memory;
	Size held;
	const char *subject;
	double next_notice;
} HostState;

static void *
allocate(void *context, size_t size)
{
	HostState *state = context;
	Size limit = (Size) setting_max_memory * 1024;
	void *memory;

	if (size > limit || state->held > limit - size)
		ereport(ERROR, errcode(ERRCODE_CONFIGURATION_LIMIT_EXCEEDED),
				errmsg("the solver needs more memory than papecp.max_memory (%d kB)",
					   setting_max_memory),
				errhint("Plan fewer orders at once, or raise papecp.max_memory."));
	memory = MemoryContextAllocHuge(state->memory, size);
	state->held += GetMemoryChunkSpace(memory);
	return memory;
}

static void
release(void *context, void *memory)
{
	if (memory == NULL)
		return;
	((HostState *) context)->held -= GetMemoryChunkSpace(memory);
	pfree(memory);
}

static void
check_cancel(void *context)
{
	CHECK_FOR_INTERRUPTS();
}

static double
read_clock(void *context)
{
	return monotonic_seconds();
}

static void
show_progress(void *context, const Progress *progress)
{
	HostState *state = context;
	double now = monotonic_seconds();
	StringInfoData message;

	if (now < state->next_notice)
		return;
	state->next_notice = now + SECONDS_BETWEEN_NOTICES;

	initStringInfo(&message);
	if (state->subject != NULL)
		appendStringInfo(&message, "%s: ", state->subject);
	appendStringInfoString(&message, progress->phase);
	if (progress->freight >= 0)
		appendStringInfo(&message, ", freight %.2f", progress->freight);
	if (progress->lower_bound >= 0)
		appendStringInfo(&message, ", bound %.2f", progress->lower_bound);
	if (progress->freight > 0 && progress->lower_bound >= 0)
		appendStringInfo(&message, ", gap %.2f%%",
						 100 * Max(1 - progress->lower_bound / progress->freight, 0));
	ereport(NOTICE, errmsg_internal("%s", message.data));
	pfree(message.data);
}

Host *
create_host(void)
{
	Host *host = palloc(sizeof(Host));
	HostState *state = palloc0(sizeof(HostState));

	state->memory =
		AllocSetContextCreate(CurrentMemoryContext, "papecp solver", ALLOCSET_DEFAULT_SIZES);
	state->next_notice = monotonic_seconds() + SECONDS_BETWEEN_NOTICES;
	*host = (Host){.allocate = allocate,
				   .release = release,
				   .check_cancel = check_cancel,
				   .clock = read_clock,
				   .progress = setting_progress ? show_progress : NULL,
				   .context = state};
	return host;
}

void
reset_host(Host *host, const char *subject)
{
	HostState *state = host->context;

	MemoryContextReset(state->memory);
	state->held = 0;
	state->subject = subject;
}
