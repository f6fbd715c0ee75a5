/*
 * auto.h
 *	  The default method: the cheapest plan that it can find, and a bound on all plans.
 */
#ifndef PAPECP_AUTO_H
#define PAPECP_AUTO_H

#include "solver/search.h"

/* The counted work that a problem of this size gets by default, in seconds. */
extern double default_seconds(const Problem *problem);

/*
 * `best` is a new plan, or a sequenced one to go on from.  It is left sequenced, unless the
 * outcome's verdict says that there is no plan.
 */
extern Findings solve_auto(Plan *best, const Parameters *parameters, Brief brief, Outcome *outcome);

#endif
