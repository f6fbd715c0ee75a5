/*
 * perturb.h
 *	  The paper's perturbation.
 */
#ifndef PAPECP_PERTURB_H
#define PAPECP_PERTURB_H

#include "solver/model/first_fit.h"

/*
 * Takes one or two categories off a random number of routes, and puts their items back by first
 * fit, in decreasing quantity.  `removed` has room for every item.
 */
extern void perturb(Plan *plan, RouteIndex *route_index, SortEntry *removed);

#endif
