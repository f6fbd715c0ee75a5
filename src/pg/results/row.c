/*
 * row.c
 *	  Builds the rows of a result, one column after another.
 */
#include "postgres.h"

#include <math.h>

#include "catalog/pg_type.h"
#include "miscadmin.h"
#include "utils/array.h"
#include "utils/builtins.h"
#include "utils/timestamp.h"

#include "pg/results/row.h"

/* InvalidOid stands for geometry, whose OID varies. */
static void
add_value(Row *row, Oid type, bool present, Datum value)
{
	if (row->count == row->columns->natts ||
		(OidIsValid(type) && TupleDescAttr(row->columns, row->count)->atttypid != type))
		ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
				errmsg("the result types of papecp do not match its library"),
				errhint("Run ALTER EXTENSION papecp UPDATE."));
	row->values[row->count] = value;
	row->nulls[row->count++] = !present;
}

void
add_integer(Row *row, bool present, int32 value)
{
	add_value(row, INT4OID, present, Int32GetDatum(value));
}

void
add_double(Row *row, bool present, double value)
{
	add_value(row, FLOAT8OID, present, Float8GetDatum(value));
}

void
add_decimal(Row *row, Numeric value)
{
	add_value(row, NUMERICOID, value != NULL, NumericGetDatum(value));
}

void
add_boolean(Row *row, bool value)
{
	add_value(row, BOOLOID, true, BoolGetDatum(value));
}

void
add_date(Row *row, DateADT value)
{
	add_value(row, DATEOID, true, DateADTGetDatum(value));
}

void
add_json(Row *row, const Jsonb *value)
{
	add_value(row, JSONBOID, true, PointerGetDatum(value));
}

void
add_text(Row *row, const char *value)
{
	add_value(row, TEXTOID, value != NULL, value != NULL ? CStringGetTextDatum(value) : 0);
}

void
add_key(Row *row, const Key *key)
{
	add_text(row, key != NULL ? key->text : NULL);
}

void
add_key_as_integer(Row *row, const Key *key)
{
	int64 integer = 0;
	bool present = key != NULL && key_to_integer(key, &integer);

	add_value(row, INT8OID, present, Int64GetDatum(integer));
}

void
add_geometry(Row *row, Datum geometry)
{
	add_value(row, InvalidOid, geometry != 0, geometry);
}

void
add_time(Row *row, bool present, double seconds)
{
	double microseconds = present ? round(seconds * USECS_PER_SEC) : 0;
	Interval *interval = palloc0(sizeof(Interval));

	if (!FLOAT8_FITS_IN_INT64(microseconds))
		ereport(ERROR, errcode(ERRCODE_DATETIME_VALUE_OUT_OF_RANGE),
				errmsg("a route takes longer than an interval can hold"),
				errhint("Check the units of papecp_vehicles.speed."));
	interval->time = (int64) microseconds;
	add_value(row, INTERVALOID, present, IntervalPGetDatum(interval));
}

Datum
text_array(const List *strings)
{
	Datum *elements = palloc(sizeof(Datum) * list_length(strings));
	ListCell *cell;

	foreach (cell, strings)
	{
		CHECK_FOR_INTERRUPTS();
		elements[foreach_current_index(cell)] = CStringGetTextDatum(lfirst(cell));
	}
	return PointerGetDatum(
		construct_array(elements, list_length(strings), TEXTOID, -1, false, TYPALIGN_INT));
}

void
add_texts(Row *row, const List *strings)
{
	add_value(row, TEXTARRAYOID, true, text_array(strings));
}

void
finish_row(Row *row)
{
	if (row->count != row->columns->natts)
		elog(ERROR, "a result type of papecp has %d columns, not %d", row->columns->natts,
			 row->count);
	tuplestore_putvalues(row->rows, row->columns, row->values, row->nulls);
	row->count = 0;
}
