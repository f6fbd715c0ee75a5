/*
 * subproblem.h
 *	  Some routes of a plan, as a problem of their own.
 */
#ifndef PAPECP_SUBPROBLEM_H
#define PAPECP_SUBPROBLEM_H

#include "solver/model/plan.h"

/* It has the routes' items, their vehicles and the spare ones, and those routes as its plan. */
typedef struct Subproblem
{
	Plan *whole;
	const int32_t *routes;
	int32_t route_count;
	Problem *problem;
	Plan *plan;
	int32_t member_count;
	int32_t *members; /* its items in the whole, farthest first */
} Subproblem;

/*
 * The `waiting` items, which are on no route, join it too, unless their bundle rides elsewhere.
 * Its item i is members[i].  Routes keep their order of visits and their freight, in both
 * directions.
 */
extern Subproblem *subproblem_open(Plan *whole, const int32_t *routes, int32_t count,
								   const int32_t *waiting, int32_t waiting_count);

/* Puts the subproblem's plan in place of those routes. */
extern void subproblem_write_back(const Subproblem *subproblem);
extern void subproblem_close(Subproblem *subproblem);

#endif
