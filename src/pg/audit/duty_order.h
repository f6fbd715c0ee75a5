/*
 * duty_order.h
 *	  Reorders the stops of a duty's trips together, where one by one they are late.
 */
#ifndef PAPECP_PG_AUDIT_DUTY_ORDER_H
#define PAPECP_PG_AUDIT_DUTY_ORDER_H

#include "pg/pricing/route.h"

/*
 * Changes only the routes that are `unordered`, and only to make the duty keep every rule.  After a
 * few searches for one duty, it only tries the orders that those found.
 */
extern void reorder_late_duty(PricedRoute *const *routes, int32 count, Booking booking,
							  const Host *host);

#endif
