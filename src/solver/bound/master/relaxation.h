/*
 * relaxation.h
 *	  The Lagrangian relaxation of the rows that have every item served.
 *
 * A route's profit is what it gains: its reduced cost, negated.
 *
 * Any plan costs the duals of all the master's needs, less what its routes gain at those duals.
 * Each route is led by one of its items, and no item leads two.  So the needs' duals, less the
 * most that each item could gain as a leader, are a lower bound, whatever the duals are.
 */
#ifndef PAPECP_BOUND_MASTER_RELAXATION_H
#define PAPECP_BOUND_MASTER_RELAXATION_H

#include "solver/bound/domains/consumption.h"
#include "solver/bound/master/counts.h"
#include "solver/bound/master/proof.h"

/* Over the gainful routes that an item could lead. */
typedef struct LeaderProfit
{
	double most_profit;
	double least_cost;
} LeaderProfit;

/* An item by itself: at its spot price, left behind, or as a closed lock on one vehicle. */
typedef struct SingleColumn
{
	RouteType type;
	double cost;
	double allowance; /* the fraction of it that this takes */
} SingleColumn;

typedef struct Relaxation
{
	Run *run;
	Domains *domains;
	Ranking *rankings;
	Consumption consumption;
	DutyBound duties[MAX_VEHICLES];
	bool lists_visits;   /* its routes' columns have their items in visiting order */
	double longest_step; /* for master_solve(), where its pricer asks for short ones; else 0 */
	PlanScale scale;
	double route_cost; /* the mean, and never zero */

	Master *master; /* its first rows are the items */
	int32_t allowance_row;
	CountRows *counts;
	int32_t fleet_rows[MAX_VEHICLES]; /* NONE for a type that cannot run out */

	int32_t single_count;
	SingleColumn *singles;

	/* What a round of pricing finds. */
	LeaderProfit *leads;
	double most_profit[MAX_VEHICLES];
	double singles_profit;
	bool gave_up; /* on being thorough */

	Coefficient *draft; /* room for any column */
	Tally *tally;
} Relaxation;

/* Finds the routes that gain.  If it is not `thorough` it may miss some, and proves nothing. */
typedef struct Pricer
{
	void (*price)(struct Pricer *pricer, bool thorough);
	void (*free)(struct Pricer *pricer); /* with its relaxation */
	Relaxation *relaxation;
	double thorough_share;   /* of the time that such rounds should get */
	double thorough_seconds; /* a guess at one such round, until there has been one */
	bool may_yield;          /* to a bound from elsewhere that is out of its reach */
} Pricer;

/* It takes over the domains, and reads the proof's allowance and duties. */
extern Relaxation *relaxation_create(Domains *domains, const Proof *proof, PlanScale scale);
extern void relaxation_free(Relaxation *relaxation);

/* Takes these items out of the problem for good, and leaves it so many vehicles of each type. */
extern void relaxation_strike(Relaxation *relaxation, const uint64_t *items,
							  const int32_t *fleet_left);

/* Sets up a row for a limit, of which a route uses about `typical`. */
extern void relaxation_set_limit(Relaxation *relaxation, int32_t row, double typical, bool billed);

/* One round.  Returns the bound, or what it would be if a round that is not thorough were. */
extern double relaxation_price(Pricer *pricer, bool thorough);

/* The bound if no route gained. */
extern double relaxation_value(const Relaxation *relaxation);

/* Offers the master the first `length` entries of the draft, to which it adds the counts'. */
extern void relaxation_offer(Relaxation *relaxation, RouteType type, double cost, int32_t length);

/* No route that the item leads on this vehicle gains more, or is billed less. */
static inline void
note_profit(Relaxation *relaxation, int32_t leader, int32_t vehicle, double profit, double cost)
{
	LeaderProfit *lead = &relaxation->leads[leader];
	int32_t fleet_row = relaxation->fleet_rows[vehicle];

	cost = MAX(cost, 0) + (fleet_row == NONE ? 0 : relaxation->master->duals[fleet_row]);
	lead->most_profit = MAX(lead->most_profit, profit);
	lead->least_cost = MIN(lead->least_cost, cost);
	relaxation->most_profit[vehicle] = MAX(relaxation->most_profit[vehicle], profit);
}

#endif
