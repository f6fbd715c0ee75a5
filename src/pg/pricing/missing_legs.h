/*
 * missing_legs.h
 *	  Reports the legs of a plan that the `travel` relation lacks.
 */
#ifndef PAPECP_PG_PRICING_MISSING_LEGS_H
#define PAPECP_PG_PRICING_MISSING_LEGS_H

#include "pg/pricing/day_plan.h"

/* Raises one notice, if there are any. */
extern void report_missing_legs(const DayPlan *plan);

#endif
