/*
 * route.h
 *	  A route with its exact figures, whether the solver made it or the user did.
 */
#ifndef PAPECP_PG_PRICING_ROUTE_H
#define PAPECP_PG_PRICING_ROUTE_H

#include "pg/grouping/group.h"

typedef struct Route
{
	int32 id;                /* 0 for a row of an audit that is no route */
	const Key *key;          /* the user's label, or NULL */
	const Depot *depot;      /* in an audit, NULL if unknown */
	const DepotGroup *group; /* NULL if `located` is zero */
	Delivery **deliveries;   /* in visiting order */
	int32 count;
	int32 located; /* the first ones, which are in the group: all of them, but in an audit */
	Numeric load[MEASURE_COUNT];

	/* Where the order of its visits is still to be found: see audit/visit_order.h. */
	bool unordered;
	List *itineraries;

	/* Set by measure_route(), which needs a located order. */
	RouteReport report;
	const VehicleType *vehicle;
	Numeric freight;

	/* Set by measure_tours(). */
	double length;
	Visit *visits; /* NULL without the clock */

	List *violations; /* of C strings */
} Route;

/* A route of located orders.  It keeps the array. */
extern Route *create_route(const DepotGroup *group, Delivery **deliveries, int32 count);
extern void add_up_loads(Route *route);

/* The located orders' places in the instance. */
extern int32 *route_orders(const Route *route);

/* Checks the route on one type of vehicle or, given NONE, on the one that suits it best. */
extern RouteReport try_vehicle(const Route *route, int32 vehicle, const Host *host);

/* The same, and keeps the report, the vehicle and the exact freight. */
extern void measure_route(Route *route, int32 vehicle, const Host *host);

/* Does the located order at this position begin a stop? */
extern bool begins_stop(const Route *route, int32 position);

/* So a route that is planned again has the same rows, whichever way the solver came to it. */
extern void sort_within_stops(Route *route);

#endif
