/*
 * save.h
 *	  Saves a plan in the tables of sql/extension/30_plans.sql.
 */
#ifndef PAPECP_PG_RESULTS_SAVE_H
#define PAPECP_PG_RESULTS_SAVE_H

#include "pg/pricing/day_plan.h"

/* These raise now what saving would raise after the solve.  The second is for the clock. */
extern void check_can_save(const Call *call);
extern void check_can_save_times(const Call *call);

extern int64 save_plan(const DayPlan *plan, FunctionCallInfo fcinfo);

#endif
