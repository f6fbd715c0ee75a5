/*
 * recombination.c
 *	  Takes into a plan the cheaper parts of another set of routes.
 *
 * GroupLink the items that share a route on either side.  Each connected component is served by
 * whole routes on both sides, so it can take the cheaper side whatever the others do, as in the
 * partition crossover of Whitley, Hains and Howe (2009).  Only the fleet's limits tie components
 * together.
 */
#include "solver/bound/recombination.h"

#include "solver/model/itinerary.h"

/* What changes if a component takes the new routes. */
typedef struct ComponentChange
{
	double saving;     /* -INFINITY if it would leave an item behind, or break a rule */
	uint64_t vehicles; /* a hash of the change in the scarce types: 0 for none */
} ComponentChange;

typedef struct Recombination
{
	Plan *best;
	const Pool *pool;
	const int32_t *routes;
	int32_t count;
	Quote *quotes;     /* of the new routes, less the items that they give up */
	int32_t *route_of; /* each item's among the new ones, or NONE */
	int32_t *parent;   /* a forest of the components */
	ComponentChange *exchanges;
	int32_t *items; /* room for a route */
} Recombination;

static int32_t
list_kept_items(const Recombination *mix, int32_t route)
{
	const int32_t *items = pooled_items(mix->pool, mix->routes[route]);
	int32_t count = 0;

	for (int32_t i = 0; i < mix->pool->routes[mix->routes[route]].count; i++)
		if (mix->route_of[items[i]] == route)
			mix->items[count++] = items[i];
	spend(mix->best->problem->run, 10 + INT64_C(3) * count);
	return count;
}

/* An item that several routes have stays on the first. */
static void
share_out_items(Recombination *mix)
{
	for (int32_t r = mix->count - 1; r >= 0; r--)
		for (int32_t i = 0; i < mix->pool->routes[mix->routes[r]].count; i++)
			mix->route_of[pooled_items(mix->pool, mix->routes[r])[i]] = r;
	for (int32_t r = 0; r < mix->count; r++)
	{
		const PooledRoute *route = &mix->pool->routes[mix->routes[r]];
		int32_t count = list_kept_items(mix, r);
		Itinerary itinerary;

		mix->quotes[r] = route->quote;
		if (count == route->count)
			continue;
		itinerary_measure(&itinerary, mix->best, mix->items, count);
		mix->quotes[r].freight = itinerary_freight(&itinerary, route->quote.vehicle);
	}
}

static int32_t
component_of(const Recombination *mix, int32_t item)
{
	while (mix->parent[item] != item)
		item = mix->parent[item] = mix->parent[mix->parent[item]];
	return item;
}

static void
join_components(const Recombination *mix, int32_t a, int32_t b)
{
	a = component_of(mix, a);
	b = component_of(mix, b);
	if (a == b)
		return;
	mix->parent[a] = b;
	mix->exchanges[b].saving += mix->exchanges[a].saving;
	mix->exchanges[b].vehicles += mix->exchanges[a].vehicles;
}

static void
count_route(const Recombination *mix, int32_t item, Quote quote, int32_t sign)
{
	ComponentChange *exchange = &mix->exchanges[component_of(mix, item)];
	uint64_t hash = (BIT(quote.vehicle) ^ UINT64_C(0x9e3779b97f4a7c15)) * (2 * quote.vehicle + 3);

	exchange->saving += sign * quote.freight;
	if (vehicle_is_scarce(mix->best->problem, quote.vehicle))
		exchange->vehicles += sign * hash;
}

static void
find_components(const Recombination *mix)
{
	const Plan *best = mix->best;
	const Problem *problem = best->problem;

	for (int32_t i = 0; i < problem->item_count; i++)
	{
		const Item *item = &problem->items[i];
		int32_t change = (best->route_of[i] == NONE) - (mix->route_of[i] == NONE);

		mix->parent[i] = i;
		if (change < 0 || !item_must_ride(item))
			mix->exchanges[i].saving = change * item->spot_freight;
	}
	for (int32_t i = 0; i < problem->item_count; i++)
	{
		join_components(mix, i, next_mate(problem, i));
		if (best->route_of[i] != NONE)
			join_components(mix, i, best->routes[best->route_of[i]].first);
		spend(problem->run, 25);
	}
	for (int32_t r = 0; r < best->route_limit; r++)
		if (best->routes[r].count > 0)
			count_route(mix, best->routes[r].first,
						(Quote){best->routes[r].freight, best->routes[r].vehicle}, 1);
	for (int32_t r = 0; r < mix->count; r++)
	{
		int32_t count = list_kept_items(mix, r);

		for (int32_t i = 1; i < count; i++)
			join_components(mix, mix->items[i], mix->items[0]);
		if (count > 0)
			count_route(mix, mix->items[0], mix->quotes[r], -1);
	}
}

static bool
is_taken(const Recombination *mix, int32_t item)
{
	return mix->exchanges[component_of(mix, item)].saving > FREIGHT_TOLERANCE * mix->best->freight;
}

/* Makes every exchange that saves, unless together they overdraw the fleet. */
static bool
make_exchanges(const Recombination *mix)
{
	Plan *plan = plan_clone(mix->best);
	bool kept = true;

	for (int32_t r = 0; r < plan->route_limit; r++)
		if (plan->routes[r].count > 0 && is_taken(mix, plan->routes[r].first))
			plan_clear_route(plan, r);
	for (int32_t r = 0; r < mix->count; r++)
	{
		int32_t count = list_kept_items(mix, r);

		if (count > 0 && is_taken(mix, mix->items[0]))
			plan_write_route(plan, mix->items, count, mix->quotes[r]);
	}
	for (int32_t v = 0; v < plan->problem->vehicle_count; v++)
		kept &= plan->fleet_left[v] >= 0;
	kept = kept && plan_keep_better(mix->best, plan);
	plan_free(plan);
	return kept;
}

/* Makes one of all the possible exchanges that change the use of scarce types.  NONE for none. */
static int32_t
join_by_fleet(const Recombination *mix)
{
	int32_t joined = NONE;

	for (int32_t i = 0; i < mix->best->problem->item_count; i++)
		if (mix->parent[i] == i && mix->exchanges[i].vehicles != 0)
		{
			if (isinf(mix->exchanges[i].saving))
				continue;
			if (joined == NONE)
				joined = i;
			join_components(mix, i, joined);
		}
	return joined;
}

bool
recombine(Plan *best, const Pool *pool, const int32_t *routes, int32_t count)
{
	Run *run = best->problem->run;
	int32_t items = best->problem->item_count;
	Recombination mix = {best,
						 pool,
						 routes,
						 count,
						 RESERVE(run, Quote, count),
						 RESERVE(run, int32_t, items),
						 RESERVE(run, int32_t, items),
						 ALLOCATE(run, ComponentChange, items),
						 RESERVE(run, int32_t, items)};
	int32_t joined;
	bool better;

	for (int32_t i = 0; i < items; i++)
		mix.route_of[i] = NONE;
	share_out_items(&mix);
	find_components(&mix);
	better = make_exchanges(&mix);
	if (!better && (joined = join_by_fleet(&mix)) != NONE && !(better = make_exchanges(&mix)))
	{
		mix.exchanges[joined].saving = 0;
		better = make_exchanges(&mix);
	}
	RELEASE(run, mix.quotes, mix.route_of, mix.parent, mix.exchanges, mix.items);
	return better;
}
