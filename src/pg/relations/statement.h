/*
 * statement.h
 *	  Runs papecp's own SQL as the caller, and reads its result.
 */
#ifndef PAPECP_PG_RELATIONS_STATEMENT_H
#define PAPECP_PG_RELATIONS_STATEMENT_H

#include "executor/spi.h"

#include "pg/arguments/call.h"

typedef struct Parameter
{
	Oid type;
	NullableDatum datum;
} Parameter;

/* A NULL pointer is a null. */
extern Parameter parameter(Oid type, Datum value);
extern Parameter id_parameter(int64 value);
extern Parameter text_parameter(const char *value);
extern Parameter decimal_parameter(Numeric value);
extern Parameter json_parameter(const Jsonb *value);

/*
 * The statement writes @schema@ for the extension's schema, and sees what has been committed so
 * far.  Unless the search path is pinned, it must name the schema of every function and operator.
 */
extern SPITupleTable *run_statement(const Call *call, const char *sql, const Parameter *parameters,
									int count);

#define RUN_STATEMENT(call, sql, ...)                                                              \
	run_statement(call, sql, (Parameter[]){__VA_ARGS__},                                           \
				  sizeof((Parameter[]){__VA_ARGS__}) / sizeof(Parameter))

/* A SELECT in the active snapshot, as a scan is. */
extern SPITupleTable *select_in_snapshot(const char *sql);

/* For a null, these give 0 or NULL. */
extern NullableDatum nullable_cell(const SPITupleTable *table, uint64 row, const char *column);
extern Datum datum_cell(const SPITupleTable *table, uint64 row, const char *column);
extern int32 integer_cell(const SPITupleTable *table, uint64 row, const char *column);
extern char *text_cell(const SPITupleTable *table, uint64 row, const char *column);
extern Numeric decimal_cell(const SPITupleTable *table, uint64 row, const char *column);
extern Jsonb *json_cell(const SPITupleTable *table, uint64 row, const char *column);

/* False until the extension has been updated to the version that adds it. */
extern bool has_table(const Call *call, const char *name);
extern bool may_read_table(const Call *call, const char *name);

/* Quoted. */
extern const char *postgis_schema(const Call *call);

#endif
