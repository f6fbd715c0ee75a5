/*
 * construct.h
 *	  The paper's three constructions.  Each starts afresh, and needs an unlimited fleet to serve
 *	  every item.
 */
#ifndef PAPECP_CONSTRUCT_H
#define PAPECP_CONSTRUCT_H

#include "solver/model/solution.h"

extern void construct_sequential_savings(Solution *solution, const Parameters *parameters);
extern void construct_parallel_savings(Solution *solution, const Parameters *parameters);
extern void construct_clusters(Solution *solution);

#endif
