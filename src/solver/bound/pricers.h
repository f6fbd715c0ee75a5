/*
 * pricers.h
 *	  The bound by duals, which holds under every rule.
 */
#ifndef PAPECP_BOUND_PRICERS_H
#define PAPECP_BOUND_PRICERS_H

#include "solver/bound/tree/tree.h"

/*
 * Raises the proof until it reaches the plan's freight, can rise no more, or Run.now reaches
 * `until`.  It only reads the plan.
 */
extern void raise_price_bound(const Plan *plan, Proof *proof, double until);

/*
 * The same for a problem without `driving`, in instalments.  It takes what the last one returned,
 * or NULL, and returns what the next can go on from, or NULL.  The plan may only have improved.
 */
extern Tree *resume_price_bound(Tree *branches, const Plan *plan, Proof *proof, double until);

/*
 * The two parts of the first, which stop at a bound of `cutoff`.  The second is for a problem with
 * `driving`, and does nothing if that is too large for the time.
 */
extern void prove_by_knapsacks(Proof *proof, PlanScale scale, double cutoff, double until);
extern void prove_by_walks(Proof *proof, const Plan *plan, double cutoff, double until);

#endif
