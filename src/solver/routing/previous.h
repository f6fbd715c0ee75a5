/*
 * previous.h
 *	  Lays a previous plan's routes into today's problem, and tells later which route is which.
 */
#ifndef PAPECP_PREVIOUS_H
#define PAPECP_PREVIOUS_H

#include "solver/model/bundling.h"
#include "solver/routing/transfer.h"

/* Whether the previous plan has the orders of one item on several routes. */
extern bool previous_divides_items(const Bundling *bundling);

/*
 * Fills a new plan with as much of the previous one as the fleet, the locks, the categories, the
 * angle and the features allow.  Its routes are not priced, and may break their vehicles' limits.
 */
extern PreviousRoutes recall_previous(Plan *plan, const Bundling *bundling);
extern void previous_routes_free(Run *run, PreviousRoutes *before);

/* Each previous route is continued by the route that has most of its items, if by any. */
extern void match_routes(const Plan *plan, PreviousRoutes *before);

#endif
