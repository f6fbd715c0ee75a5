/*
 * sweep.h
 *	  The best load at every level of a domain, all found in one pass outwards.
 */
#ifndef PAPECP_BOUND_KNAPSACK_SWEEP_H
#define PAPECP_BOUND_KNAPSACK_SWEEP_H

#include "solver/bound/knapsack/exact.h"

#define MOST_CELLS 768

#define GROUP_START (-1)
#define GROUP_END (-2)

/* The grid on which a vehicle's loads are priced whole. */
typedef struct SizeGrid
{
	int32_t cells; /* 0 to divide items */
	double cell;   /* as a size */
	bool exact;    /* a load that gains is then sought again under all the limits */
} SizeGrid;

/* The best route that the sweeps have met at one level. */
typedef struct BestLoad
{
	double profit;
	double empty_profit;
	int32_t sector;
	int32_t level;
	int32_t loads;  /* how many routes of its type to offer */
	int32_t mark;   /* its best piece, or how many items were in the table */
	int32_t filled; /* cells */
	ExactLoad pick; /* in place of those two, unless it is empty */
} BestLoad;

typedef struct Sweep
{
	Valuation valuation;
	SizeGrid grid; /* of the valuation's vehicle */
	FractionalKnapsack filling;
	KnapsackTable table;
	ExactKnapsack exact;
	int32_t *members;      /* the places swept so far */
	int32_t *tabled;       /* for each step of the table: a place, GROUP_START or GROUP_END */
	int32_t tabled_sector; /* whose sweep the table remembers, or NONE */
	BestLoad *best_loads;  /* for each level */
	double shortfall;      /* by what part of its bill the best route so far fails to gain */
	BestLoad *chosen;      /* for offer_best_loads() */
} Sweep;

/* The table's rows and the exact's members are the caller's to allocate. */
extern Sweep sweep_create(Relaxation *relaxation);
extern void sweep_free(Sweep *sweep);

/*
 * For the open valuation.  Notes the profits in the relaxation, and each level's best in
 * `best_loads`.
 */
extern void sweep_domain(Sweep *sweep, int32_t sector);

/* Empties the table.  With a sector it will remember its steps, so that loads can be read back. */
extern void start_table(Sweep *sweep, int32_t remembered_sector);

/* Adds the visit that starts at this place, if one does. */
extern void table_visit(Sweep *sweep, int32_t place);

/* Rounded down, which loses no load that fits. */
static inline int32_t
cells_at(const Sweep *sweep, int32_t place)
{
	const SizeGrid *grid = &sweep->grid;

	return (int32_t) MIN(size_at(&sweep->valuation, place) / grid->cell + 1e-10, grid->cells);
}

#endif
