/*
 * pool.c
 *	  Valid routes that a search has met, each set of items once for each type of vehicle.
 */
#include "solver/bound/pool.h"

#include <string.h>

#include "solver/bound/tuning.h"
#include "solver/model/itinerary.h"

Pool *
pool_create(const Problem *problem)
{
	Run *run = problem->run;
	Pool *pool = ALLOCATE(run, Pool, 1);
	int32_t items = problem->item_count;

	/* Half of the room holds any one plan. */
	pool->problem = problem;
	pool->route_room = 2 * items + (int32_t) MIN(POOL_ROUTES, 1 + (int64_t) items * items);
	pool->item_room = 2 * items + (int32_t) MIN(POOL_ITEMS, (int64_t) pool->route_room * items);
	pool->routes = RESERVE(run, PooledRoute, pool->route_room);
	pool->items = RESERVE(run, int32_t, pool->item_room);
	pool->slot_mask = (uint32_t) BIT(highest_bit(pool->route_room) + 2) - 1;
	pool->slots = ALLOCATE(run, int32_t, pool->slot_mask + 1);
	return pool;
}

void
pool_free(Pool *pool)
{
	RELEASE(pool->problem->run, pool->routes, pool->items, pool->slots, pool);
}

/* A route's key is the sum of these, for its items and the complement of its vehicle. */
static inline uint64_t
key_of(int32_t number)
{
	uint64_t bits = (uint64_t) (number + INT64_C(1000)) * UINT64_C(0x9e3779b97f4a7c15);

	bits = (bits ^ bits >> 30) * UINT64_C(0xbf58476d1ce4e5b9);
	return bits ^ bits >> 27;
}

/* The slot that has the key, or else the empty one where it belongs. */
static int32_t *
find_slot(const Pool *pool, uint64_t key)
{
	uint32_t at = (uint32_t) (key >> 32) & pool->slot_mask;

	while (pool->slots[at] != 0 && pool->routes[pool->slots[at] - 1].key != key)
		at = (at + 1) & pool->slot_mask;
	return &pool->slots[at];
}

/* Keeps the latest routes, in half of the room. */
static void
drop_oldest(Pool *pool)
{
	Run *run = pool->problem->run;
	int32_t count = pool->route_count;
	SortEntry *latest = RESERVE(run, SortEntry, count);
	int32_t kept = 0;
	int64_t last_dropped;

	for (int32_t r = 0; r < count; r++)
		latest[r] = (SortEntry){(double) -pool->routes[r].seen, r};
	sort_entries(run, latest, count);
	for (int32_t items = 0; kept < MIN(count - 1, pool->route_room / 2); kept++)
		if ((items += pool->routes[latest[kept].index].count) > pool->item_room / 2)
			break;
	last_dropped = pool->routes[latest[kept].index].seen;
	run_release(run, latest);

	memset(pool->slots, 0, sizeof(int32_t) * (pool->slot_mask + 1));
	pool->route_count = pool->item_count = 0;
	for (int32_t r = 0; r < count; r++)
	{
		PooledRoute route = pool->routes[r];

		spend(run, 20 + route.count);
		if (route.seen <= last_dropped)
			continue;
		memmove(pool->items + pool->item_count, pool->items + route.first,
				sizeof(int32_t) * route.count);
		route.first = pool->item_count;
		pool->item_count += route.count;
		pool->routes[pool->route_count++] = route;
		*find_slot(pool, route.key) = pool->route_count;
	}
}

void
pool_add(Pool *pool, const int32_t *items, int32_t count, Quote quote)
{
	uint64_t key = key_of(~quote.vehicle);
	PooledRoute *route;
	int32_t *slot;

	if (count == 0)
		return;
	for (int32_t i = 0; i < count; i++)
		key += key_of(items[i]);
	spend(pool->problem->run, 30 + INT64_C(2) * count);
	if (pool->route_count == pool->route_room || count > pool->item_room - pool->item_count)
		drop_oldest(pool);
	slot = find_slot(pool, key);
	if (*slot == 0)
	{
		pool->routes[pool->route_count++] =
			(PooledRoute){key, 0, NO_QUOTE, pool->item_count, count};
		pool->item_count += count;
		*slot = pool->route_count;
	}
	route = &pool->routes[*slot - 1];
	route->seen = ++pool->additions;
	if (quote.freight < route->quote.freight && count == route->count)
	{
		route->quote = quote;
		memcpy(pool->items + route->first, items, sizeof(int32_t) * count);
	}
}

void
pool_add_plan(Pool *pool, const Plan *plan)
{
	Run *run = pool->problem->run;
	int32_t *items = RESERVE(run, int32_t, pool->problem->item_count);

	for (int32_t r = 0; r < plan->route_limit; r++)
		pool_add(pool, items, list_items(plan, r, items),
				 (Quote){plan->routes[r].freight, plan->routes[r].vehicle});
	run_release(run, items);
}

int32_t
pool_find(const Pool *pool, const Plan *plan, int32_t route)
{
	uint64_t key = key_of(~plan->routes[route].vehicle);

	FOR_EACH_ITEM (item, plan, route)
		key += key_of(item);
	spend(pool->problem->run, 30 + INT64_C(3) * plan->routes[route].count);
	return *find_slot(pool, key) - 1;
}
