/*
 * parts.h
 *	  The parts into which the search cuts a large plan.
 */
#ifndef PAPECP_SEARCH_PARTS_H
#define PAPECP_SEARCH_PARTS_H

#include "solver/model/subproblem.h"
#include "solver/search/tuning.h"

/* With `driving` the table of roads limits a part, and else the comparison of its routes. */
static inline int32_t
most_part_items(const Plan *plan)
{
	double per_route =
		(double) (plan->problem->item_count - plan->routes[NONE].count) / MAX(plan->route_count, 1);

	if (plan->problem->driving == NULL)
		return (int32_t) MIN(PART_ROUTES * per_route + MOST_PART_ITEMS, INT32_MAX);
	return (int32_t) MIN(MAX(FEWEST_PART_ROUTES * per_route, PART_ITEMS), MOST_PART_ITEMS);
}

static inline int32_t
most_part_routes(const Plan *plan)
{
	return plan->problem->driving == NULL ? PART_ROUTES : INT32_MAX;
}

static inline bool
is_one_part(const Plan *plan)
{
	return plan->route_count <= most_part_routes(plan) &&
		   plan->problem->item_count <= most_part_items(plan);
}

static inline Decomposition
decompose_for_search(const Plan *plan)
{
	return decompose(plan, most_part_routes(plan), most_part_items(plan));
}

/* With this share of what the plan leaves idle now. */
static inline Subproblem *
open_part(Plan *plan, Part part, double share)
{
	IdleFleet idle = list_idle_fleet(plan);
	Subproblem *subproblem = subproblem_open(plan, part, &idle, share);

	run_release(plan->problem->run, idle.drivers);
	return subproblem;
}

#endif
