/*
 * exact.h
 *	  The best load of a few items under all of a vehicle's limits at once, by branch and bound.
 *
 * A multiplier keeps a limit only on average, which gains a short route a good part of an item.
 */
#ifndef PAPECP_BOUND_KNAPSACK_EXACT_H
#define PAPECP_BOUND_KNAPSACK_EXACT_H

#include "solver/bound/knapsack/valuation.h"

#define MOST_EXACT_ITEMS 24
#define MOST_EXACT_LIMITS 4

typedef struct ExactLoad
{
	int32_t count;
	int32_t places[MOST_EXACT_ITEMS];
	double value;
} ExactLoad;

/* A member of the domain. */
typedef struct ExactItem
{
	double value;
	double fee;                    /* for its visit, as is `shared` */
	double own[MOST_EXACT_LIMITS]; /* of each limit; the first is the size */
	double shared[MOST_EXACT_LIMITS];
	double ratio; /* of its value to its bulk */
	int32_t place;
	int32_t visit;
} ExactItem;

typedef struct ExactKnapsack
{
	const Valuation *valuation;
	int32_t limit_count;
	const Limit *limits[MOST_EXACT_LIMITS];
	double bulks[MOST_EXACT_LIMITS]; /* of a unit of each: one measure for all, to prune by */
	int64_t work_left;               /* it gives up when this falls below zero */
	int32_t member_count;
	ExactItem *members; /* by falling ratio */
	int32_t listed;     /* of the members */
} ExactKnapsack;

/*
 * How many vehicles the items would fill by the tightest limit, or 0 if this is no use: no other
 * limit comes near the capacity, or there is a price by quantity.
 */
extern double loads_for_exact(const Limits *limits, const Ranking *ranking);

/* For a domain of the open valuation.  The members have room for any. */
extern void exact_restart(ExactKnapsack *exact, const Valuation *valuation);

/*
 * Finds the best load that has one of the last `leaders` members, if that is worth more than
 * pick->value.  The table has all the members.  Returns false if it gives up.
 */
extern bool exact_best_load(ExactKnapsack *exact, const int32_t *members, int32_t count,
							int32_t leaders, const Level *level, const KnapsackTable *table,
							double cell, ExactLoad *pick);

/* Puts it in the draft for valuation_offer(), and returns its size. */
extern double draft_exact_load(Valuation *valuation, const ExactLoad *pick);

#endif
