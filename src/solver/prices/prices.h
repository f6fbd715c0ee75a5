/*
 * prices.h
 *	  The bound by prices, which holds under every rule.
 */
#ifndef PAPECP_PRICES_H
#define PAPECP_PRICES_H

#include "solver/bound/proof.h"

/*
 * Raises the proof until it reaches the plan's freight, can rise no more, or Run.now reaches
 * `until`.  It only reads the plan.
 */
extern void raise_price_bound(const Plan *plan, Proof *proof, double until);

/*
 * Its two parts, which stop at a bound of `cutoff`.  The second is for a problem with `driving`,
 * and does nothing if that is too large for the time.
 */
extern void prove_by_loads(Proof *proof, Aim aim, double cutoff, double until);
extern void prove_by_walks(Proof *proof, const Plan *plan, double cutoff, double until);

#endif
