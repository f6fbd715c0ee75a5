/*
 * problem.h
 *	  An instance as the methods see it: items that cannot be divided, farthest first.
 */
#ifndef PAPECP_PROBLEM_H
#define PAPECP_PROBLEM_H

#include "instance/parameters.h"
#include "solver/base/arc.h"
#include "solver/base/geometry.h"

/*
 * Orders that ride together: a bundle, a bundle's part of a lock, or one order.  An order with a
 * spot price is an item of its own, since it may go without the rest of its bundle.
 */
typedef struct Item
{
	int64_t quantity;
	int64_t volume;
	double distance;
	int32_t azimuth;
	int32_t stop;
	int32_t category;
	int32_t weightless; /* how many of its orders have no quantity */
	int32_t lock;       /* a locked item never leaves the route numbered as its lock */
	int32_t zone;       /* a row of Problem.vehicles' zones, which are the instance's and more */
	int32_t priority;   /* below Problem.priority_count */
	int32_t bundle;     /* NONE if it is the only free item of its bundle */
	bool divisible;     /* else those of its bundle that ride, ride together */
	uint64_t
		barred; /* the types that lack a feature, cannot take it alone, or are not its lock's */
	double spot_freight; /* INFINITY where it must ride */
} Item;

/* In place of a previous route. */
#define BY_SPOT (-2)

typedef struct Problem
{
	Run *run;
	int32_t item_count;
	Item *items;      /* farthest first, so a lower number means at least as far */
	int32_t *sibling; /* a ring through the items of each stop */
	int32_t *mate;    /* a ring through each bundle that is not divisible; NULL if there is none */
	int32_t stop_count;
	const Stop *stops;
	int32_t vehicle_count;
	Vehicle *vehicles;
	int32_t lock_count;
	int32_t *lock_vehicle; /* a vehicle for each lock, within the fleet */
	int32_t max_angle;
	const uint64_t *compatible;
	Lock *locks; /* NULL if none is closed or has a vehicle */
	int32_t zone_count;
	ZoneRate *zone_rates; /* the memory of the vehicles' zones, where that is the problem's own */
	double freight_step;
	const Driving *driving;
	Timing *timings; /* for each item, where the day is timed */
	Pickup *pickups; /* for each item; NULL if nothing is collected */

	/* In a repair: for each item, its route in the previous plan, BY_SPOT or NONE.  Else NULL. */
	int32_t *previous_route;

	bool is_subproblem; /* of a larger problem, so that its freight is no news */
	bool spares_visits; /* it has divided bundles that are better kept together */

	/* Derived by problem_index(). */
	uint64_t categories; /* those that occur */
	int64_t total_quantity;
	int64_t least_quantity;
	int64_t most_capacity;
	int32_t priority_count;
	uint64_t zoned;     /* the types that are priced by zone */
	bool has_divisible; /* some item is */
	bool has_spot;      /* some item has a spot price */
	bool stops_matter;  /* some vehicle limits or prices them, or spares_visits */
	bool fleet_limited;
	uint64_t on_shifts; /* the types that have shifts */
} Problem;

/* Whether a plan could run out of this type of vehicle. */
static inline bool
vehicle_is_scarce(const Problem *problem, int32_t vehicle)
{
	return problem->vehicles[vehicle].available < problem->item_count;
}

static inline uint64_t
all_types(const Problem *problem)
{
	return UINT64_MAX >> (MAX_VEHICLES - problem->vehicle_count);
}

static inline bool
item_must_ride(const Item *item)
{
	return item->spot_freight == INFINITY;
}

static inline bool
item_is_tied(const Item *item)
{
	return item->bundle != NONE && !item->divisible;
}

/* Round the ring of its bundle; itself where it is tied to no other. */
static inline int32_t
next_mate(const Problem *problem, int32_t item)
{
	return problem->mate == NULL ? item : problem->mate[item];
}

/* Any route may be asked about, since locks are numbered as their routes. */
static inline bool
lock_is_closed(const Problem *problem, int32_t route)
{
	return problem->locks != NULL && route >= 0 && route < problem->lock_count &&
		   problem->locks[route].closed;
}

static inline Point
item_point(const Problem *problem, int32_t item)
{
	const Stop *stop = &problem->stops[problem->items[item].stop];

	return (Point){stop->x, stop->y};
}

static inline const Timing *
item_timing(const Problem *problem, int32_t item)
{
	return problem->timings != NULL ? &problem->timings[item] : NULL;
}

static inline int32_t
count_shifts(const Problem *problem)
{
	return problem->driving != NULL && problem->on_shifts != 0 ? problem->driving->shift_count : 0;
}

/* For each item, its `width` nearest others, as nearest_neighbours() gives them. */
extern int32_t *nearest_items(const Problem *problem, int32_t width);

/* Completes a problem whose items, rules and locks are set. */
extern void problem_index(Problem *problem);

/*
 * Adds zones to a problem, once, for items that lie in several.  They cost nothing until
 * problem_join_zone() makes one as dear as another.  Returns the number of the first.
 */
extern int32_t problem_add_zones(Problem *problem, int32_t count);
extern void problem_join_zone(Problem *problem, int32_t added, int32_t zone);

extern void problem_free(Problem *problem);

#endif
