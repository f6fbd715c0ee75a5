/*
 * guides.h
 *	  The routes of good plans, offered to the master at a discount.
 *
 * The master then takes whole stretches from each plan where that one did well, and leaves the rest
 * to be found anew.  Its duals prove nothing after that.
 */
#ifndef PAPECP_BOUND_GUIDES_H
#define PAPECP_BOUND_GUIDES_H

#include "solver/bound/master/relaxation.h"

typedef struct GuideRoute
{
	const Plan *plan;
	int32_t route;
	RouteType type;
} GuideRoute;

typedef struct Guides
{
	int32_t count;
	GuideRoute *guides;
	double factor; /* of their freight */
} Guides;

/* The caller releases the array. */
extern Guides list_guides(const Relaxation *relaxation, Plan *const *plans, int32_t plan_count,
						  double factor);

/* Those with no item that is `done`. */
extern void offer_guides(Relaxation *relaxation, const Guides *guides, const uint64_t *done);

#endif
