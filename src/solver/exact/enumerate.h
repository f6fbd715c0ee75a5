/*
 * enumerate.h
 *	  The optimum of a tiny problem, under every rule, by dynamic programming over subsets.
 */
#ifndef PAPECP_ENUMERATE_H
#define PAPECP_ENUMERATE_H

#include "solver/model/plan.h"

/*
 * Replaces the plan with one that serves the most, and returns true, unless the problem is too
 * large or its locks cannot all run.  `bound` is the least freight for that.  The plan is dearer
 * only where that keeps divisible bundles together.
 */
extern bool enumerate(Plan *plan, double *bound);

#endif
