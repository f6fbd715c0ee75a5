/*
 * limits.h
 *	  A vehicle's limits beside its capacity, and the parts of its price that depend on the load.
 *
 * Each has a Lagrangian multiplier.  A route pays it for what it uses, and is paid it for its
 * room.  A valid route gains by that whatever the multiplier, so the best load need only fit the
 * capacity.  Where the tariff sells more room, at a price for each stop or kilometre, the
 * multiplier is a fraction of that price.
 */
#ifndef PAPECP_BOUND_KNAPSACK_LIMITS_H
#define PAPECP_BOUND_KNAPSACK_LIMITS_H

#include "solver/bound/master/relaxation.h"

#define MOST_LIMITS (8 + MOST_PERIODS)

typedef struct Limit
{
	double use[MOST_MEASURES]; /* for each unit of each measure */
	double room;
	double room_per_reach;
	double typical; /* about how much a route uses */
	double loads;   /* how many vehicles all the items would fill, by this limit alone */
	bool billed;    /* it is in money, and a route may overdraw it at that price */
} Limit;

typedef struct Limits
{
	RouteMeasure size; /* the one that loads must fit exactly: quantity, unless volume is scarcer */
	double capacity;
	double per_capacity;
	double loads; /* as in a Limit */
	int32_t count;
	Limit limits[MOST_LIMITS];
	double cost_per_reach; /* what the way out and back is billed */

	/* What a route adds to its duty's own costs: once, for that way, and for each measure. */
	double duty_per_trip;
	double duty_per_reach;
	double duty_costs[MOST_MEASURES];
} Limits;

/* Those that some route of this vehicle could reach. */
extern Limits list_limits(const Relaxation *relaxation, int32_t vehicle);

/* As a part of the vehicle. */
static inline double
size_of(const Consumption *consumption, const Limits *limits, int32_t item)
{
	return consumption->own[(size_t) item * consumption->measure_count + limits->size] *
		   limits->per_capacity;
}

static inline double
limit_room(const Limit *limit, const Level *level)
{
	return limit->room + limit->room_per_reach * level->reach;
}

#endif
