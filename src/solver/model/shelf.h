/*
 * shelf.h
 *	  Finds routes near an azimuth that still have room, without looking at all of them.
 */
#ifndef PAPECP_SHELF_H
#define PAPECP_SHELF_H

#include "solver/model/solution.h"

#define SHELF_HORIZON 256

typedef struct Shelf
{
	const Solution *solution;
	int32_t sector_count;
	int32_t *newest; /* route in each sector */
	int32_t *older;  /* route in the same sector */
	int32_t found[SHELF_HORIZON];
} Shelf;

extern Shelf *shelf_create(const Solution *solution);
extern void shelf_free(Shelf *shelf);

/* Forgets all routes, and takes in those that the solution now has. */
extern void shelf_restock(Shelf *shelf);
extern void shelf_add(Shelf *shelf, int32_t route);

/* Fills `found` and returns the count: every route with room, unless there are too many. */
extern int32_t shelf_find(Shelf *shelf, int32_t azimuth);

/* Puts an unserved item on the first route that takes it, else on a new one if there is one. */
extern void shelf_first_fit(Shelf *shelf, Solution *solution, int32_t item);

/* First fit for all unserved items, farthest first: the way out when time is up. */
extern void seat_unserved(Solution *solution);

#endif
