/*
 * call.h
 *	  What lasts for one call of a papecp function.
 */
#ifndef PAPECP_PG_ARGUMENTS_CALL_H
#define PAPECP_PG_ARGUMENTS_CALL_H

#include "nodes/pg_list.h"

#include "pg/arguments/request.h"
#include "pg/spatial/postgis.h"

typedef struct Call
{
	Request request;
	Oid schema; /* the extension's */
	Postgis *postgis;
	MemoryContext memory; /* freed at the end of the call, or by an error */
	List *messages;       /* the warnings and notices so far, which a saved plan keeps */
	double started;
	int settings_level;
	int search_path_level; /* 0 while the search path is the caller's */
} Call;

/* Connects to SPI, whose procedure context becomes the current one and the call's memory. */
extern Call *begin_call(FunctionCallInfo fcinfo, Job job);
extern void end_call(Call *call);

/* Hides every schema but pg_catalog, until unpin_search_path() or the end of the call. */
extern void pin_search_path(Call *call);
extern void unpin_search_path(Call *call);

/* Raises a warning or a notice, and remembers it.  The detail and the hint may be NULL. */
extern void tell_caller(Call *call, int level, const char *message, const char *detail,
						const char *hint);

#endif
