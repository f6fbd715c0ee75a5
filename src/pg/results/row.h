/*
 * row.h
 *	  Builds the rows of a result, one column after another.
 */
#ifndef PAPECP_PG_RESULTS_ROW_H
#define PAPECP_PG_RESULTS_ROW_H

#include "utils/date.h"
#include "utils/jsonb.h"
#include "utils/numeric.h"
#include "utils/tuplestore.h"

#include "pg/base/dictionary.h"

#define MAX_COLUMNS 23

typedef struct Row
{
	Tuplestorestate *rows;
	TupleDesc columns;
	int count;
	Datum values[MAX_COLUMNS];
	bool nulls[MAX_COLUMNS];
} Row;

/* Each raises an error unless the next column has its type.  A NULL pointer is a null. */
extern void add_integer(Row *row, bool present, int32 value);
extern void add_double(Row *row, bool present, double value);
extern void add_decimal(Row *row, Numeric value);
extern void add_boolean(Row *row, bool value);
extern void add_date(Row *row, DateADT value);
extern void add_json(Row *row, const Jsonb *value);
extern void add_text(Row *row, const char *value);
extern void add_key(Row *row, const Key *key);
extern void add_key_as_integer(Row *row, const Key *key);
extern void add_geometry(Row *row, Datum geometry);
extern void add_time(Row *row, bool present, double seconds);
extern void add_texts(Row *row, const List *strings);

/* Stores the row, and begins the next. */
extern void finish_row(Row *row);

extern Datum text_array(const List *strings);

#endif
