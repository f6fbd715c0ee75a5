/*
 * shares.h
 *	  Divides a route's freight among its orders.
 */
#ifndef PAPECP_PG_PRICING_SHARES_H
#define PAPECP_PG_PRICING_SHARES_H

#include "pg/pricing/route.h"

typedef struct Shares Shares;

/* next_share() takes the route's orders in turn, and may run in a short-lived context. */
extern Shares *begin_shares(const PricedRoute *route);
extern Numeric next_share(Shares *shares);

#endif
