/*
 * bound.h
 *	  Lower bounds by branch, cut and price, and the plans that come of the same relaxation.
 *
 * This is all that the rest of the solver sees of this folder.  Every `until` is in Run.now.
 */
#ifndef PAPECP_BOUND_H
#define PAPECP_BOUND_H

#include "solver/model/plan.h"

/* On the freight of all plans that serve at least as much as a given one, whomever they serve. */
typedef struct Bound Bound;

/*
 * It starts from a value that takes one pass over the items.  It keeps `best`, which the caller may
 * improve between calls.  `gap` is the fraction of the freight that may stay unproved.
 */
extern Bound *bound_create(Plan *best, double gap);
extern void bound_free(Bound *bound);

/*
 * Goes on from where it stopped, and may improve the plan.  It returns early if it settles the plan
 * or can gain no more.  The first call sizes the relaxation to its own time.
 */
extern void bound_raise(Bound *bound, double until);

/* Takes in a value that was proved elsewhere, as by a task. */
extern void bound_accept(Bound *bound, double value);

extern double bound_value(const Bound *bound);

/* A plan that serves as much, at no more than this freight, is within the gap. */
extern double bound_enough(const Bound *bound);

/* Whether the plan serves every item, and is within the gap. */
extern bool bound_settles(const Bound *bound);

/* Whether the last call closed the gap fast enough for more time to promise a proof. */
extern bool bound_is_closing(const Bound *bound);

/* Whether it is proved in time that no plan serves more than one that leaves items behind. */
extern bool prove_serves_most(const Plan *plan, double until);

/* What dives on one problem without `driving` pass on to the next. */
typedef struct Dives Dives;

/* Whether dives do better than the hot part of an annealing, from a plan that serves every item. */
extern bool dives_suit(const Plan *plan);

extern Dives *dives_create(Run *run);
extern void dives_free(Dives *dives);

/*
 * Replaces a plan that serves every item, and from which it takes only the scale, by one rounded
 * from the relaxation.  That may be dearer, or leave items behind, and its nearest routes want a
 * brief search.  Returns false, and leaves the plan alone, if time is too short.
 */
extern bool dive(Dives *dives, Plan *plan, double until);

/* Keeps a copy of the plan to guide later dives, if it is among the best. */
extern void dives_add_guide(Dives *dives, const Plan *plan);

/* Valid routes that a search has met, for a day without shifts.  Its memory is bounded. */
typedef struct Pool Pool;

extern Pool *pool_create(const Problem *problem);
extern void pool_free(Pool *pool);

/*
 * The items are in visiting order, with those of their lock.  Of two routes with the same items and
 * vehicle it keeps the cheaper.  When it is full, those that came least recently go.
 */
extern void pool_add(Pool *pool, const int32_t *items, int32_t count, Quote quote);
extern void pool_add_plan(Pool *pool, const Plan *plan);

/* Improves the plan by set partitioning over the pool, and returns whether it did. */
extern bool select_routes(Plan *best, Pool *pool, double until);

#endif
