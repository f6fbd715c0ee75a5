/*
 * freight.h
 *	  A route's freight as an exact amount of money, and its orders' shares of that.
 */
#ifndef PAPECP_PG_PRICING_FREIGHT_H
#define PAPECP_PG_PRICING_FREIGHT_H

#include "pg/pricing/route.h"

extern Numeric route_freight(const Route *route);

typedef struct Shares Shares;

/* next_share() takes the route's orders in turn, and may run in a short-lived context. */
extern Shares *begin_shares(const Route *route);
extern Numeric next_share(Shares *shares);

#endif
