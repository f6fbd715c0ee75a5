/*
 * anneal.h
 *	  Ruin and recreate under simulated annealing, on a plan that is small enough to be searched
 *	  whole.
 */
#ifndef PAPECP_SEARCH_ANNEAL_H
#define PAPECP_SEARCH_ANNEAL_H

#include "solver/bound/bound.h"
#include "solver/search/stage.h"

/*
 * Anneals `current`, and replaces `best`, which may be the same plan, where it does better.  If the
 * two differ and the cooling goes on after this stage, `current` ends as the last valid plan that
 * it met.  Both are valid, unless the goal is to keep the limits.  The valid routes that it meets
 * go into the pool, unless that is NULL.
 */
extern void anneal(Plan *current, Plan *best, const Stage *stage, Pool *pool);

/*
 * Reorders the routes, and changes their vehicles and duties, to keep their limits.  It takes
 * `least` steps, and up to about `most` while any route breaks one, whatever the time.
 */
extern void reorder_routes(Plan *plan, int64_t least, int64_t most, bool confined);

#endif
