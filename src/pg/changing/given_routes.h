/*
 * given_routes.h
 *	  Routes that are decided already, and the plan that they make.
 */
#ifndef PAPECP_PG_CHANGING_GIVEN_ROUTES_H
#define PAPECP_PG_CHANGING_GIVEN_ROUTES_H

#include "pg/pricing/day_plan.h"

typedef struct GivenRoute
{
	int32 id;
	const Key *key; /* its label, unless one of its orders has a lock; may be NULL */
	const Depot *depot;
	const VehicleType *vehicle; /* NULL for the cheapest that is free */
	const ShiftType *shift;     /* NULL for none, or for any */
	int32 duty;                 /* 0 for one of its own */
	int32 trip;
	List *orders; /* each a Delivery, in visiting order */
} GivenRoute;

/* These copy the routes, and their lists of orders. */
extern GivenRoute *copy_route(const GivenRoute *route);
extern List *copy_routes(const List *routes);

extern GivenRoute *find_route(const List *routes, int32 id);
extern bool share_a_driver(const GivenRoute *a, const GivenRoute *b);

/* The route and the others of its duty, in turn. */
extern List *trips_with(const List *routes, const GivenRoute *route);

/* The input's own order that has this key, or NULL. */
extern Delivery *find_order(const Input *input, const char *key);

/* A plan's routes, made of this input's orders.  Those that it lacks or cannot place drop out. */
extern List *routes_of_plan(const DayPlan *plan, const Input *input);

/* A copy of the order, which has no route for this reason unless its data gives another. */
extern Delivery *without_route(const Delivery *order, unsigned reasons);

/* The same input with copies of only these orders. */
extern Input *input_of_orders(const Input *input, const List *orders);

/* Takes the vehicles and drivers of these routes out of an input's fleet. */
extern void take_from_fleet(Input *input, const List *routes);

/*
 * Prices and checks the routes as an audit would, in silence, and without touching the input.  The
 * plan holds their orders and the loose ones.  Empty routes are left out, and it has no bound.
 */
extern DayPlan *price_routes(const Input *input, const List *routes, const List *loose);

/* After the freight of some routes has changed. */
extern void add_up_freight(DayPlan *plan);

/* A warning if any route breaks a rule, or else an error if `refuse` is set. */
extern void report_violations(const DayPlan *plan, bool refuse);

#endif
