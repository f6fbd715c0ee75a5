/*
 * route.h
 *	  A route with its exact figures, whether the solver made it or the user did.
 */
#ifndef PAPECP_PG_PRICING_ROUTE_H
#define PAPECP_PG_PRICING_ROUTE_H

#include "pg/grouping/group.h"

/* The most that a route has on board after a visit that collects. */
typedef struct PeakLoad
{
	Numeric load; /* NULL if it collects nothing */
	int32 visit;
} PeakLoad;

typedef struct PricedRoute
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
	List *known_orders;
	List *duty_orders;   /* on a first trip: those that were found for its whole duty */
	int32 duty_searches; /* and how often one was searched for */

	/* Set by measure_duty(), which needs a located order. */
	RouteReport report;
	const VehicleType *vehicle;
	Numeric freight; /* with duty_cost */
	Visit *visits;   /* NULL where the instance has no `driving` */
	PeakLoad peak[MEASURE_COUNT];
	struct PricedRoute *first_trip; /* of its duty; itself, on no shift */
	int32 trip;                     /* from 1 */
	const ShiftType *shift;         /* NULL for none, and then so is duty_cost */
	Numeric duty_cost;

	/* Set by finish_routes(). */
	double length;
	int32 duty; /* from 1, through the plan; 0 on no shift */

	List *violations; /* of C strings */
} PricedRoute;

/* A route of located orders.  It keeps the array. */
extern PricedRoute *create_route(const DepotGroup *group, Delivery **deliveries, int32 count);
extern void add_up_loads(PricedRoute *route);
extern void sort_routes_by_id(List *routes);

/* The located orders' places in the instance. */
extern int32 *route_orders(const PricedRoute *route);

/* Checks it as a duty of its own, on its best shift of one type or, given NONE, of any type. */
extern RouteReport try_vehicle(const PricedRoute *route, int32 vehicle, const Host *host);

/* Checks routes of one group as one driver's, in turn.  Returns a new array of their reports. */
extern RouteReport *try_duty(PricedRoute *const *routes, int32 count, Booking booking,
							 const Host *host);

/* These two do the same, and keep the reports, the times and the exact freight. */
extern void measure_route(PricedRoute *route, int32 vehicle, const Host *host);
extern void measure_duty(PricedRoute *const *routes, int32 count, Booking booking,
						 const Host *host);

/* Does the located order at this position begin a visit?  Needs the route measured. */
extern bool begins_stop(const PricedRoute *route, int32 position);

/* The position after a visit's last order.  Needs `visits`. */
extern int32 end_of_visit(const PricedRoute *route, int32 visit);

/* The part that its orders' true windows have in common, around the time of a visit. */
extern Window visit_window(const PricedRoute *route, int32 visit);

/* So a route that is planned again has the same rows, whichever way the solver came to it. */
extern void sort_within_visits(PricedRoute *route, const Host *host);

#endif
