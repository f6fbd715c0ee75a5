/*
 * move.h
 *	  Moves orders by hand.
 */
#ifndef PAPECP_PG_CHANGING_MOVE_H
#define PAPECP_PG_CHANGING_MOVE_H

#include "pg/changing/placing.h"
#include "pg/changing/saved_plan.h"

#define OFF_THE_PLAN 0
#define NEW_ROUTE (-1)
#define BEST_STOP PG_INT32_MIN

typedef struct HandMove
{
	List *orders;   /* each a Delivery of the input */
	int32 route_id; /* or one of the above */
	int32 stop_seq;
	const VehicleType *vehicle; /* NULL to keep the route's, or for the cheapest */
} HandMove;

/* Changes the routes, and may add one.  Returns the route that was moved to, or NULL. */
extern GivenRoute *apply_move(const SavedPlan *saved, const Placer *placer, List **routes,
							  const HandMove *move);

/* The orders that are on none of the routes and have not left, each with its reason. */
extern List *loose_orders(const SavedPlan *saved, const List *routes, const List *held);

/* The freight of the whole plan before any move, with a warning if that is not the saved one. */
extern Numeric price_as_it_stands(const SavedPlan *saved);

extern Delivery *require_order(const SavedPlan *saved, const char *key);

/* papecp_move. */
extern int64 move_orders(Call *call, FunctionCallInfo fcinfo);

#endif
