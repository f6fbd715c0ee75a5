/*
 * knapsack.h
 *	  The most valuable load of a vehicle, as more and more items come within its reach.
 *
 * Long routes are priced as if items could be divided, which costs them little.  Short ones
 * would gain a good part of an item that way, so they are priced whole, on a grid of sizes.
 */
#ifndef PAPECP_BOUND_KNAPSACK_KNAPSACK_H
#define PAPECP_BOUND_KNAPSACK_KNAPSACK_H

#include "solver/base/run.h"

/* What a load costs, for a size from 0 to 1: from each kink on, the slope is that much steeper. */
typedef struct Ramp
{
	double kinks[2]; /* in order */
	double slopes[2];
} Ramp;

typedef struct KnapsackPiece
{
	double value; /* above zero */
	double size;
	double ratio;
} KnapsackPiece;

/* A knapsack of divisible pieces.  Those present before the cursor are in it whole. */
typedef struct FractionalKnapsack
{
	const KnapsackPiece *pieces; /* by falling ratio */
	int32_t count;
	uint64_t *present;
	int32_t cursor;
	double size;
	double value;
} FractionalKnapsack;

/* A knapsack of whole items, whose sizes are counted in cells. */
typedef struct KnapsackTable
{
	int32_t cells;
	int32_t count;  /* of steps so far: an item, or the start or the end of a group */
	bool remembers; /* it has a row for each of them, and not just the last two */
	double *before_group;
	double *rows; /* the most that each number of cells can hold */
} KnapsackTable;

static inline double
ramp_cost(const Ramp *ramp, double size)
{
	return ramp->slopes[0] * MAX(size - ramp->kinks[0], 0) +
		   ramp->slopes[1] * MAX(size - ramp->kinks[1], 0);
}

/* Up to this size of the load, a piece of that ratio pays its way. */
static inline double
ramp_limit(const Ramp *ramp, double ratio)
{
	if (ratio > ramp->slopes[0] + ramp->slopes[1])
		return 1;
	return MIN(ramp->kinks[ratio > ramp->slopes[0]], 1);
}

extern void filling_clear(FractionalKnapsack *filling);

/* The value of the best load, less its cost. */
extern double filling_best(FractionalKnapsack *filling, const Ramp *ramp);

static inline void
filling_add(FractionalKnapsack *filling, int32_t piece)
{
	bool inside = piece < filling->cursor;

	filling->present[piece / 64] |= BIT(piece & 63);
	filling->size += inside ? filling->pieces[piece].size : 0;
	filling->value += inside ? filling->pieces[piece].value : 0;
}

/* How many doubles a row takes. */
static inline size_t
table_width(int32_t cells)
{
	return (size_t) cells + 9;
}

extern void table_clear(KnapsackTable *table);
extern void table_add(KnapsackTable *table, int32_t cells, double value);

/* The items added between these two cost `fee` once, if any of them is taken. */
extern void table_open_group(KnapsackTable *table, double fee);
extern void table_close_group(KnapsackTable *table);

/* The same for a table, in which a cell has this size.  Sets how many the load fills, at most. */
extern double table_best(const KnapsackTable *table, const Ramp *ramp, double cell,
						 int32_t *filled);

/* The most that each number of cells can hold. */
extern const double *table_worth(const KnapsackTable *table);

/* Whether a step improved the load of so many cells: by its item, or by leaving out its group. */
extern bool table_improves(const KnapsackTable *table, int32_t step, int32_t cells);

#endif
