/*
 * insertion.h
 *	  The second half of a step over tours: put each job of the pool where it costs least.
 */
#ifndef PAPECP_INSERTION_H
#define PAPECP_INSERTION_H

#include "solver/routing/routing.h"

/*
 * Gives up, and returns false, once the step looks sure to cost over `ceiling`.  A job stays loose
 * where that is cheapest.
 */
extern bool insert_pool(Routing *routing, double ceiling);

/*
 * Seats what loose jobs it can, in steps of their own that make no tour break a limit.  A spot job
 * rides if that adds under `eagerness` times its price.  It leaves the penalties FORBIDDING.
 */
extern void insert_loose_jobs(Routing *routing, double eagerness);

#endif
