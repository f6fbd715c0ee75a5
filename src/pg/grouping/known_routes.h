/*
 * known_routes.h
 *	  Fits a customer's visits to the routes that its orders are known to ride on.
 */
#ifndef PAPECP_PG_GROUPING_KNOWN_ROUTES_H
#define PAPECP_PG_GROUPING_KNOWN_ROUTES_H

#include "instance/host.h"
#include "pg/input/input.h"

/*
 * Fits them to the previous plan, the locks and the audited routes.  Returns false if there are
 * none, and so no visit changed.
 */
extern bool settle_known_routes(const Input *input, Delivery *const *deliveries, int32 count,
								const Host *host);

/*
 * Reorders the orders of one route, and joins its visits to a door wherever it is no worse for that
 * on `vehicle`, or given NULL on any type.  Returns whether it did.  Spoils their `index`,
 * and frees nothing.
 */
extern bool join_visits(const Input *input, Delivery **deliveries, int32 count,
						const VehicleType *vehicle, const Host *host);

#endif
