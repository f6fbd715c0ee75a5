/*
 * violations.h
 *	  Puts what is wrong with one route into words: the rule's name, a colon, and the figures.
 */
#ifndef PAPECP_PG_PRICING_VIOLATIONS_H
#define PAPECP_PG_PRICING_VIOLATIONS_H

#include "pg/pricing/route.h"

/* Each adds to route->violations. */
extern void add_violation(PricedRoute *route, const char *format, ...) pg_attribute_printf(2, 3);
extern void describe_violations(PricedRoute *route);
extern void describe_bad_orders(PricedRoute *route);

#endif
