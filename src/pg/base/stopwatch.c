/*
 * stopwatch.c
 *	  The time that a call has taken.
 */
#include "postgres.h"

#include "portability/instr_time.h"

#include "pg/base/stopwatch.h"

double
monotonic_seconds(void)
{
	instr_time now;

	INSTR_TIME_SET_CURRENT(now);
	return INSTR_TIME_GET_DOUBLE(now);
}
