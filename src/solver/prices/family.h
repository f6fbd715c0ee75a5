/*
 * family.h
 *	  Types of route that pay the same tolls, and what each item is worth to them.
 *
 * A family has one vehicle, one clique and some neighbouring sectors.
 * Its routes could trade items, so little is lost where they keep a limit only on average.
 */
#ifndef PAPECP_FAMILY_H
#define PAPECP_FAMILY_H

#include "solver/prices/knapsack.h"
#include "solver/prices/relaxation.h"
#include "solver/prices/tolls.h"

typedef struct Family
{
	int32_t vehicle;
	int32_t clique;
	int32_t first_sector;
	int32_t end_sector;
	int32_t first_row; /* of its tolls */
} Family;

/* What a route at one level is billed, and paid for its room. */
typedef struct Terms
{
	double base;   /* its bill when empty */
	double spare;  /* how much of that is only the minimum freight, and so buys more */
	double credit; /* its gain when empty */
	Ramp ramp;
} Terms;

/* A family at today's prices.  The arrays have room for any family, and are indexed by place. */
typedef struct Market
{
	Relaxation *relaxation;
	const Family *family;
	const Ranking *ranking;
	const Tolls *tolls;
	int32_t dearest_toll;                 /* of those billed, or NONE */
	double measure_prices[MOST_MEASURES]; /* what its tolls come to */
	Members members;                      /* of any of its lanes */
	Terms *terms;                         /* for each level that has a member */
	double *values;                       /* an item's price less its own tolls */
	double *fees;                         /* the tolls of its visit, if it is the one to pay them */
	bool *pays;                           /* it is that one, in the route being offered */

	/* Divisible pieces by falling ratio, or else whole visits.  One may hold several items. */
	int32_t piece_count;
	Piece *pieces;
	int32_t *first_place; /* for each piece */
	int32_t *next_place;  /* in the same piece, or NONE */
	int32_t *piece_at;    /* NONE unless it is the first of one */

	uint64_t *sectors;
	int32_t *visit;
	SortEntry *order;
} Market;

extern Market market_create(Relaxation *relaxation);
extern void market_free(Market *market);

/* Returns false if the family can carry no item. */
extern bool market_open(Market *market, const Family *family, const Tolls *tolls, bool divisible);

/* Offers the master a route with the first `length` entries of the draft, whose rows are places. */
extern void market_offer(const Market *market, int32_t sector, int32_t level, double size,
						 int32_t length);

static inline double
measured(const double *measures, const double *prices, int32_t count)
{
	double sum = 0;

	for (int32_t m = 0; m < count; m++)
		sum += measures[m] * prices[m];
	return sum;
}

static inline double
size_at(const Market *market, int32_t place)
{
	return size_of(&market->relaxation->workload, market->tolls, market->ranking->items[place]);
}

#endif
