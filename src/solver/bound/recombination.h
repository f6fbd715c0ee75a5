/*
 * recombination.h
 *	  Takes into a plan the cheaper parts of another set of routes.
 */
#ifndef PAPECP_BOUND_RECOMBINATION_H
#define PAPECP_BOUND_RECOMBINATION_H

#include "solver/bound/pool.h"

/*
 * The routes are the pool's.  They may leave items out, overdraw the fleet, and share items that
 * are neither locked nor tied in a bundle.  Returns whether the plan is the better for them.
 */
extern bool recombine(Plan *best, const Pool *pool, const int32_t *routes, int32_t count);

#endif
