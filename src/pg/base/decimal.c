/*
 * decimal.c
 *	  PostgreSQL's exact numeric arithmetic, under names that fit in a formula.
 */
#include "postgres.h"

#include "common/shortest_dec.h"
#include "utils/builtins.h"
#include "utils/datum.h"

#include "pg/base/decimal.h"

static Numeric
unary(PGFunction function, Numeric value)
{
	return DatumGetNumeric(DirectFunctionCall1(function, NumericGetDatum(value)));
}

static Numeric
binary(PGFunction function, Numeric value, Datum operand)
{
	return DatumGetNumeric(DirectFunctionCall2(function, NumericGetDatum(value), operand));
}

Numeric
decimal_parse(const char *text)
{
	return DatumGetNumeric(DirectFunctionCall3(numeric_in, CStringGetDatum(text),
											   ObjectIdGetDatum(InvalidOid), Int32GetDatum(-1)));
}

char *
decimal_text(Numeric value)
{
	return DatumGetCString(DirectFunctionCall1(numeric_out, NumericGetDatum(value)));
}

Numeric
decimal_copy(Numeric value, MemoryContext memory)
{
	MemoryContext previous = MemoryContextSwitchTo(memory);
	Numeric copy = DatumGetNumeric(datumCopy(NumericGetDatum(value), false, -1));

	MemoryContextSwitchTo(previous);
	return copy;
}

Numeric
decimal_from_double(double value)
{
	char digits[DOUBLE_SHORTEST_DECIMAL_LEN];

	double_to_shortest_decimal_buf(value, digits);
	return decimal_parse(digits);
}

Numeric
decimal_from_float(float value)
{
	char digits[FLOAT_SHORTEST_DECIMAL_LEN];

	float_to_shortest_decimal_buf(value, digits);
	return decimal_parse(digits);
}

double
decimal_to_double(Numeric value)
{
	return DatumGetFloat8(DirectFunctionCall1(numeric_float8_no_overflow, NumericGetDatum(value)));
}

int64
decimal_to_int64(Numeric value)
{
	return DatumGetInt64(DirectFunctionCall1(numeric_int8, NumericGetDatum(value)));
}

Numeric
decimal_add(Numeric a, Numeric b)
{
	return binary(numeric_add, a, NumericGetDatum(b));
}

Numeric
decimal_subtract(Numeric a, Numeric b)
{
	return binary(numeric_sub, a, NumericGetDatum(b));
}

Numeric
decimal_multiply(Numeric a, Numeric b)
{
	return binary(numeric_mul, a, NumericGetDatum(b));
}

Numeric
decimal_divide(Numeric a, Numeric b)
{
	return binary(numeric_div, a, NumericGetDatum(b));
}

Numeric
decimal_round(Numeric value, int decimals)
{
	return binary(numeric_round, value, Int32GetDatum(decimals));
}

Numeric
decimal_truncate(Numeric value, int decimals)
{
	return binary(numeric_trunc, value, Int32GetDatum(decimals));
}

Numeric
decimal_ceiling(Numeric value)
{
	return unary(numeric_ceil, value);
}

Numeric
decimal_trim(Numeric value)
{
	return unary(numeric_trim_scale, value);
}

void
decimal_accumulate(Numeric *sum, Numeric term)
{
	Numeric old = *sum;

	if (term == NULL)
		return;
	if (old == NULL)
	{
		*sum = decimal_copy(term, CurrentMemoryContext);
		return;
	}
	*sum = decimal_add(old, term);
	pfree(old);
}

int
decimal_places(Numeric value)
{
	return DatumGetInt32(DirectFunctionCall1(numeric_min_scale, NumericGetDatum(value)));
}

int
decimal_compare(Numeric a, Numeric b)
{
	return DatumGetInt32(DirectFunctionCall2(numeric_cmp, NumericGetDatum(a), NumericGetDatum(b)));
}

bool
decimal_is_amount(Numeric value)
{
	return !numeric_is_nan(value) && !numeric_is_inf(value) &&
		   decimal_compare(value, int64_to_numeric(0)) >= 0;
}
