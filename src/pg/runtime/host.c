/*
 * host.c
 *	  Gives the solver and the checker their memory, clock and cancel check.
 */
#include "postgres.h"

#include "lib/stringinfo.h"
#include "miscadmin.h"
#include "utils/memutils.h"

#include "pg/base/stopwatch.h"
#include "pg/runtime/batch.h"
#include "pg/runtime/host.h"
#include "pg/runtime/settings.h"

#define SECONDS_BETWEEN_NOTICES 3

typedef struct HostState
{
	Host host;
	Account *account;
	MemoryContext memory;
	Size held; /* its part of the account's */
	const char *subject;
	struct HostState *parent;
	struct HostState *task; /* the host of the task that it is running, or NULL */
} HostState;

static void
charge(HostState *state, int64 bytes)
{
	state->held += bytes;
	pg_atomic_fetch_add_u64(state->account->held, bytes);
}

static bool
try_to_reserve(HostState *state, Size size)
{
	uint64 limit = (uint64) setting_max_memory * 1024;
	uint64 held = pg_atomic_read_u64(state->account->held);

	do
	{
		if (size > limit || held > limit - size)
			return false;
	} while (!pg_atomic_compare_exchange_u64(state->account->held, &held, held + size));
	state->held += size;
	return true;
}

static void *
allocate(void *context, size_t size)
{
	HostState *state = context;
	const BatchHooks *hooks = state->account->hooks;
	void *memory;

	while (!try_to_reserve(state, size))
		if (hooks == NULL || !hooks->make_room(hooks->argument))
			ereport(ERROR, errcode(ERRCODE_CONFIGURATION_LIMIT_EXCEEDED),
					errmsg("the solver needs more memory than papecp.max_memory (%d kB)",
						   setting_max_memory),
					errhint("Plan fewer orders at once, or raise papecp.max_memory."));
	memory = MemoryContextAllocHuge(state->memory, size);
	charge(state, (int64) (GetMemoryChunkSpace(memory) - size));
	return memory;
}

static void
release(void *context, void *memory)
{
	if (memory == NULL)
		return;
	charge(context, -(int64) GetMemoryChunkSpace(memory));
	pfree(memory);
}

static void
check_cancel(void *context)
{
	const BatchHooks *hooks = ((HostState *) context)->account->hooks;

	CHECK_FOR_INTERRUPTS();
	if (hooks != NULL && hooks->at_cancel_check != NULL)
		hooks->at_cancel_check(hooks->argument);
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

	if (now < state->account->next_notice)
		return;
	state->account->next_notice = now + SECONDS_BETWEEN_NOTICES;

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

static void
share_tasks(void *context, Task *tasks, int count, double seconds)
{
	run_batch(&((HostState *) context)->host, tasks, count, seconds);
}

static Host *
open_host(Account *account, const char *subject)
{
	HostState *state = palloc0(sizeof(HostState));

	state->account = account;
	state->subject = subject;
	state->memory =
		AllocSetContextCreate(CurrentMemoryContext, "papecp solver", ALLOCSET_DEFAULT_SIZES);
	state->host = (Host){.allocate = allocate,
						 .release = release,
						 .check_cancel = check_cancel,
						 .clock = read_clock,
						 .progress = setting_progress ? show_progress : NULL,
						 .run_tasks = share_tasks,
						 .context = state};
	return &state->host;
}

Host *
create_host(void)
{
	Account *account = palloc0(sizeof(Account));

	pg_atomic_init_u64(&account->held_alone, 0);
	account->held = &account->held_alone;
	account->opened = monotonic_seconds();
	account->next_notice = account->opened + SECONDS_BETWEEN_NOTICES;
	return open_host(account, NULL);
}

void
reset_host(Host *host, const char *subject)
{
	HostState *state = host->context;

	MemoryContextReset(state->memory);
	charge(state, -(int64) state->held);
	state->subject = subject;
}

Account *
host_account(const Host *host)
{
	return ((HostState *) host->context)->account;
}

const char *
host_subject(const Host *host)
{
	return ((HostState *) host->context)->subject;
}

Host *
create_task_host(const Host *parent, const char *subject)
{
	Host *host = open_host(host_account(parent), subject != NULL ? subject : host_subject(parent));
	HostState *state = host->context;

	state->parent = parent->context;
	state->parent->task = state;
	return host;
}

void
destroy_task_host(Host *host)
{
	HostState *state = host->context;

	/* A worker that gives a task up may be in the middle of one of the task's own. */
	if (state->task != NULL)
		destroy_task_host(&state->task->host);
	state->parent->task = NULL;
	MemoryContextDelete(state->memory);
	charge(state, -(int64) state->held);
	pfree(state);
}

Bytes
keep_output(const Host *host, Bytes output)
{
	HostState *state = host->context;
	void *copy = MemoryContextAllocHuge(state->memory, output.size);

	if (output.size > 0)
		memcpy(copy, output.data, output.size);
	return (Bytes){copy, output.size};
}

void
count_output(const Host *host, Bytes output)
{
	charge(host->context, (int64) GetMemoryChunkSpace(output.data));
}
