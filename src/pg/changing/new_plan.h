/*
 * new_plan.h
 *	  Saves the plan that takes the place of a saved one.
 */
#ifndef PAPECP_PG_CHANGING_NEW_PLAN_H
#define PAPECP_PG_CHANGING_NEW_PLAN_H

#include "pg/changing/saved_plan.h"
#include "pg/results/parts.h"

extern void mark_order(PlanRows *rows, const char *key, const char *mark);

/* `plan` has what is still at the depot.  `moved` lists the orders that were just placed by hand.
 */
extern int64 save_changed_plan(const SavedPlan *saved, DayPlan *plan, const List *moved);

#endif
