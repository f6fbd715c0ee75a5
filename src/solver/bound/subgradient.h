/*
 * subgradient.h
 *	  The search for the prices that give the highest Lagrangian bound.
 */
#ifndef PAPECP_SUBGRADIENT_H
#define PAPECP_SUBGRADIENT_H

#include "solver/bound/proof.h"

/* Raises the proof until it settles the plan, the prices settle, or Run.now reaches `until`. */
extern void raise_price_bound(const Plan *plan, Proof *proof, double until);

#endif
