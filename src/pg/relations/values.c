/*
 * values.c
 *	  Reads the values of a scanned row as text, keys and numbers.
 */
#include "postgres.h"

#include "catalog/pg_type.h"
#include "utils/builtins.h"

#include "pg/base/decimal.h"
#include "pg/base/dictionary.h"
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

static Key *
add_key(const char *text, const Column *column, Dictionary *dictionary)
{
	size_t length = strlen(text);
	int known = list_length(dictionary->keys);
	Key *key;

	/* 7, 7.0 and 7.00 are one key. */
	if (column->type == NUMERICOID && strchr(text, '.') != NULL)
	{
		while (text[length - 1] == '0')
			length--;
		if (text[length - 1] == '.')
			length--;
	}
	key = dictionary_add(dictionary, text, length);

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

Key *
read_optional_key(const RowScan *scan, Column *column, Dictionary *dictionary)
{
	const char *text = read_text(scan, column);

	if (text == NULL || text[strspn(text, " ")] == '\0')
		return NULL;
	return add_key(text, column, dictionary);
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
