/*
 * shorten.h
 *	  The second objective: the order of the visits, and less driving at no more freight.
 */
#ifndef PAPECP_SEARCH_SHORTEN_H
#define PAPECP_SEARCH_SHORTEN_H

#include "solver/model/plan.h"

/*
 * Puts the routes in visiting order, on the smallest vehicles that cost no more, and the way round
 * that unloads sooner.  It searches for up to `seconds`, between routes too unless `confined`.
 */
extern void shorten_plan(Plan *plan, double seconds, bool confined, double until);

/*
 * A copy of a problem that has `driving`: its own, or else straight lines that no rule or price
 * depends on.  A plan of either problem is one of the other.
 */
extern Problem *with_driving(const Problem *problem);
extern void with_driving_free(Problem *copy, const Problem *problem);

#endif
