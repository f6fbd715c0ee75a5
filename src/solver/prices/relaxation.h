/*
 * relaxation.h
 *	  The Lagrangian relaxation in which items have prices instead of having to be served.
 *
 * Any plan costs the prices of all the master's needs, less what its routes gain at those prices.
 * Each route is led by one of its items, and no item leads two.  So the needs' prices, less the
 * most that each item could gain as a leader, are a lower bound, whatever the prices are.
 */
#ifndef PAPECP_RELAXATION_H
#define PAPECP_RELAXATION_H

#include "solver/lanes/proof.h"
#include "solver/prices/counts.h"
#include "solver/prices/workload.h"

/* Over the gainful routes that an item could lead. */
typedef struct Lead
{
	double most_gain;
	double least_cost;
} Lead;

/* An item by itself: at its spot price, left behind, or as a closed lock on one vehicle. */
typedef struct Single
{
	Type type;
	double cost;
	double allowance; /* the fraction of it that this takes */
} Single;

typedef struct Relaxation
{
	Run *run;
	Lanes *lanes;
	Ranking *rankings;
	Workload workload;
	Aim aim;
	double route_cost; /* the mean, and never zero */

	Master *master; /* its first rows are the items */
	int32_t allowance_row;
	Counts *counts;
	int32_t fleet_rows[MAX_VEHICLES]; /* NONE for a type that cannot run out */

	int32_t single_count;
	Single *singles;

	/* What a round of pricing finds. */
	Lead *leads;
	double most_gain[MAX_VEHICLES];
	double singles_gain;

	Entry *draft; /* room for any column */
	Tally *tally;
} Relaxation;

/* Finds the routes that gain.  If it is not `thorough` it may miss some, and proves nothing. */
typedef struct Pricing
{
	void (*price)(struct Pricing *pricing, bool thorough);
	void (*free)(struct Pricing *pricing);
	Relaxation *relaxation;
	double thorough_seconds; /* a guess at one such round, until there has been one */
} Pricing;

/* It takes over the lanes. */
extern Relaxation *relaxation_create(Lanes *lanes, const Allowance *allowance, Aim aim);
extern void relaxation_free(Relaxation *relaxation);

/* Takes these items out of the problem for good, and leaves it so many vehicles of each type. */
extern void relaxation_strike(Relaxation *relaxation, const uint64_t *items,
							  const int32_t *fleet_left);

/* Sets up a row for a toll, of which a route uses about `typical`. */
extern void relaxation_set_toll(Relaxation *relaxation, int32_t row, double typical, bool billed);

/* One round.  Returns the bound, or what it would be if a round that is not thorough were. */
extern double relaxation_price(Pricing *pricing, bool thorough);

/* The bound if no route gained. */
extern double relaxation_value(const Relaxation *relaxation);

/* Offers the master the first `length` entries of the draft, to which it adds the counts'. */
extern void relaxation_offer(Relaxation *relaxation, Type type, double cost, int32_t length);

/* No route that the item leads on this vehicle gains more, or is billed less. */
static inline void
note_gain(Relaxation *relaxation, int32_t leader, int32_t vehicle, double gain, double cost)
{
	Lead *lead = &relaxation->leads[leader];
	int32_t fleet_row = relaxation->fleet_rows[vehicle];

	cost = MAX(cost, 0) + (fleet_row == NONE ? 0 : relaxation->master->prices[fleet_row]);
	lead->most_gain = MAX(lead->most_gain, gain);
	lead->least_cost = MIN(lead->least_cost, cost);
	relaxation->most_gain[vehicle] = MAX(relaxation->most_gain[vehicle], gain);
}

#endif
