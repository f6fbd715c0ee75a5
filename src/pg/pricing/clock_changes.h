/*
 * clock_changes.h
 *	  Warns of routes that are out while the clocks change.
 */
#ifndef PAPECP_PG_PRICING_CLOCK_CHANGES_H
#define PAPECP_PG_PRICING_CLOCK_CHANGES_H

#include "pg/pricing/day_plan.h"

/* By the session's time zone, on the plan's date. */
extern void warn_of_clock_changes(const DayPlan *plan);

#endif
