/*
 * pricer.h
 *	  Pricing that knows what a route carries, but not in what order: a knapsack for each type.
 */
#ifndef PAPECP_BOUND_KNAPSACK_PRICER_H
#define PAPECP_BOUND_KNAPSACK_PRICER_H

#include "solver/bound/master/relaxation.h"

/* It will be used for about so many seconds. */
extern Pricer *knapsack_pricer_create(Relaxation *relaxation, double seconds);

#endif
