/*
 * decomposition.h
 *	  Cuts a plan into parts, within each of which the routes are near enough to trade items.
 */
#ifndef PAPECP_MODEL_DECOMPOSITION_H
#define PAPECP_MODEL_DECOMPOSITION_H

#include "solver/model/plan.h"

/* Whole duties, and items that are on no route. */
typedef struct Part
{
	int32_t route_count;
	const int32_t *routes; /* those of a duty stand in a row */
	int32_t unrouted_count;
	const int32_t *unrouted; /* one item stands for those that must ride with it */
	int32_t item_count;
} Part;

typedef struct Decomposition
{
	int32_t count;
	Part *parts;
	int32_t *routes; /* the parts' memory */
	int32_t *unrouted;
} Decomposition;

/*
 * By random cuts in angle and in distance, so that each call brings other routes together.  A part
 * has at most so many routes and items, unless it is one duty.
 */
extern Decomposition decompose(const Plan *plan, int32_t most_routes, int32_t most_items);

/* Into at most so many parts, of about as many items each. */
extern Decomposition decompose_evenly(const Plan *plan, int32_t parts);

extern void decomposition_free(Run *run, Decomposition *decomposition);

#endif
