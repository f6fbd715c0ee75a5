/*
 * previous.h
 *	  Lays a previous plan's routes into today's problem, and tells later which route is which.
 */
#ifndef PAPECP_REPAIR_PREVIOUS_H
#define PAPECP_REPAIR_PREVIOUS_H

#include "solver/model/bundling.h"
#include "solver/model/plan.h"

/* Whether the previous plan has the orders of one item on several routes. */
extern bool previous_divides_items(const Bundling *bundling, const PreviousPlan *previous);

/*
 * Fills a new plan with as much of the previous one as the fleet, the locks, the categories, the
 * angle and the features allow.  Its routes are not priced, and may break their vehicles' limits.
 * Returns what Problem.previous_route is to be, in new memory.
 */
extern int32_t *recall_previous(Plan *plan, const Bundling *bundling, const PreviousPlan *previous);

/* Sets the routes' origins: each previous route is continued by the one with most of its items. */
extern void match_routes(Plan *plan, const PreviousPlan *previous, const int32_t *previous_route);

#endif
