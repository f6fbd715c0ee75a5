/*
 * valuation.h
 *	  Types of route that share their multipliers, and what each item is worth to them.
 *
 * A class has one vehicle, one clique and some neighbouring sectors.
 * Its routes could trade items, so little is lost where they keep a limit only on average.
 */
#ifndef PAPECP_BOUND_KNAPSACK_VALUATION_H
#define PAPECP_BOUND_KNAPSACK_VALUATION_H

#include "solver/bound/knapsack/knapsack.h"
#include "solver/bound/knapsack/limits.h"
#include "solver/bound/master/relaxation.h"

typedef struct KnapsackClass
{
	int32_t vehicle;
	int32_t clique;
	int32_t first_sector;
	int32_t end_sector;
	int32_t first_row; /* of its limits */
} KnapsackClass;

/* What a route at one level is billed, and paid for its room. */
typedef struct LevelCost
{
	double base;   /* its bill when empty */
	double spare;  /* how much of that is only the minimum freight, and so buys more */
	double credit; /* its profit when empty */
	Ramp ramp;
} LevelCost;

/* A class at today's duals.  The arrays have room for any class, and are indexed by place. */
typedef struct Valuation
{
	Relaxation *relaxation;
	const KnapsackClass *kind;
	const Ranking *ranking;
	const Limits *limits;
	int32_t dearest_limit;               /* of those billed, or NONE */
	double measure_costs[MOST_MEASURES]; /* what its multipliers come to */
	Members members;                     /* of any of its domains */
	LevelCost *costs;                    /* for each level that has a member */
	double *values;                      /* an item's dual, less the multipliers on what it uses */
	double *fees;                        /* those on its visit, if it is the one to pay them */
	bool *pays;                          /* it is that one, in the route being offered */

	/* Divisible pieces by falling ratio, or else whole visits.  One may hold several items. */
	int32_t piece_count;
	KnapsackPiece *pieces;
	int32_t *first_place; /* for each piece */
	int32_t *next_place;  /* in the same piece, or NONE */
	int32_t *piece_at;    /* NONE unless it is the first of one */

	uint64_t *sectors;
	int32_t *visit;
	SortEntry *order;
} Valuation;

extern Valuation valuation_create(Relaxation *relaxation);
extern void valuation_free(Valuation *valuation);

/* Returns false if the class can carry no item. */
extern bool valuation_open(Valuation *valuation, const KnapsackClass *kind, const Limits *limits,
						   bool divisible);

/* Offers the master a route with the first `length` entries of the draft, whose rows are places. */
extern void valuation_offer(const Valuation *valuation, int32_t sector, int32_t level, double size,
							int32_t length);

static inline double
measured(const double *measures, const double *duals, int32_t count)
{
	double sum = 0;

	for (int32_t m = 0; m < count; m++)
		sum += measures[m] * duals[m];
	return sum;
}

static inline double
size_at(const Valuation *valuation, int32_t place)
{
	return size_of(&valuation->relaxation->consumption, valuation->limits,
				   valuation->ranking->items[place]);
}

#endif
