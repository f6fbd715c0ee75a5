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

/* The same with no plan, up to a bound of `cutoff`. */
extern void prove_by_prices(Proof *proof, Aim aim, double cutoff, double until);

#endif
