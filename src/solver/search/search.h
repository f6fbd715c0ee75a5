/*
 * search.h
 *	  The search, for a plan of any size.  This is all that the rest of the solver sees of this
 *	  folder.
 *
 * With `driving`, a plan's routes are in visiting order throughout.
 */
#ifndef PAPECP_SEARCH_SEARCH_H
#define PAPECP_SEARCH_SEARCH_H

#include "solver/search/stage.h"

/*
 * Puts the unrouted items on routes, as far as it can and as they seem worth it.  With `driving`,
 * it first prices the routes as they are listed, gives them duties, and makes them keep their
 * limits; they may break any before, but no other rule.  In a first plan, which a search
 * is to follow, even the items ride that do not yet pay.  Returns a lock that still breaks a limit,
 * or NONE.
 */
extern int32_t complete_plan(Plan *plan, double move_cost, bool is_first);

/* Whether some type, were one idle, could run the lock as a route.  It spoils the plan. */
extern bool lock_can_run(Plan *plan, int32_t lock);

/* Whether the items that depend on scarce types weigh more, or take more room, than those hold. */
extern bool fleet_is_too_small(const Problem *problem);

/*
 * Lists the free items that a short fleet would serve if it could be packed without a gap: by
 * priority, and then the cheapest.  Returns how many.
 */
extern int32_t list_first_claims(const Problem *problem, int32_t *items);

/*
 * Goes through a stage from `current`, and replaces `best`, which may be the same plan, where it
 * does better.  If the two differ, `current` ends where the next stage of the cooling should go on.
 */
extern void search_plan(Plan *current, Plan *best, Stage stage);

/* The same, in a few parts that the host may search side by side, if the plan is large enough. */
extern void search_in_parallel(Plan *current, Plan *best, Stage stage);
extern bool parallel_search_suits(const Plan *plan, double seconds);

/*
 * Reorders the one route of a plan, to keep its limits or else break them least, and to be short.
 */
extern void order_only_route(Plan *plan);

#endif
