/*
 * source.h
 *	  A relation or a query to read, its columns, and a scan of its rows.
 *
 * Everything is read by a plain SELECT through SPI, so privileges and row-level security apply as
 * they would to the caller's own, and all reads share the calling statement's snapshot.
 */
#ifndef PAPECP_SOURCE_H
#define PAPECP_SOURCE_H

#include "executor/spi.h"

#include "pg/call.h"
#include "pg/dictionary.h"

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

/* source.c */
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

/* columns.c: these return NULL where there is no such column, unless they say "require". */
extern Column *column_at(const Source *source, AttrNumber number);
extern Column *column_named(const Source *source, const char *name);
extern Column *primary_key_column(const Source *source);
extern Column *require_column_named(const Source *source, const char *name);

/* The column that the `columns` option chose for the role, or else one with a usual name. */
extern Column *column_for(const Source *source, const Request *request, Role role);
extern void refuse_missing_column(const Source *source, const Request *request, Role role);

extern bool is_integer_type(Oid type);
extern bool is_number_type(Oid type);

/* These pass the column, or NULL, through. */
extern Column *check_number_column(Column *column);
extern Column *check_spatial_column(Column *column, const Postgis *postgis);

/* values.c: a NULL column reads as null. */
extern bool is_null(const RowScan *scan, const Column *column);
extern char *read_text(const RowScan *scan, Column *column);
extern char *require_text(const RowScan *scan, Column *column);
extern Key *read_key(const RowScan *scan, Column *column, Dictionary *dictionary);
extern Numeric read_number(const RowScan *scan, const Column *column, MemoryContext memory);
extern double read_double(const RowScan *scan, const Column *column); /* must not be null */

/* As read_key, but blank text is null too, as a spreadsheet's empty cell is. */
extern Key *read_optional_key(const RowScan *scan, Column *column, Dictionary *dictionary);

#endif
