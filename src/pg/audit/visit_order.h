/*
 * visit_order.h
 *	  Puts in order the stops of routes that came without one.
 */
#ifndef PAPECP_PG_AUDIT_VISIT_ORDER_H
#define PAPECP_PG_AUDIT_VISIT_ORDER_H

#include "pg/pricing/route.h"

/* For all of a depot's measured routes, where neither the length nor the clock can be a rule. */
extern void shorten_routes(const DepotGroup *group, const List *routes, const Host *host);

/*
 * Otherwise the best order depends on the vehicle and the shift.  This gives each `unordered` route
 * of a duty the shortest that is on time, or else one that is as little late as it can find.
 */
extern void order_for_booking(PricedRoute *const *routes, int32 count, Booking booking,
							  const Host *host);

/* measure_duty(), in that order. */
extern void measure_in_order(PricedRoute *const *routes, int32 count, Booking booking,
							 const Host *host);

/* For a duty that nothing can run: what breaks the fewest rules, of one type or, given NONE, any.
 */
extern Booking least_bad_booking(PricedRoute *const *routes, int32 count, int32 vehicle,
								 const Host *host);

#endif
