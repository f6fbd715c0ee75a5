/*
 * knapsack.h
 *	  The best load for each leader of a lane, all found in one sweep outwards.
 *
 * Long routes are priced as if items could be divided, which costs them little.  Short ones
 * would gain a good part of an item that way, so they are priced whole, on a grid of sizes.
 */
#ifndef PAPECP_KNAPSACK_H
#define PAPECP_KNAPSACK_H

#include "solver/base/sort.h"

#define FINEST_GRID 256
#define MOST_GRID_ITEMS 8000

/* An item in a knapsack whose room is 1.  Value and ratio are minus infinity if it cannot ride. */
typedef struct Offer
{
	double value;
	double size; /* above zero */
	double ratio;
} Offer;

typedef struct Knapsack
{
	Run *run;
	int32_t count;
	int32_t *members; /* the lane's items, nearest first: the caller's to fill */
	SortEntry *heap;
	double *entered;
	int16_t *choices; /* only where there may be a grid */
} Knapsack;

extern Knapsack knapsack_create(Run *run, int32_t most_members, bool gridded);
extern void knapsack_free(Knapsack *knapsack);

/*
 * For each member, at least the value of any load of it and nearer members.  `grid` is the
 * number of steps in a vehicle, or 0 to divide items.
 */
extern void knapsack_price(Knapsack *knapsack, const Offer *offers, int32_t grid, double *earnings);

/* For each member, how much of it rides in the best loads of those that lead. */
extern void knapsack_tally(Knapsack *knapsack, const Offer *offers, int32_t grid, const bool *leads,
						   double *amounts);

#endif
