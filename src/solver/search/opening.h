/*
 * opening.h
 *	  A first plan for a limited fleet, or for items that need not ride.
 */
#ifndef PAPECP_OPENING_H
#define PAPECP_OPENING_H

#include "solver/model/plan.h"

/* Whether the items that depend on scarce types weigh more, or take more room, than those hold. */
extern bool fleet_is_too_small(const Problem *problem);

/* The least that the item adds to a vehicle that is full of its like. */
extern double share_of_freight(const Problem *problem, const Item *item);

/*
 * Lists the free items that a short fleet would serve if it could be packed without a gap: by
 * priority, and then the cheapest.  Returns how many.
 */
extern int32_t list_first_claims(const Problem *problem, int32_t *items);

/* Seats the items that are on no route, as far as it can and as they seem worth it. */
extern void open_by_first_fit(Plan *plan);

#endif
