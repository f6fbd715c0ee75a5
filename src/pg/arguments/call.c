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

/* A column of the extension's own leads to PostGIS, wherever that is installed. */
static Oid
find_geometry_type(Oid schema)
{
	Oid table = get_relname_relid("papecp_plan_depots", schema);

	return get_atttype(table, get_attnum(table, "geom"));
}

Call *
begin_bare_call(FunctionCallInfo fcinfo)
{
	double started = monotonic_seconds();
	Call *call;

	if (SPI_connect() != SPI_OK_CONNECT)
		elog(ERROR, "SPI_connect failed");

	call = palloc0(sizeof(Call));
	call->memory = CurrentMemoryContext;
	call->started = started;
	call->schema = get_func_namespace(fcinfo->flinfo->fn_oid);
	call->postgis = postgis_open(find_geometry_type(call->schema));
	call->told = dictionary_create();

	/* PostGIS's high cost estimates set off compilation, which is slow and deaf to a cancel. */
	call->settings_level = override_setting("jit", "off");
	return call;
}

Call *
begin_call(FunctionCallInfo fcinfo, Job job)
{
	Call *call = begin_bare_call(fcinfo);

	read_arguments(&call->request, arguments_of(fcinfo, job), job);
	return call;
}

Call *
copy_call(const Call *call)
{
	Call *copy = memcpy(palloc(sizeof(Call)), call, sizeof(Call));

	copy->messages = NIL;
	return copy;
}

static void
name_scenario_and_day(void *argument)
{
	const Call *call = argument;

	if (call->request.columns[ROLE_DAY].name != NULL)
		errcontext("orders of %s", iso_date(plan_day(&call->request)));
	if (call->scenario != NULL)
		errcontext("scenario \"%s\"", call->scenario);
}

void
enter_call(const Call *call, ErrorContextCallback *context)
{
	*context = (ErrorContextCallback){.previous = error_context_stack,
									  .callback = name_scenario_and_day,
									  .arg = unconstify(Call *, call)};
	error_context_stack = context;
}

void
leave_call(const ErrorContextCallback *context)
{
	error_context_stack = context->previous;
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
	MemoryContext previous;

	if (call->quiet || dictionary_find(call->told, message, strlen(message)) != NULL)
		return;
	dictionary_add(call->told, message, strlen(message));
	previous = MemoryContextSwitchTo(call->memory);
	call->messages = lappend(call->messages, pstrdup(message));
	MemoryContextSwitchTo(previous);
	ereport(level, errmsg_internal("%s", message),
			detail != NULL ? errdetail_internal("%s", detail) : 0,
			hint != NULL ? errhint("%s", hint) : 0);
}
