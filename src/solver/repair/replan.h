/*
 * replan.h
 *	  Plans that set out from earlier ones.
 */
#ifndef PAPECP_REPAIR_REPLAN_H
#define PAPECP_REPAIR_REPLAN_H

#include "solver/model/bundling.h"
#include "solver/model/plan.h"

/*
 * For an instance with a previous plan: repairs that, or replaces it where a fresh one is clearly
 * better.  `seconds` are a fresh plan's.  Fills in the outcome, but for advise_on_shortage().
 */
extern void replan(const Bundling *whole, const Parameters *parameters, double seconds,
				   Outcome *outcome);

/* The best of the instance's `starts`, made valid; or NULL. */
extern Plan *choose_start(const Bundling *whole);

#endif
