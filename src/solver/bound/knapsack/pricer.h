/*
 * pricer.h
 *	  Pricing that knows what a route carries, but not in what order: a knapsack for each type.
 */
#ifndef PAPECP_BOUND_KNAPSACK_PRICER_H
#define PAPECP_BOUND_KNAPSACK_PRICER_H

#include "solver/bound/master/relaxation.h"

/* With a relaxation whose sectors are as fine as so many seconds allow. */
extern Pricer *knapsack_pricer_create(const Proof *proof, PlanScale scale, double seconds);

/* The same for a given one, which it takes over, and for these types of vehicle only. */
extern Pricer *knapsack_pricer_on(Relaxation *relaxation, uint64_t types, double seconds);

#endif
