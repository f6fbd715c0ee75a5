/*
 * check.h
 *	  Verifies routes and plans against the rules, sharing no logic with the solver.
 */
#ifndef PAPECP_CHECK_H
#define PAPECP_CHECK_H

#include "instance/host.h"
#include "instance/instance.h"

typedef enum Violation
{
	VIOLATES_CAPACITY = 1 << 0,
	VIOLATES_VOLUME = 1 << 1,
	VIOLATES_MAX_STOPS = 1 << 2,
	VIOLATES_RATE = 1 << 3, /* beyond the vehicle's last band */
	VIOLATES_ANGLE = 1 << 4,
	VIOLATES_COMPATIBILITY = 1 << 5,
	VIOLATES_LOCKS = 1 << 6 /* it carries orders of two locks */
} Violation;

typedef struct RouteReport
{
	unsigned violations;
	int32_t vehicle;
	int64_t quantity;
	int64_t volume;
	int32_t stops;
	int32_t angle;     /* the narrowest arc that holds its azimuths */
	int32_t farthest;  /* the order with the greatest distance */
	int32_t clash[2];  /* under VIOLATES_COMPATIBILITY: two orders that may not ride together */
	int32_t locked[2]; /* under VIOLATES_LOCKS: two orders with different locks */
	double freight;    /* beyond the last band, priced at that band */
} RouteReport;

/*
 * Measures one route of at least one order.  With vehicle NONE it takes the cheapest type that
 * can run the route, or else the type that breaks the fewest rules, the largest among those.
 */
extern RouteReport check_route(const Instance *instance, const int32_t *orders, int32_t count,
							   int32_t vehicle, const Host *host);

/* What is wrong with a plan: `message` is NULL for nothing, and the others may be NONE. */
typedef struct Fault
{
	const char *message;
	int32_t route;
	int32_t order;
} Fault;

/* Verifies every route, and the rules that span routes, the reasons, the freight and the bound. */
extern Fault check_plan(const Instance *instance, const InstancePlan *plan, const Host *host);

#endif
