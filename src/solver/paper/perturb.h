/*
 * perturb.h
 *	  The paper's perturbation.
 */
#ifndef PAPECP_PERTURB_H
#define PAPECP_PERTURB_H

#include "solver/model/shelf.h"

/*
 * Takes one or two categories off a random number of routes, and puts their items back by first
 * fit, in decreasing quantity.  `removed` has room for every item.
 */
extern void perturb(Solution *solution, Shelf *shelf, Keyed *removed);

#endif
