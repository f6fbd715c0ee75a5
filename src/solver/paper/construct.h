/*
 * construct.h
 *	  The paper's three constructions.  Each starts afresh, and needs an unlimited fleet to serve
 *	  every item.
 */
#ifndef PAPECP_CONSTRUCT_H
#define PAPECP_CONSTRUCT_H

#include "solver/model/plan.h"

extern void construct_sequential_savings(Plan *plan, const Parameters *parameters);
extern void construct_parallel_savings(Plan *plan, const Parameters *parameters);
extern void construct_clusters(Plan *plan);

#endif
