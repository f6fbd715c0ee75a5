/*
 * pool.h
 *	  Valid routes that a search has met, each set of items once for each type of vehicle.
 */
#ifndef PAPECP_BOUND_POOL_H
#define PAPECP_BOUND_POOL_H

#include "solver/bound/bound.h"

typedef struct PooledRoute
{
	uint64_t key; /* of its vehicle and its set of items */
	int64_t seen; /* Pool.additions when it last came */
	Quote quote;
	int32_t first; /* in Pool.items */
	int32_t count;
} PooledRoute;

struct Pool
{
	const Problem *problem;
	int64_t additions;
	int32_t route_count;
	int32_t route_room;
	PooledRoute *routes;
	int32_t item_count;
	int32_t item_room;
	int32_t *items;
	uint32_t slot_mask;
	int32_t *slots; /* a hash table of the routes' numbers, plus one */
};

/* The number of the route that has the same items and vehicle as one of a plan's, or NONE. */
extern int32_t pool_find(const Pool *pool, const Plan *plan, int32_t route);

static inline const int32_t *
pooled_items(const Pool *pool, int32_t route)
{
	return pool->items + pool->routes[route].first;
}

#endif
