/*
 * notices.h
 *	  Tells the caller what the rows of a plan do not.
 */
#ifndef PAPECP_PG_SOLVING_NOTICES_H
#define PAPECP_PG_SOLVING_NOTICES_H

#include "pg/pricing/day_plan.h"
#include "pg/solving/depot_plan.h"

/* Each takes the list of DepotPlans that make up the day. */

/* Sentences on a fleet that is too small, for report_unassigned().  NULL if it is not. */
extern const char *explain_short_fleet(const Input *input, const List *depot_plans);

extern void report_bundles(Call *call, const List *depot_plans);
extern void report_replanning(const DayPlan *plan, const List *depot_plans);

#endif
