/*
 * position.h
 *	  With `driving`: the cheapest position for an item in one trip, each priced in constant time.
 */
#ifndef PAPECP_SEARCH_POSITION_H
#define PAPECP_SEARCH_POSITION_H

#include "solver/search/insertion.h"

/* The search for one item's place. */
typedef struct Inserter
{
	Search *search;
	int32_t number;
	const Item *item;
	const ItemFacts *facts;
	int64_t stamp;
	bool blinks; /* it overlooks a position now and then */
	Insertion best;
} Inserter;

/*
 * Replaces the best insertion if a position completes this one to a cheaper one.  Its cost already
 * has the penalty for `overload` more on the trip.
 */
extern void try_positions(Inserter *inserter, const Insertion *insertion, double cost_per_km,
						  double overload);

/* The same for a new trip, which also needs a place in a duty. */
extern void try_own_trip(Inserter *inserter, const Insertion *insertion);

#endif
