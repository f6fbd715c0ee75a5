/*
 * outcome.h
 *	  From a plan of items back to a plan of orders.
 */
#ifndef PAPECP_OUTCOME_H
#define PAPECP_OUTCOME_H

#include "solver/model/bundling.h"
#include "solver/model/plan.h"

/* Those whose unlocked orders are on several routes. */
extern int32_t count_divided_bundles(const Plan *plan, const Bundling *bundling);

/*
 * Fills in the result's routes, in the order of the plan's numbers, with its reasons, freight and
 * divided bundles.  `bound` is one on the plan's problem, or negative for none.
 */
extern void write_plan(const Plan *plan, const Bundling *bundling, double bound,
					   InstancePlan *result);

#endif
