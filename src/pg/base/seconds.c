/*
 * seconds.c
 *	  An interval as a number of seconds.
 */
#include "postgres.h"

#include "pg/base/seconds.h"

double
interval_seconds(const Interval *interval)
{
	double days = (double) interval->month * DAYS_PER_MONTH + interval->day;

	return days * SECS_PER_DAY + (double) interval->time / USECS_PER_SEC;
}
