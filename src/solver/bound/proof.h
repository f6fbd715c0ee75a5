/*
 * proof.h
 *	  The best lower bound so far, and when it is good enough.
 */
#ifndef PAPECP_PROOF_H
#define PAPECP_PROOF_H

#include "solver/model/plan.h"

typedef struct Proof
{
	const Problem *problem;
	double bound;
	double step; /* in millionths: every freight is a multiple of it; 0 if nothing is known */
	double gap;  /* the fraction of the freight that may stay unproved */
} Proof;

/* It starts from a bound that takes one pass over the items. */
extern Proof proof_open(const Problem *problem, double gap);

/* Takes in a valid bound, rounded up to the step. */
extern void proof_raise(Proof *proof, double bound);

/* A bound of at least this settles a plan of that freight. */
extern double proof_cutoff(const Proof *proof, double freight);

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
