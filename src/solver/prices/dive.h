/*
 * dive.h
 *	  A plan rounded from the relaxation, a few routes at a time and from the outside in.
 */
#ifndef PAPECP_DIVE_H
#define PAPECP_DIVE_H

#include "solver/prices/stash.h"

/*
 * Replaces a plan that serves every item, and from which it takes only the scale.  The new one may
 * be dearer, or leave items behind.  The first dive on a problem fills an empty `start`, which
 * saves the next ones some time.  Returns false, and leaves the plan alone, if time is too short.
 */
extern bool dive(Plan *plan, Stash *start, double until);

#endif
