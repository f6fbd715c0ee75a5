/*
 * freight.h
 *	  Freight as an exact amount of money.
 */
#ifndef PAPECP_PG_PRICING_FREIGHT_H
#define PAPECP_PG_PRICING_FREIGHT_H

#include "pg/pricing/route.h"

/* Needs the route's report and vehicle. */
extern Numeric route_freight(const PricedRoute *route);

/* A length as it is shown, and billed. */
extern double round_length(double length);

/* The price of an order that is sent without a route, or NULL if it is not. */
extern Numeric spot_freight(const Delivery *delivery);

/* What a measured route pays for each unit of quantity. */
extern Numeric quantity_rate(const PricedRoute *route);

#endif
