/*
 * proof.h
 *	  The best lower bound so far, and when it is good enough.
 */
#ifndef PAPECP_BOUND_MASTER_PROOF_H
#define PAPECP_BOUND_MASTER_PROOF_H

#include "solver/bound/master/duties.h"
#include "solver/model/units.h"

#define MILLIONTHS 1e6

/*
 * What a plan may leave behind, and still serve as much as another: nothing above the highest
 * priority at which that one leaves any, no more than it does there, and anything below.
 */
typedef struct Allowance
{
	int32_t priority; /* NONE if nothing may stay */
	int64_t amount;   /* of quantity, or else of orders that have none */
	bool by_orders;
} Allowance;

typedef struct Proof
{
	const Problem *problem;
	Allowance allowance;
	DutyBound duties[MAX_VEHICLES];
	double bound;
	double step; /* in millionths: every freight is a multiple of it; 0 if nothing is known */
	double gap;  /* the fraction of the freight that may stay unproved */
} Proof;

/* A good plan, from which duals take their scale. */
typedef struct PlanScale
{
	double freight;
	int32_t route_count;
} PlanScale;

/*
 * For all plans that serve at least as much as this one, whomever they serve.  It starts from a
 * bound that takes one pass over the items.
 */
extern Proof proof_open(const Plan *plan, double gap);

/* Takes up what the plan now leaves behind, which is no more than before. */
extern void proof_follow(Proof *proof, const Plan *plan);

/* Takes in a valid bound, rounded up to the step. */
extern void proof_raise(Proof *proof, double bound);

/* A bound of at least this settles a plan of that freight. */
extern double proof_cutoff(const Proof *proof, double freight);

/* For an item of its priority. */
static inline int64_t
allowance_taken(const Allowance *allowance, const Item *item)
{
	return allowance->by_orders ? item->weightless : item->quantity;
}

static inline bool
may_stay_behind(const Allowance *allowance, const Item *item)
{
	if (item->lock != NONE || !item_must_ride(item))
		return false;
	if (item->priority != allowance->priority)
		return item->priority < allowance->priority;
	return allowance_taken(allowance, item) <= allowance->amount &&
		   (item->quantity == 0 || !allowance->by_orders);
}

/* No route whose price is at least this is billed less than the result. */
static inline double
least_rounded(const Problem *problem, double price)
{
	return price - problem->freight_step / 2;
}

/* A plan of at most this freight is settled by the bound so far. */
static inline double
proof_enough(const Proof *proof)
{
	return proof->gap >= 1 ? INFINITY : proof->bound / (1 - proof->gap);
}

static inline bool
proof_settles(const Proof *proof, const Plan *plan)
{
	return plan_serves_all(plan) && plan->freight <= proof_enough(proof);
}

#endif
