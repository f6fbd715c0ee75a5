/*
 * auto.h
 *	  The default method: the cheapest plan that it can find, and a bound on all plans.
 */
#ifndef PAPECP_AUTO_H
#define PAPECP_AUTO_H

#include "solver/model/plan.h"

/*
 * Leaves its plan, sequenced, in `best`.  Returns the lower bound, which is the plan's freight
 * where that is proved optimal.
 */
extern double solve_auto(Plan *best, const Parameters *parameters);

#endif
