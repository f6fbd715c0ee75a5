/*
 * first_fit.c
 *	  Finds routes near an azimuth that still have room, and inserts items by first fit.
 */
#include "solver/model/first_fit.h"

#define ITEMS_PER_SECTOR 512
#define MOST_SECTORS 64
#define HORIZON_WHEN_EXPIRED 24

RouteIndex *
route_index_create(const Plan *plan)
{
	const Problem *problem = plan->problem;
	RouteIndex *route_index = ALLOCATE(problem->run, RouteIndex, 1);

	route_index->plan = plan;
	route_index->sector_count = MIN(1 + problem->item_count / ITEMS_PER_SECTOR, MOST_SECTORS);
	route_index->newest = ALLOCATE(problem->run, int32_t, route_index->sector_count);
	route_index->older = ALLOCATE(problem->run, int32_t, problem->item_count + SPARE_ROUTES);
	route_index_rebuild(route_index);
	return route_index;
}

void
route_index_free(RouteIndex *route_index)
{
	Run *run = route_index->plan->problem->run;

	RELEASE(run, route_index->newest, route_index->older, route_index);
}

static int32_t
sector_of(const RouteIndex *route_index, int32_t azimuth)
{
	return (int32_t) ((int64_t) MAX(azimuth, 0) * route_index->sector_count /
					  (int64_t) FULL_CIRCLE);
}

void
route_index_add(RouteIndex *route_index, int32_t route)
{
	int32_t sector = sector_of(route_index, arc_middle(route_index->plan->routes[route].cargo.arc));

	route_index->older[route] = route_index->newest[sector];
	route_index->newest[sector] = route;
}

void
route_index_rebuild(RouteIndex *route_index)
{
	for (int32_t sector = 0; sector < route_index->sector_count; sector++)
		route_index->newest[sector] = NONE;
	for (int32_t route = route_index->plan->route_limit - 1; route >= 0; route--)
	{
		if (route_index->plan->routes[route].count > 0)
			route_index_add(route_index, route);
		spend(route_index->plan->problem->run, 8);
	}
}

int32_t
route_index_find(RouteIndex *route_index, int32_t azimuth)
{
	const Problem *problem = route_index->plan->problem;
	int32_t sectors = route_index->sector_count;
	int32_t own = sector_of(route_index, azimuth);
	int32_t horizon = problem->run->expired ? HORIZON_WHEN_EXPIRED : FIRST_FIT_HORIZON;
	int32_t reach =
		MIN(sectors, 3 + 2 * sector_of(route_index, MIN(problem->max_angle, FULL_CIRCLE / 2)));
	int32_t count = 0;

	if (azimuth == NO_AZIMUTH)
		reach = sectors;
	for (int32_t step = 0; step < reach && count < horizon; step++)
	{
		int32_t side = step % 2 == 0 ? step / 2 : sectors - (step + 1) / 2;
		int32_t *link = &route_index->newest[(own + side) % sectors];

		while (*link != NONE && count < horizon)
		{
			if (route_is_full(route_index->plan, *link))
				*link = route_index->older[*link];
			else
			{
				route_index->found[count++] = *link;
				link = &route_index->older[*link];
			}
		}
	}
	spend(problem->run, INT64_C(12) * count + INT64_C(3) * reach);
	return count;
}

void
first_fit(RouteIndex *route_index, Plan *plan, int32_t item)
{
	int32_t count = route_index_find(route_index, plan->problem->items[item].azimuth);
	int32_t route;

	for (int32_t i = 0; i < count; i++)
		if (plan_insert(plan, route_index->found[i], item))
			return;
	route = plan_start_route(plan, item);
	if (route != NONE)
		route_index_add(route_index, route);
}

/* The items that are left behind, by falling priority and then farthest first. */
static SortEntry *
list_unserved(const Plan *plan)
{
	const Problem *problem = plan->problem;
	SortEntry *items = RESERVE(problem->run, SortEntry, plan->shortfall.items);
	int32_t count = 0;

	for (int32_t i = 0; i < problem->item_count; i++)
		if (plan->route_of[i] == NONE && item_must_ride(&problem->items[i]))
			items[count++] = (SortEntry){-problem->items[i].priority, i};
	spend(problem->run, INT64_C(3) * problem->item_count);
	if (problem->priority_count > 1 && problem->fleet_limited)
		sort_entries(problem->run, items, count);
	return items;
}

void
insert_unserved(Plan *plan)
{
	int32_t before = INT32_MAX;
	RouteIndex *route_index;

	if (plan_serves_all(plan))
		return;
	route_index = route_index_create(plan);

	/* A route that changes vehicle frees one, so an item that was passed over may fit after all. */
	while (!plan_serves_all(plan) && plan->shortfall.items < before)
	{
		SortEntry *items = list_unserved(plan);

		before = plan->shortfall.items;
		for (int32_t i = 0; i < before; i++)
			first_fit(route_index, plan, items[i].index);
		run_release(plan->problem->run, items);
	}
	route_index_free(route_index);
}
