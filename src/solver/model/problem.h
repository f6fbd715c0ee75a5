/*
 * problem.h
 *	  An instance as the methods see it: items that cannot be divided, farthest first.
 */
#ifndef PAPECP_PROBLEM_H
#define PAPECP_PROBLEM_H

#include "instance/parameters.h"
#include "solver/base/arc.h"
#include "solver/base/geometry.h"

/* Orders that ride together: a bundle, a bundle's part of a lock, or one order. */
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
	int32_t zone;
	int32_t priority;
	uint64_t barred;     /* the types that lack a feature for it, or cannot take it even alone */
	double spot_freight; /* INFINITY where it must ride */
} Item;

typedef struct Problem
{
	Run *run;
	int32_t item_count;
	Item *items;      /* farthest first, so a lower number means at least as far */
	int32_t *sibling; /* a ring through the items of each stop */
	int32_t stop_count;
	const Stop *stops;
	int32_t vehicle_count;
	Vehicle *vehicles;
	int32_t lock_count;
	int32_t *lock_vehicle; /* a vehicle for each lock, within the fleet */
	int32_t max_angle;
	const uint64_t *compatible;
	const Lock *locks; /* as in the instance, as are the next two */
	double freight_step;
	const Driving *driving;
	Timing *timings;    /* for each item, where the day is timed */
	bool is_subproblem; /* of a larger problem, so that its freight is no news */

	/* Derived by problem_index(). */
	uint64_t categories; /* those that occur */
	int64_t total_quantity;
	int64_t least_quantity;
	int64_t most_capacity;
	bool stops_matter; /* some vehicle limits or prices them */
	bool fleet_limited;
} Problem;

/* Whether a plan could run out of this type of vehicle. */
static inline bool
vehicle_is_scarce(const Problem *problem, int32_t vehicle)
{
	return problem->vehicles[vehicle].available < problem->item_count;
}

static inline Point
item_point(const Problem *problem, int32_t item)
{
	const Stop *stop = &problem->stops[problem->items[item].stop];

	return (Point){stop->x, stop->y};
}

/* For each item, its `width` nearest others, as nearest_neighbours() gives them. */
extern int32_t *nearest_items(const Problem *problem, int32_t width);

/* Completes a problem whose items, rules and locks are set. */
extern void problem_index(Problem *problem);

extern void problem_free(Problem *problem);

#endif
