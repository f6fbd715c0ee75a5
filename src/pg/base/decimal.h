/*
 * decimal.h
 *	  PostgreSQL's exact numeric arithmetic, under names that fit in a formula.
 *
 * Every Numeric here is detoasted and, unless a function says otherwise, finite.
 */
#ifndef PAPECP_PG_BASE_DECIMAL_H
#define PAPECP_PG_BASE_DECIMAL_H

#include "utils/numeric.h"

extern Numeric decimal_parse(const char *text);
extern char *decimal_text(Numeric value);
extern Numeric decimal_copy(Numeric value, MemoryContext memory);

/* The decimal with the fewest digits that reads back as the same float. */
extern Numeric decimal_from_double(double value);
extern Numeric decimal_from_float(float value);

/* Gives an infinity where a cast would raise an error. */
extern double decimal_to_double(Numeric value);
extern int64 decimal_to_int64(Numeric value);

extern Numeric decimal_add(Numeric a, Numeric b);
extern Numeric decimal_subtract(Numeric a, Numeric b);
extern Numeric decimal_multiply(Numeric a, Numeric b);
extern Numeric decimal_divide(Numeric a, Numeric b);
extern Numeric decimal_round(Numeric value, int decimals);
extern Numeric decimal_truncate(Numeric value, int decimals);
extern Numeric decimal_ceiling(Numeric value);
extern Numeric decimal_trim(Numeric value);

/* Adds to *sum, which is NULL at first, and frees its old value.  A NULL term adds nothing. */
extern void decimal_accumulate(Numeric *sum, Numeric term);

/* The decimals that the value has without its trailing zeros. */
extern int decimal_places(Numeric value);

/* These take NaN and infinities too. */
extern int decimal_compare(Numeric a, Numeric b);
extern bool decimal_is_amount(Numeric value); /* finite and not negative */

#endif
