/*
 * loads.h
 *	  Pricing that knows what a route carries, but not in what order: a knapsack for each type.
 */
#ifndef PAPECP_LOADS_H
#define PAPECP_LOADS_H

#include "solver/prices/relaxation.h"

/* It will be used for about so many seconds. */
extern Pricing *load_pricing_create(Relaxation *relaxation, double seconds);

#endif
