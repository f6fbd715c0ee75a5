/*
 * offers.h
 *	  Loads again the best routes that a class's sweeps have met, and offers them to the master.
 */
#ifndef PAPECP_BOUND_KNAPSACK_OFFERS_H
#define PAPECP_BOUND_KNAPSACK_OFFERS_H

#include "solver/bound/knapsack/sweep.h"

/* It clears Sweep.best_loads. */
extern void offer_best_loads(Sweep *sweep);

#endif
