/*
 * prices.h
 *	  The search for the prices that give the highest Lagrangian bound.
 */
#ifndef PAPECP_PRICES_H
#define PAPECP_PRICES_H

#include "solver/bound/proof.h"

/* Raises the proof until it settles the plan, the prices settle, or Run.now reaches `until`. */
extern void raise_price_bound(const Solution *plan, Proof *proof, double until);

#endif
