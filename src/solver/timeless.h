/*
 * timeless.h
 *	  Plans a day as if it had no clock, as a start for the search over tours.
 *
 * Where hours are ample, the freight is decided by which routes reach how far.  The searches over
 * sets of items are several percent better at that than the one over tours.
 */
#ifndef PAPECP_TIMELESS_H
#define PAPECP_TIMELESS_H

#include "solver/search.h"

/*
 * Replaces the plan with a sequenced one that ignores the problem's `driving`: its routes may be
 * late or too long, and are not billed for their length.  The bound holds for the whole problem.
 */
extern double plan_without_clock(Plan *plan, const Parameters *parameters, Brief brief);

#endif
