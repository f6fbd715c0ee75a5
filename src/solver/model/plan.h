/*
 * plan.h
 *	  Items on routes, with each route's cargo and freight cached.
 *
 * A change has two steps: move items with plan_move(), then give each route that changed
 * its new cargo with plan_settle() or plan_refresh().
 */
#ifndef PAPECP_PLAN_H
#define PAPECP_PLAN_H

#include "solver/model/rules.h"

/* Two freights that differ by less than this fraction are equal. */
#define FREIGHT_TOLERANCE 1e-9

/* A route may open before the one that it replaces closes; never more than this many do. */
#define SPARE_ROUTES 64

typedef struct Route
{
	Cargo cargo;
	double freight;
	int32_t vehicle; /* NONE until it is first settled, and once it is closed */
	int32_t first;   /* item, or NONE */
	int32_t count;
	int32_t next_closed;
} Route;

/* What the fleet leaves behind: less quantity is better, then fewer orders of no quantity. */
typedef struct Shortfall
{
	int64_t quantity;
	int32_t weightless;
} Shortfall;

typedef struct Plan
{
	const Problem *problem;
	double freight;
	Shortfall shortfall;
	int32_t route_limit; /* routes are numbered below this; closed ones have no items */
	int32_t route_count; /* of open routes */
	int32_t first_closed;
	int32_t fleet_left[MAX_VEHICLES];
	Route *routes;     /* routes[NONE] lists the items that are on no route */
	int32_t *route_of; /* for each item, as are the next two */
	int32_t *next;
	int32_t *previous;
	SortEntry *azimuths; /* room for plan_narrowest_arc() */
	bool *stop_marks;    /* all false between calls */
} Plan;

/* Walking one enormous route misses the cache at every step, so this pauses now and then. */
static inline int32_t
next_item(const Plan *plan, int32_t item)
{
	if ((item & 4095) == 4095)
		run_pause(plan->problem->run);
	return plan->next[item];
}

#define FOR_EACH_ITEM(item, plan, route)                                                           \
	for (int32_t item = (plan)->routes[route].first; (item) != NONE; (item) = next_item(plan, item))

/* The locked routes, with every other item unserved. */
extern Plan *plan_create(const Problem *problem);
extern void plan_reset(Plan *plan);
extern void plan_copy(Plan *to, const Plan *from);
extern void plan_free(Plan *plan);

/* Copies the candidate if it is better, and returns whether it was. */
extern bool plan_keep_better(Plan *best, const Plan *candidate);

extern int32_t plan_open_route(Plan *plan);

/* Puts the item first on the route, which may be NONE. */
extern void plan_move(Plan *plan, int32_t item, int32_t route);

/* A route with no items closes, whatever the cargo and the quote. */
extern void plan_settle(Plan *plan, int32_t route, const Cargo *cargo, Quote quote);

/*
 * The cargo of a route's items, which all lie within `sector`, in linear time.  Its arc is the
 * narrowest inside that sector.
 */
extern Cargo plan_measure(Plan *plan, int32_t route, Arc sector);

/* Measures the route and settles it on the cheapest vehicle, which must exist. */
extern void plan_refresh(Plan *plan, int32_t route, Arc sector);

/* The narrowest arc of two routes, one item more and one less.  All but the first may be NONE. */
extern Arc plan_narrowest_arc(Plan *plan, int32_t route, int32_t other_route, int32_t added,
							  int32_t removed);

/* Whether the item would be a stop more for the route, once `removed` (or NONE) has left it. */
extern bool plan_adds_stop(const Plan *plan, int32_t route, int32_t item, int32_t removed);

extern int32_t plan_shared_stops(Plan *plan, int32_t a, int32_t b);

/*
 * Adds the item to `cargo`, which is that of the route less `removed`, and quotes the result.
 * Exact at any angle limit.  The freight is infinite, and the cargo spoilt, where a rule breaks.
 */
extern Quote plan_try_item(Plan *plan, int32_t route, int32_t removed, int32_t item, Cargo *cargo);

/* Moves an unserved item to the route, if the rules allow it. */
extern bool plan_seat(Plan *plan, int32_t route, int32_t item);

/* Moves an unserved item to a new route, and returns it, or NONE if the fleet is used up. */
extern int32_t plan_start_route(Plan *plan, int32_t item);

static inline bool
route_is_full(const Problem *problem, const Route *route)
{
	return route->cargo.quantity + problem->least_quantity > problem->most_capacity;
}

static inline void
shortfall_add(Shortfall *shortfall, const Item *item, int32_t sign)
{
	shortfall->quantity += sign * item->quantity;
	shortfall->weightless += sign * item->weightless;
}

/* Negative where the first is better. */
static inline int
shortfall_compare(Shortfall a, Shortfall b)
{
	if (a.quantity != b.quantity)
		return a.quantity < b.quantity ? -1 : 1;
	return a.weightless - b.weightless;
}

static inline bool
freight_below(double freight, double other)
{
	return freight < other * (1 - FREIGHT_TOLERANCE / 1000);
}

static inline bool
plan_better(const Plan *a, const Plan *b)
{
	int order = shortfall_compare(a->shortfall, b->shortfall);

	return order != 0 ? order < 0 : freight_below(a->freight, b->freight);
}

static inline bool
plan_serves_all(const Plan *plan)
{
	return plan->routes[NONE].count == 0;
}

#endif
