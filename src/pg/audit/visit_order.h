/*
 * visit_order.h
 *	  Puts in order the stops of routes that came without one.
 */
#ifndef PAPECP_PG_AUDIT_VISIT_ORDER_H
#define PAPECP_PG_AUDIT_VISIT_ORDER_H

#include "pg/pricing/route.h"

/* For all of a depot's routes, where neither the length nor the clock can be a rule. */
extern void shorten_routes(const DepotGroup *group, const List *routes, const Host *host);

/*
 * Otherwise the best order depends on the vehicle.  If the route is `unordered`, this gives it the
 * shortest that is on time on that type, or else one that is as little late as it can find.
 */
extern void order_for_vehicle(Route *route, int32 vehicle, const Host *host);

/* measure_route(), in that order. */
extern void measure_in_order(Route *route, int32 vehicle, const Host *host);

#endif
