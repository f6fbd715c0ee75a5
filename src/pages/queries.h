/*
 * queries.h
 *	  Runs the queries that gather a page's content, with the caller's rights and in one snapshot.
 *
 * A query may keep its rows under a name, by which later queries read them.  That is how the
 * user's relations reach the files of src/pages/queries: they are copied under the caller's search
 * path, which their views and policies expect, and those files run under none.
 *
 * In any query, $1 is the plan's id, $2 the route's or 0, $3 the currency, $4 the unit, and $5
 * the plan to compare with or 0.  In the files, @extschema@ and @postgis@ stand for the schemas of
 * the two extensions.
 */
#ifndef PAPECP_PAGES_QUERIES_H
#define PAPECP_PAGES_QUERIES_H

#include "pages/options.h"

#define QUERY_PARAMETERS 5

typedef struct Queries
{
	int64 plan_id;
	Oid schema; /* the extension's */
	Oid geometry_type;
	Oid geography_type;
	const char *schema_name; /* quoted, as is the next */
	const char *postgis_name;
	ParamListInfo parameters;
	List *kept_rows;
	int settings_level;
} Queries;

typedef struct KeptRows
{
	Tuplestorestate *rows;
	TupleDesc columns;
} KeptRows;

/* Call them while connected to SPI. */
extern Queries *begin_queries(Oid schema, int64 plan_id, const PageOptions *options);
extern void end_queries(Queries *queries);

/* Call it once all is locked: an older snapshot finds a table empty after a TRUNCATE and a load. */
extern void renew_snapshot(void);

/* The jsonb that the file src/pages/queries/NAME.sql selects, or NULL if it selects no row. */
extern Jsonb *select_document(Queries *queries, const char *name);

/* Keeps the rows of that file under its name. */
extern void keep_file_rows(Queries *queries, const char *name);

/* Keeps the rows of a query that runs as the files do. */
extern void keep_own_rows(Queries *queries, const char *name, const char *sql);

/* The same under the caller's search path, so every name in it must be qualified. */
extern KeptRows keep_rows(Queries *queries, const char *name, const char *sql);

/* For a file that runs many times, with parameters of its own.  Its rows are in SPI_tuptable. */
extern SPIPlanPtr prepare_file(Queries *queries, const char *name, int count, Oid *types);
extern void run_file(SPIPlanPtr plan, Datum *parameters);
extern TupleDesc result_columns(SPIPlanPtr plan);

/* The two halves of keeping rows that the caller makes itself. */
extern Tuplestorestate *begin_rows(Queries *queries);
extern void name_rows(Tuplestorestate *rows, TupleDesc columns, const char *name);

#endif
