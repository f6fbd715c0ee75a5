/*
 * values.c
 *	  Reads the values of a scanned row as text, keys, numbers and times.
 */
#include "postgres.h"

#include "catalog/pg_type.h"
#include "miscadmin.h"
#include "utils/array.h"
#include "utils/builtins.h"
#include "utils/date.h"
#include "utils/lsyscache.h"
#include "utils/timestamp.h"

#include "pg/base/decimal.h"
#include "pg/base/dictionary.h"
#include "pg/base/seconds.h"
#include "pg/relations/values.h"

bool
is_null(const RowScan *scan, const Column *column)
{
	return column == NULL || scan->nulls[column->position];
}

char *
read_text(const RowScan *scan, Column *column)
{
	char *text;

	if (is_null(scan, column))
		return NULL;
	text = OutputFunctionCall(&column->output, scan->values[column->position]);

	/* The padding of char(n) is no part of its value, and a cast to text drops it too. */
	if (column->type == BPCHAROID)
		text[bpchartruelen(text, (int) strlen(text))] = '\0';
	return text;
}

char *
require_text(const RowScan *scan, Column *column)
{
	if (is_null(scan, column))
		ereport(ERROR, errcode(ERRCODE_NOT_NULL_VIOLATION),
				errmsg("column \"%s\" of %s has a null", column->name, column->source->label));
	return read_text(scan, column);
}

size_t
identifying_length(const char *text, const Column *column)
{
	size_t length = strlen(text);

	if (column->type == NUMERICOID && strchr(text, '.') != NULL)
	{
		while (text[length - 1] == '0')
			length--;
		if (text[length - 1] == '.')
			length--;
	}
	return length;
}

static Key *
add_key(const char *text, const Column *column, Dictionary *dictionary)
{
	int known = list_length(dictionary->keys);
	size_t length = identifying_length(text, column);
	Key *key = dictionary_add(dictionary, text, length);

	/* It keeps its shortest spelling, whichever row came first. */
	if (key->index == known ? text[length] != '\0' : strcmp(text, key->text) < 0)
		key->text = MemoryContextStrdup(dictionary->memory, text);
	return key;
}

Key *
read_key(const RowScan *scan, Column *column, Dictionary *dictionary)
{
	const char *text = read_text(scan, column);

	return text != NULL ? add_key(text, column, dictionary) : NULL;
}

char *
read_optional_text(const RowScan *scan, Column *column)
{
	char *text = read_text(scan, column);

	return text != NULL && text[strspn(text, " ")] != '\0' ? text : NULL;
}

Key *
read_optional_key(const RowScan *scan, Column *column, Dictionary *dictionary)
{
	const char *text = read_optional_text(scan, column);

	return text != NULL ? add_key(text, column, dictionary) : NULL;
}

/*
 * A float stands for the decimal that its writer meant.  For a double that is the cast's 15 digits,
 * which drop the noise of arithmetic.  The cast of a real keeps only 6, and would turn 12345.67
 * into 12345.7, so a real is read as it prints.
 */
static Numeric
to_decimal(Datum value, Oid type)
{
	switch (type)
	{
		case INT2OID:
			return int64_to_numeric(DatumGetInt16(value));
		case INT4OID:
			return int64_to_numeric(DatumGetInt32(value));
		case INT8OID:
			return int64_to_numeric(DatumGetInt64(value));
		case FLOAT4OID:
			return decimal_from_float(DatumGetFloat4(value));
		case FLOAT8OID:
			return DatumGetNumeric(DirectFunctionCall1(float8_numeric, value));
		default:
			Assert(type == NUMERICOID);
			return DatumGetNumeric(value);
	}
}

Numeric
read_number(const RowScan *scan, const Column *column, MemoryContext memory)
{
	if (is_null(scan, column))
		return NULL;
	return decimal_copy(to_decimal(scan->values[column->position], column->type), memory);
}

double
read_double(const RowScan *scan, const Column *column)
{
	Datum value = scan->values[column->position];

	if (column->type == FLOAT8OID)
		return DatumGetFloat8(value);
	return decimal_to_double(to_decimal(value, column->type));
}

double
read_seconds(const RowScan *scan, const Column *column, double fallback)
{
	if (is_null(scan, column))
		return fallback;
	if (column->type == TIMEOID)
		return (double) DatumGetTimeADT(scan->values[column->position]) / USECS_PER_SEC;
	return interval_seconds(DatumGetIntervalP(scan->values[column->position]));
}

double
read_moment(const RowScan *scan, const Column *column, DateADT day, double fallback)
{
	Datum value;
	Timestamp moment;

	if (is_null(scan, column) || column->type == TIMEOID || column->type == INTERVALOID)
		return read_seconds(scan, column, fallback);
	value = scan->values[column->position];
	moment = DatumGetTimestamp(
		column->type == TIMESTAMPTZOID ? DirectFunctionCall1(timestamptz_timestamp, value) : value);
	if (TIMESTAMP_NOT_FINITE(moment))
		return TIMESTAMP_IS_NOEND(moment) ? 2 * MAX_SECONDS : -2 * MAX_SECONDS;
	return ((double) (int64) (moment / USECS_PER_DAY) - day) * SECS_PER_DAY +
		   (double) (moment % USECS_PER_DAY) / USECS_PER_SEC;
}

bool
read_flag(const RowScan *scan, const Column *column, bool fallback)
{
	return is_null(scan, column) ? fallback : DatumGetBool(scan->values[column->position]);
}

List *
array_texts(ArrayType *array)
{
	ArrayIterator elements = array_create_iterator(array, 0, NULL);
	List *texts = NIL;
	Oid output;
	bool is_varlena;
	Datum element;
	bool missing;

	getTypeOutputInfo(ARR_ELEMTYPE(array), &output, &is_varlena);
	while (array_iterate(elements, &element, &missing))
	{
		CHECK_FOR_INTERRUPTS();
		if (!missing)
			texts = lappend(texts, OidOutputFunctionCall(output, element));
	}
	return texts;
}

static List *
split_at_commas(char *text)
{
	List *texts = list_make1(text);

	for (char *comma = strchr(text, ','); comma != NULL; comma = strchr(comma + 1, ','))
	{
		CHECK_FOR_INTERRUPTS();
		*comma = '\0';
		texts = lappend(texts, comma + 1);
	}
	return texts;
}

List *
read_names(const RowScan *scan, Column *column)
{
	if (is_null(scan, column))
		return NIL;
	if (type_is_array(column->type))
		return array_texts(DatumGetArrayTypeP(scan->values[column->position]));
	return split_at_commas(read_text(scan, column));
}
