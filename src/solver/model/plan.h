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
#include "solver/model/shortfall.h"

/* Two freights that differ by less than this fraction are equal. */
#define FREIGHT_TOLERANCE 1e-9

/* A route may open before the one that it replaces closes; never more than this many do. */
#define SPARE_ROUTES 64

/* A route's place in a duty on a shift.  All zeros for a type without shifts. */
typedef struct DutyPlace
{
	int32_t trip; /* from 1 */
	int32_t shift;
	double cost; /* the duty's own, on its first trip */
} DutyPlace;

/* The route of a previous plan that one continues. */
typedef struct Origin
{
	int32_t route;   /* or NONE */
	int32_t vehicle; /* or NONE */
} Origin;

#define NO_ORIGIN ((Origin){NONE, NONE})

typedef struct Route
{
	Cargo cargo;
	double freight;
	int32_t vehicle; /* NONE until it is first settled, and once it is closed */
	int32_t first;   /* item, or NONE */
	int32_t count;
	int32_t next_closed;
	int32_t next_trip; /* in its duty, or NONE */
	DutyPlace duty_place;
	Origin origin;
} Route;

typedef struct Plan
{
	const Problem *problem;
	double freight;      /* of the routes, the duties, and the items that go at a spot price */
	Shortfall shortfall; /* the other items on none */
	int32_t route_limit; /* routes are numbered below this; closed ones have no items */
	int32_t route_room;
	int32_t route_count; /* of open routes */
	int32_t first_closed;
	int32_t fleet_left[MAX_VEHICLES];
	Route *routes;     /* routes[NONE] lists the items on no route; they move when one opens */
	int32_t *route_of; /* for each item, as are the next two */
	int32_t *next;
	int32_t *previous;

	SortEntry *azimuths; /* room for plan_narrowest_arc() */
	bool *stop_marks;    /* all false between calls */

	/* What plan_zones() remembers, for the routes below `zone_room`. */
	int32_t zone_room;
	Charge *zones;
	bool *zones_known;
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

/* The locked routes, with every other item on none. */
extern Plan *plan_create(const Problem *problem);
extern void plan_reset(Plan *plan);
extern void plan_copy(Plan *to, const Plan *from);
extern Plan *plan_clone(const Plan *plan);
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

/*
 * Puts items, in this order, on one route at this quote, and returns it.  They are on no route,
 * except that they may include all of a lock, whose route it then is.
 */
extern int32_t plan_write_route(Plan *plan, const int32_t *items, int32_t count, Quote quote);

/*
 * Takes a route's free items off, and frees its vehicle.  A lock must then be written again, and
 * the rest of a duty be cleared too.
 */
extern void plan_clear_route(Plan *plan, int32_t route);

/* A route's `zones`, as rules.h means them.  They are good until the plan changes. */
extern const Charge *plan_zones(Plan *plan, int32_t route);

/* Fills `zones` for a route less one item, or NONE. */
extern void plan_zones_without(Plan *plan, int32_t route, int32_t removed, Charge *zones);

/* What a type would charge for a route.  It takes linear time if the type is priced by zone. */
extern Charge route_charge(const Plan *plan, int32_t route, int32_t vehicle);

/* The route on which others of the item's bundle ride, or NONE. */
extern int32_t plan_route_of_mates(const Plan *plan, int32_t item);

/* The open routes, in new memory, with those of each duty in turn. */
extern int32_t *list_routes(const Plan *plan);

/* The drivers that the plan leaves idle on each shift, in new memory. */
extern int32_t *count_idle_drivers(const Plan *plan);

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
extern bool plan_insert(Plan *plan, int32_t route, int32_t item);

/* Moves an unserved item to a new route, and returns it, or NONE if it can have none. */
extern int32_t plan_start_route(Plan *plan, int32_t item);

/* Whether no item could join it. */
static inline bool
route_is_full(const Plan *plan, int32_t route)
{
	const Problem *problem = plan->problem;

	return plan->routes[route].cargo.quantity + problem->least_quantity > problem->most_capacity ||
		   lock_is_closed(problem, route);
}

static inline bool
freight_below(double freight, double other)
{
	return freight < other * (1 - FREIGHT_TOLERANCE / 1000);
}

static inline bool
plan_better(const Plan *a, const Plan *b)
{
	int order = shortfall_compare(&a->shortfall, &b->shortfall);

	return order != 0 ? order < 0 : freight_below(a->freight, b->freight);
}

/* An item that goes at its spot price is served. */
static inline bool
plan_serves_all(const Plan *plan)
{
	return plan->shortfall.items == 0;
}

#endif
