/*
 * layout_search.c
 *	  Annealing over layouts, a district of routes at a time.
 */
#include "solver/search/layout_search.h"

#include <string.h>

#include "solver/model/districts.h"
#include "solver/model/itinerary.h"
#include "solver/search/layout_move.h"

#define FEWEST_ROUTES 24
#define ITEMS_WANTED 6000
#define MOST_ITEMS 30000

/* The best layout is kept from this last share of the time, so that a hot search can roam. */
#define RECORDED_SHARE 0.1

/* A district gets at least this long for each item, which is a few times what setting it up takes.
 */
#define LEAST_SECONDS_PER_ITEM 1e-6

typedef struct Snapshot
{
	double freight;
	uint8_t *holder; /* of each parcel */
	int32_t vehicles[MOST_BINS];
} Snapshot;

/* Lists the items bin by bin, and sets where each bin's end. */
static void
sort_by_bin(const Parcels *parcels, const Snapshot *layout, int32_t *items, int32_t *ends)
{
	memset(ends, 0, sizeof(int32_t) * MOST_BINS);
	for (int32_t p = 0; p < parcels->count; p++)
		if (layout->holder[p] + 1 < MOST_BINS)
			ends[layout->holder[p] + 1] += parcels->contents[p].count;
	for (int32_t bin = 1; bin < MOST_BINS; bin++)
		ends[bin] += ends[bin - 1];
	for (int32_t p = 0; p < parcels->count; p++)
		for (int32_t i = 0; i < parcels->contents[p].count; i++)
			items[ends[layout->holder[p]]++] = parcels->items[parcels->contents[p].first + i];
	spend(parcels->problem->run, INT64_C(10) * parcels->count);
}

/* Sizes are rounded here, so the plan's own rules have the last word. */
static void
write_routes(const Parcels *parcels, const Snapshot *layout, Plan *plan, const int32_t *routes,
			 int32_t count, int32_t item_count)
{
	int32_t *items = ALLOCATE(plan->problem->run, int32_t, item_count);
	int32_t ends[MOST_BINS];
	double freights[MOST_BINS];
	bool valid = true;

	sort_by_bin(parcels, layout, items, ends);
	for (int32_t bin = 0, first = 0; bin < MOST_BINS; first = ends[bin++])
	{
		Itinerary itinerary;

		itinerary_measure(&itinerary, plan, items + first, ends[bin] - first);
		freights[bin] = itinerary_freight(&itinerary, layout->vehicles[bin]);
		valid &= freights[bin] < INFINITY;
	}
	for (int32_t r = 0; r < count && valid; r++)
		plan_clear_route(plan, routes[r]);
	for (int32_t bin = 0, first = 0; bin < MOST_BINS && valid; first = ends[bin++])
		if (ends[bin] > first)
			plan_write_route(plan, items + first, ends[bin] - first,
							 (Quote){freights[bin], layout->vehicles[bin]});
	run_release(plan->problem->run, items);
}

/* Finds the best layout of the last part of the time. */
static void
anneal_layout(LayoutSearch *search, const Cooling *cooling, double scale, double until,
			  Snapshot *best)
{
	const Assignment *assignment = search->assignment;
	Run *run = assignment->run;
	double recording = share_of_rest(run, until, 1 - RECORDED_SHARE);

	do
	{
		double temperature = cooling_temperature(cooling, run, scale);

		for (int32_t steps = 0; steps < 20; steps++)
		{
			layout_move(search,
						search->freight * (1 + 1e-14) - temperature * log(random_fraction(run)));
			if (run->now < recording || search->freight >= best->freight)
				continue;
			best->freight = search->freight;
			memcpy(best->holder, assignment->holder, assignment->parcels->count);
			for (int32_t bin = 0; bin < MOST_BINS; bin++)
				best->vehicles[bin] = assignment->bins[bin].type.vehicle;
		}
	} while (run->now < until || isinf(best->freight));
}

static void
search_district(Plan *plan, const int32_t *routes, int32_t count, int32_t item_count,
				const Cooling *cooling, double until)
{
	Run *run = plan->problem->run;
	LayoutSearch *search = layout_search_open(plan, routes, count);
	const Parcels *parcels = search->beats.parcels;
	Snapshot best = {.freight = INFINITY, .holder = ALLOCATE(run, uint8_t, parcels->count)};

	anneal_layout(search, cooling, temperature_scale(cooling, plan, routes, count), until, &best);
	write_routes(parcels, &best, plan, routes, count, item_count);
	run_release(run, best.holder);
	layout_search_close(search);
}

static bool
is_in_scope(const Plan *plan, int32_t route)
{
	return plan->routes[route].count > 0 && !lock_is_closed(plan->problem, route) &&
		   (plan->problem->zoned & BIT(plan->routes[route].vehicle)) == 0;
}

double
layout_scope(const Plan *plan)
{
	int32_t count = 0;

	for (int32_t route = 0; route < plan->route_limit; route++)
		count += is_in_scope(plan, route);
	spend(plan->problem->run, INT64_C(4) * plan->route_limit);
	return count < 2 ? 0 : (double) count / plan->route_count;
}

void
search_layouts(Plan *plan, const Cooling *cooling)
{
	const Problem *problem = plan->problem;
	Run *run = problem->run;
	int32_t *routes = ALLOCATE(run, int32_t, plan->route_count);
	bool *starts = ALLOCATE(run, bool, plan->route_count);
	int32_t size = (int32_t) MIN(
		MAX((double) ITEMS_WANTED * plan->route_count / problem->item_count, FEWEST_ROUTES),
		MOST_LAID_ROUTES);
	int32_t count = 0;

	for (int32_t route = 0; route < plan->route_limit; route++)
		if (is_in_scope(plan, route))
			routes[count++] = route;
	draw_districts(plan, routes, count, size, starts);
	for (int32_t first = 0, end = 0; first < count && run->now < cooling->until; first = end)
	{
		int32_t items = 0;
		double seconds;

		do
			items += plan->routes[routes[end++]].count;
		while (end < count && !starts[end]);
		if (end - first < 2 || items > MOST_ITEMS)
			continue;
		seconds = (cooling->until - run->now) * (end - first) / (count - first);
		seconds = MAX(seconds, LEAST_SECONDS_PER_ITEM * items);
		search_district(plan, routes + first, end - first, items, cooling,
						MIN(run->now + seconds, cooling->until));
	}
	RELEASE(run, routes, starts);
}
