/*
 * enumerate.h
 *	  The optimum of a tiny problem, under every rule, by dynamic programming over subsets.
 */
#ifndef PAPECP_ENUMERATE_H
#define PAPECP_ENUMERATE_H

#include "solver/model/plan.h"

/* Returns whether it replaced the plan with an optimal one; not if the problem is too large. */
extern bool enumerate(Plan *plan);

#endif
