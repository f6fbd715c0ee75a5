/*
 * dive.h
 *	  A plan rounded from the relaxation, a few routes at a time and from the outside in.
 */
#ifndef PAPECP_DIVE_H
#define PAPECP_DIVE_H

#include "solver/prices/stash.h"

#define MOST_GUIDING_PLANS 4

/* What dives on one problem pass on to the next.  It starts as all zeros. */
typedef struct Logbook
{
	Stash start;
	double estimate; /* of the master there */
	int32_t plan_count;
	Plan *plans[MOST_GUIDING_PLANS];
} Logbook;

/*
 * Replaces a plan that serves every item, and from which it takes only the scale.  The new one may
 * be dearer, or leave items behind.  Returns false, and leaves the plan alone, if time is too
 * short.
 */
extern bool dive(Plan *plan, Logbook *logbook, double until);

/* Keeps a copy of the plan to guide later dives, if it is among the best. */
extern void logbook_add(Logbook *logbook, const Plan *plan);
extern void logbook_close(Run *run, Logbook *logbook);

#endif
