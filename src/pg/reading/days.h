/*
 * days.h
 *	  Takes orders that have a `day` column one day at a time.
 */
#ifndef PAPECP_PG_READING_DAYS_H
#define PAPECP_PG_READING_DAYS_H

#include "pg/input/input.h"

/* A copy of the call for each day that has orders, by date; or one copy, without the column. */
extern List *call_for_each_day(const Call *call);

/* Scans the orders of the plan's date, or all of them without the column. */
extern RowScan *scan_orders(const Input *input, Column *const *columns);

#endif
