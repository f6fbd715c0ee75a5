/*
 * settings.c
 *	  The configuration parameters, papecp.*.
 */
#include "postgres.h"

#include <limits.h>

#include "postmaster/bgworker_internals.h"
#include "utils/guc.h"

#include "pg/runtime/configured.h"
#include "pg/runtime/settings.h"

#define DEFAULT_MAX_ORDERS 1000000
#define DEFAULT_MAX_MEMORY (1024 * 1024)
#define DEFAULT_MAX_WORKERS 2
#define LOWEST_MAX_MEMORY 64

/* An array with an element for each order must stay under PostgreSQL's 1 GB for one value. */
#define HIGHEST_MAX_ORDERS 10000000

int setting_max_orders = DEFAULT_MAX_ORDERS;
int setting_max_memory = DEFAULT_MAX_MEMORY;
int setting_max_workers = DEFAULT_MAX_WORKERS;
bool setting_progress = false;

/*
 * Lets the library be loaded in a parallel query without losing the limits.  The minor releases of
 * PostgreSQL that lack it refuse such a load instead.
 */
#ifndef GUC_ALLOW_IN_PARALLEL
#define GUC_ALLOW_IN_PARALLEL 0
#endif

/*
 * The limits protect the server from its users, so users may not raise them.
 *
 * Until the library is loaded, PostgreSQL cannot know that.  It lets a client's value, as from
 * PGOPTIONS, replace the administrator's; and when it refuses that value at the load, it falls back
 * on the default.  Only then is the administrator's value looked up again.
 */
static void
define_limit(const char *name, const char *description, int *value, int lowest, int highest,
			 int unit)
{
	int fallback = *value;
	bool was_given = GetConfigOption(name, true, false) != NULL;

	DefineCustomIntVariable(name, description, NULL, value, fallback, lowest, highest, PGC_SUSET,
							unit | GUC_ALLOW_IN_PARALLEL, NULL, NULL, NULL);
	if (was_given && *value == fallback)
		apply_configured_value(name);
}

void
define_settings(void)
{
	define_limit("papecp.max_orders", "Sets the most orders that one call may read.",
				 &setting_max_orders, 1, HIGHEST_MAX_ORDERS, 0);
	define_limit("papecp.max_memory", "Sets the most memory that the solver may hold.",
				 &setting_max_memory, LOWEST_MAX_MEMORY, MAX_KILOBYTES, GUC_UNIT_KB);
	DefineCustomIntVariable("papecp.max_workers",
							"Sets the most parallel workers that one call may use.", NULL,
							&setting_max_workers, DEFAULT_MAX_WORKERS, 0, MAX_PARALLEL_WORKER_LIMIT,
							PGC_USERSET, 0, NULL, NULL, NULL);
	DefineCustomBoolVariable("papecp.progress", "Shows the progress of long solves as notices.",
							 NULL, &setting_progress, false, PGC_USERSET, 0, NULL, NULL, NULL);
	MarkGUCPrefixReserved("papecp");
}
