/*
 * first_fit.h
 *	  Finds routes near an azimuth that still have room, without looking at all of them.
 */
#ifndef PAPECP_FIRST_FIT_H
#define PAPECP_FIRST_FIT_H

#include "solver/model/plan.h"

#define FIRST_FIT_HORIZON 256

typedef struct RouteIndex
{
	const Plan *plan;
	int32_t sector_count;
	int32_t *newest; /* route in each sector */
	int32_t *older;  /* route in the same sector */
	int32_t found[FIRST_FIT_HORIZON];
} RouteIndex;

extern RouteIndex *route_index_create(const Plan *plan);
extern void route_index_free(RouteIndex *route_index);

/* Forgets all routes, and takes in those that the plan now has. */
extern void route_index_rebuild(RouteIndex *route_index);
extern void route_index_add(RouteIndex *route_index, int32_t route);

/* Fills `found` and returns the count: every route with room, unless there are too many. */
extern int32_t route_index_find(RouteIndex *route_index, int32_t azimuth);

/* Puts an unserved item on the first route that takes it, else on a new one if there is one. */
extern void first_fit(RouteIndex *route_index, Plan *plan, int32_t item);

/*
 * First fit for all items that are left behind, by priority and distance: the way out when time is
 * up.
 */
extern void insert_unserved(Plan *plan);

#endif
