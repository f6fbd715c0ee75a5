/*
 * pack.h
 *	  Turns a layout into a plan.
 */
#ifndef PAPECP_BOUND_LAYOUTS_PACK_H
#define PAPECP_BOUND_LAYOUTS_PACK_H

#include "solver/bound/layouts/layout.h"

/*
 * Makes a valid plan from types of route, whose counts must be whole.  What does not fit
 * those routes gets others, so the plan can cost more than the layout.
 */
extern void pack_layout(const Domains *domains, const RouteType *types, int32_t type_count,
						double until, Plan *plan);

#endif
