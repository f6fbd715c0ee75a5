/*
 * source.h
 *	  A relation or a query to read, its columns, and a scan of its rows.
 *
 * Everything is read by a plain SELECT through SPI, so privileges and row-level security apply as
 * they would to the caller's own.  A scan sees the active snapshot.
 */
#ifndef PAPECP_PG_RELATIONS_SOURCE_H
#define PAPECP_PG_RELATIONS_SOURCE_H

#include "executor/spi.h"

#include "pg/arguments/call.h"

typedef struct Source
{
	Oid relation; /* InvalidOid for a query */
	SPIPlanPtr query;
	bool only; /* without the tables that inherit from it */
	TupleDesc columns;
	const char *sql_name; /* qualified and quoted */
	const char *label;    /* for messages */
} Source;

typedef struct Column
{
	const Source *source;
	const char *name;
	AttrNumber number;
	Oid type; /* under any domains */
	Oid collation;
	int position; /* in the rows of the scan that reads it */
	FmgrInfo output;
} Column;

/* Keeps the rows in which a column has one of some values. */
typedef struct Filter
{
	const Column *column; /* NULL to keep all rows */
	Oid equals;           /* the operator */
	Oid type;             /* of its operands */
	Datum values;         /* an array of that type, with no two equal */
	int count;
} Filter;

#define MAX_FILTERS 2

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

/* Of a plain table, in the active snapshot.  So a table that is not in use takes no right. */
extern bool has_rows(const Source *source);

/* Selects these columns alone, since the caller may lack rights on others.  NULLs are skipped. */
extern RowScan *scan_columns(const Source *source, Column *const *columns, int count);

/* The same, for the rows of a relation that pass the filters. */
extern RowScan *scan_filtered(const Source *source, Column *const *columns, int count,
							  const Filter *filters, int filter_count);

/* Takes the locks that a scan would: also on partitions, and on what views and policies read. */
extern void lock_for_scan(const Source *source, Column *const *columns, int count);

/* Makes a context current that lasts for this row.  At the end it closes the scan. */
extern bool scan_next(RowScan *scan);

#endif
