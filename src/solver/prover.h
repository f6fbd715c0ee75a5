/*
 * prover.h
 *	  The bounds on a plan that serves every item, each of which goes on from where it stopped.
 */
#ifndef PAPECP_PROVER_H
#define PAPECP_PROVER_H

#include "solver/layouts/tree.h"
#include "solver/prices/branches.h"

/* Of the time that is left, for listing a small day's routes. */
#define PARTITION_SHARE 0.5

/* It must stay in one place while it is in use. */
typedef struct Prover
{
	Plan *best; /* which the partition and the tree may improve */
	Proof proof;
	Tree *tree;
	bool tree_done;
	Branches *branches; /* of the bound by prices, while it can go on */
} Prover;

extern Prover prover_open(Plan *best, double gap);
extern void prover_close(Prover *prover);

/* Each does nothing where it does not suit the plan, or once that is settled. */
extern void prove_by_partition(Prover *prover, double until);
extern void prove_by_tree(Prover *prover, double until);
extern void prove_by_prices(Prover *prover, double until);

/* The next bound by prices starts afresh, with sectors as fine as its time allows. */
extern void forget_prices(Prover *prover);

/* Whether the tree is worth more time than the prices. */
extern bool tree_is_promising(const Prover *prover);

/* All of them in turn.  Returns the bound. */
extern double prove_plan(Plan *best, double gap, double until);

static inline bool
prover_goes_on(const Prover *prover, double until)
{
	return prover->best->problem->run->now < until && !proof_settles(&prover->proof, prover->best);
}

/* One type of vehicle, and nothing but the haul to pay.  Its prices settle sooner. */
static inline bool
problem_is_plain(const Problem *problem)
{
	return problem->vehicle_count == 1 && !problem->stops_matter && !problem->has_spot &&
		   problem->zoned == 0;
}

#endif
