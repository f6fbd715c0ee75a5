/*
 * saved_plan.h
 *	  A saved plan that is to be changed, beside its orders as they are now.
 */
#ifndef PAPECP_PG_CHANGING_SAVED_PLAN_H
#define PAPECP_PG_CHANGING_SAVED_PLAN_H

#include "pg/changing/given_routes.h"

#define NO_TIME (-1.0)

typedef struct PlannedRoute
{
	GivenRoute given; /* with those of its orders that can still ride on it */
	List *orders;     /* each PlannedOrder, in visiting order */
	const char *depot_name;
	const char *vehicle_name;
	const char *shift_name;
	double length;
	Numeric freight;
	Numeric duty_cost;
	bool broke_rules;

	/* These are read only where there is a `now`. */
	double start;
	double end;
	double break_start; /* NO_TIME for none */
	int32 begun_stops;

	bool departed;
	bool stopped;
	int32 kept_stops; /* of a route that has left */
} PlannedRoute;

typedef struct PlannedOrder
{
	const char *key;
	Delivery *delivery;  /* NULL if it is gone */
	PlannedRoute *route; /* NULL for none */
	int32 stop_seq;
	Numeric share;
	unsigned reasons;
	bool changed; /* it has another customer, category, quantity or place now */
	bool by_hand;
	bool failed;
} PlannedOrder;

typedef struct SavedPlan
{
	int64 id;
	Input *input;
	Numeric freight;
	double now;       /* seconds from midnight, or NO_TIME */
	double saved_now; /* likewise, as the plan itself was made */
	Datum stop_now;   /* the options `stopped` and `failed`, as arrays of text */
	Datum fail_now;

	List *routes;            /* each PlannedRoute by id, with any that a breakdown left no stop */
	List *orders;            /* each PlannedOrder */
	PlannedOrder **of_order; /* by the index of a delivery's key; NULL for a new order */
	List *drivers_out;       /* see drivers_out.h */
} SavedPlan;

/*
 * Fills in the call's request from the plan, with the options laid over its own, and reads the
 * input and the plan.  Leaves the search path pinned.
 */
extern SavedPlan *open_saved_plan(Call *call, NullableDatum id, NullableDatum now,
								  NullableDatum options);

/* The second raises an error for a route that the plan lacks. */
extern PlannedRoute *find_planned_route(const SavedPlan *plan, int32 id);
extern PlannedRoute *require_planned_route(const SavedPlan *plan, int32 id);

extern PlannedOrder *planned_order(const SavedPlan *plan, const Delivery *order);

/* Is it on a truck that has left, and did not break down before its stop? */
extern bool has_left(const PlannedOrder *order);

#endif
