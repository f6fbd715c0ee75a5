/*
 * source.h
 *	  A relation or a query to read, its columns, and a scan of its rows.
 *
 * Everything is read by a plain SELECT through SPI, so privileges and row-level security apply as
 * they would to the caller's own, and all reads share the calling statement's snapshot.
 */
#ifndef PAPECP_PG_RELATIONS_SOURCE_H
#define PAPECP_PG_RELATIONS_SOURCE_H

#include "executor/spi.h"

#include "pg/arguments/call.h"

typedef struct Source
{
	Oid relation; /* InvalidOid for a query */
	Portal query;
	TupleDesc columns;
	const char *sql_name; /* qualified and quoted */
	const char *label;    /* for messages */
} Source;

typedef struct Column
{
	const Source *source;
	const char *name;
	AttrNumber number;
	Oid type;     /* under any domains */
	int position; /* in the rows of the scan that reads it */
	FmgrInfo output;
} Column;

typedef struct RowScan
{
	Portal portal;
	SPITupleTable *batch;
	uint64 next;
	Datum *values;
	bool *nulls;
	MemoryContext scratch;
} RowScan;

extern Source *open_relation(Oid relation);
extern Source *open_setup_table(const Call *call, const char *name);
extern Source *open_query(const char *query);

/* Selects these columns alone, since the caller may lack rights on others.  NULLs are skipped. */
extern RowScan *scan_columns(const Source *source, Column *const *columns, int count);

/* The same, for the rows that match a text[] of keys.  values[0] is the key's place, from 1. */
extern RowScan *scan_matches(const Source *source, Column *const *columns, int count,
							 const char *condition, Datum keys);

/* Makes a context current that lasts for this row.  At the end it closes the scan. */
extern bool scan_next(RowScan *scan);

#endif
