/*
 * subproblem.h
 *	  Some routes of a plan, as a problem of their own.
 */
#ifndef PAPECP_SUBPROBLEM_H
#define PAPECP_SUBPROBLEM_H

#include "solver/model/plan.h"

/* The subproblem has the routes' items, their vehicles and the spare ones, and the routes as its
 * plan. */
typedef struct Subproblem
{
	Plan *whole;
	const int32_t *routes;
	int32_t route_count;
	Problem *problem;
	Plan *plan;
	int32_t member_count;
	int32_t *members; /* the routes' items in the whole, farthest first */
	int32_t *item_of; /* for each member: its item in the subproblem */
	uint64_t compatible[MAX_CATEGORIES];
} Subproblem;

/*
 * With `by_visit`, the items of one stop on one route become one item at a stop of its own, whose
 * category stands for all of theirs.  It returns NULL if that takes too many categories.  Such a
 * subproblem has no locks and no geometry.
 */
extern Subproblem *subproblem_open(Plan *whole, const int32_t *routes, int32_t count,
								   bool by_visit);

/* Puts the subproblem's plan, which must serve all its items, in place of those routes. */
extern void subproblem_write_back(const Subproblem *subproblem);
extern void subproblem_close(Subproblem *subproblem);

#endif
