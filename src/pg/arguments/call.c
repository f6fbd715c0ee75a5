/*
 * call.c
 *	  What lasts for one call of a papecp function.
 */
#include "postgres.h"

#include "executor/spi.h"
#include "utils/guc.h"
#include "utils/lsyscache.h"

#include "pg/arguments/call.h"
#include "pg/arguments/request.h"
#include "pg/base/stopwatch.h"
#include "pg/spatial/postgis.h"

/* As a function's SET clause does: the old value comes back when the returned level is closed. */
static int
override_setting(const char *name, const char *value)
{
	int level = NewGUCNestLevel();

	(void) set_config_option(name, value, PGC_USERSET, PGC_S_SESSION, GUC_ACTION_SAVE, true, 0,
							 false);
	return level;
}

/* The function's own signature leads to PostGIS, wherever that is installed. */
static Oid
find_geometry_type(Oid function)
{
	Oid *types;
	int count;

	get_func_signature(function, &types, &count);
	return types[ARGUMENT_DEPOT];
}

Call *
begin_call(FunctionCallInfo fcinfo, Job job)
{
	double started = monotonic_seconds();
	Call *call;

	if (SPI_connect() != SPI_OK_CONNECT)
		elog(ERROR, "SPI_connect failed");

	call = palloc0(sizeof(Call));
	call->memory = CurrentMemoryContext;
	call->started = started;
	call->schema = get_func_namespace(fcinfo->flinfo->fn_oid);
	read_arguments(&call->request, fcinfo, job);
	call->postgis = postgis_open(find_geometry_type(fcinfo->flinfo->fn_oid));

	/* PostGIS's high cost estimates set off compilation, which is slow and deaf to a cancel. */
	call->settings_level = override_setting("jit", "off");
	return call;
}

void
end_call(Call *call)
{
	AtEOXact_GUC(true, call->settings_level);
	if (SPI_finish() != SPI_OK_FINISH)
		elog(ERROR, "SPI_finish failed");
}

void
pin_search_path(Call *call)
{
	call->search_path_level = override_setting("search_path", "pg_catalog, pg_temp");
}

void
unpin_search_path(Call *call)
{
	AtEOXact_GUC(true, call->search_path_level);
	call->search_path_level = 0;
}

void
tell_caller(Call *call, int level, const char *message, const char *detail, const char *hint)
{
	MemoryContext previous = MemoryContextSwitchTo(call->memory);

	call->messages = lappend(call->messages, pstrdup(message));
	MemoryContextSwitchTo(previous);
	ereport(level, errmsg_internal("%s", message),
			detail != NULL ? errdetail_internal("%s", detail) : 0,
			hint != NULL ? errhint("%s", hint) : 0);
}
