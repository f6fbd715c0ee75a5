/*
 * settings.c
 *	  The configuration parameters, papecp.*.
 */
#include "postgres.h"

#include <limits.h>

#include "utils/guc.h"

#include "pg/runtime/settings.h"

#define DEFAULT_MAX_ORDERS 1000000
#define DEFAULT_MAX_MEMORY (1024 * 1024)

/* An array with an element for each order must stay under PostgreSQL's 1 GB for one value. */
#define HIGHEST_MAX_ORDERS 10000000

int setting_max_orders = DEFAULT_MAX_ORDERS;
int setting_max_memory = DEFAULT_MAX_MEMORY;
bool setting_progress = false;

void
define_settings(void)
{
	/* The limits protect the server from its users, so users may not raise them. */
	DefineCustomIntVariable("papecp.max_orders", "Sets the most orders that one call may read.",
							NULL, &setting_max_orders, DEFAULT_MAX_ORDERS, 1, HIGHEST_MAX_ORDERS,
							PGC_SUSET, 0, NULL, NULL, NULL);
	DefineCustomIntVariable("papecp.max_memory", "Sets the most memory that the solver may hold.",
							NULL, &setting_max_memory, DEFAULT_MAX_MEMORY, 64, MAX_KILOBYTES,
							PGC_SUSET, GUC_UNIT_KB, NULL, NULL, NULL);
	DefineCustomBoolVariable("papecp.progress", "Shows the progress of long solves as notices.",
							 NULL, &setting_progress, false, PGC_USERSET, 0, NULL, NULL, NULL);
	MarkGUCPrefixReserved("papecp");
}
