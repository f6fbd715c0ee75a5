/*
 * call.h
 *	  What lasts for one call of a papecp function.
 */
#ifndef PAPECP_PG_ARGUMENTS_CALL_H
#define PAPECP_PG_ARGUMENTS_CALL_H

#include "nodes/pg_list.h"

#include "pg/arguments/request.h"
#include "pg/base/dictionary.h"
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

	bool keeps_setup;                    /* for a saved plan, and so fills this in: */
	Jsonb *setup_rows[SETUP_PART_COUNT]; /* NULL for a table that was not read */

	/* Of a copy. */
	const char *scenario; /* NULL outside a comparison */
	Dictionary *told;     /* the messages of all copies, so that none is raised twice */
	bool quiet;           /* its warnings and notices are dropped */
} Call;

/*
 * Connects to SPI, whose procedure context becomes the current one and the call's memory.  The
 * second leaves the request to be read.
 */
extern Call *begin_call(FunctionCallInfo fcinfo, Job job);
extern Call *begin_bare_call(FunctionCallInfo fcinfo);
extern void end_call(Call *call);

/* For one day, one scenario or one trial of a call.  It is never ended. */
extern Call *copy_call(const Call *call);

/* Between these, an error names the copy's scenario and day. */
extern void enter_call(const Call *call, ErrorContextCallback *context);
extern void leave_call(const ErrorContextCallback *context);

/* Hides every schema but pg_catalog, until unpin_search_path() or the end of the call. */
extern void pin_search_path(Call *call);
extern void unpin_search_path(Call *call);

/* Raises a warning or a notice, once, and remembers it.  The detail and the hint may be NULL. */
extern void tell_caller(Call *call, int level, const char *message, const char *detail,
						const char *hint);

#endif
