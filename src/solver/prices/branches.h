/*
 * branches.h
 *	  Branch, cut and price, for the bound alone.
 */
#ifndef PAPECP_BRANCHES_H
#define PAPECP_BRANCHES_H

#include "solver/prices/relaxation.h"

/* Raises the proof until it is at least `cutoff`, can rise no more, or Run.now reaches `until`. */
extern void branch_and_price(Pricing *pricing, Proof *proof, double cutoff, double until);

#endif
