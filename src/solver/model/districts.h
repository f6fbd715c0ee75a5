/*
 * districts.h
 *	  Routes that are near enough to each other to trade items.
 */
#ifndef PAPECP_DISTRICTS_H
#define PAPECP_DISTRICTS_H

#include "solver/model/plan.h"

/* The most routes among which related ones are drawn. */
#define DISTRICT_ROOM 128

/* The open routes, in new memory. */
extern int32_t *list_routes(const Plan *plan);

/*
 * Up to `wanted` of the routes given: those most like the seed in angle, reach and categories, as
 * judged with some noise.  The seed's own route comes first.  Returns how many.
 */
extern int32_t draw_related_routes(const Plan *plan, const Cargo *seed, const int32_t *routes,
								   int32_t count, int32_t wanted, int32_t *related);

/*
 * Reorders the routes into districts of at most `size`, by random cuts in angle and reach, and
 * sets `starts` at the first of each.
 */
extern void draw_districts(const Plan *plan, int32_t *routes, int32_t count, int32_t size,
						   bool *starts);

#endif
