/*
 * layout_search.c
 *	  Annealing over layouts.
 */
#include "solver/search/layout/layout_search.h"

#include <string.h>

#include "solver/model/itinerary.h"
#include "solver/search/layout/layout_move.h"
#include "solver/search/layout/tuning.h"

typedef struct RecordedLayout
{
	double freight;
	uint8_t *holder; /* of each lot */
	int32_t vehicles[MOST_BINS];
} RecordedLayout;

/* Lists the items bin by bin, and sets where each bin's end. */
static void
sort_by_bin(const Lots *lots, const RecordedLayout *layout, int32_t *items, int32_t *ends)
{
	memset(ends, 0, sizeof(int32_t) * MOST_BINS);
	for (int32_t p = 0; p < lots->count; p++)
		if (layout->holder[p] + 1 < MOST_BINS)
			ends[layout->holder[p] + 1] += lots->contents[p].count;
	for (int32_t bin = 1; bin < MOST_BINS; bin++)
		ends[bin] += ends[bin - 1];
	for (int32_t p = 0; p < lots->count; p++)
		for (int32_t i = 0; i < lots->contents[p].count; i++)
			items[ends[layout->holder[p]]++] = lots->items[lots->contents[p].first + i];
	spend(lots->problem->run, INT64_C(10) * lots->count);
}

/* Sizes are rounded here, so the plan's own rules have the last word. */
static void
write_routes(const Lots *lots, const RecordedLayout *layout, Plan *plan, const int32_t *routes,
			 int32_t count, int32_t item_count)
{
	int32_t *items = ALLOCATE(plan->problem->run, int32_t, item_count);
	int32_t ends[MOST_BINS];
	double freights[MOST_BINS];
	bool valid = true;

	sort_by_bin(lots, layout, items, ends);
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
anneal_layout(LayoutSearch *search, double first, double last, double until, RecordedLayout *best)
{
	const Assignment *assignment = search->assignment;
	Run *run = assignment->run;
	double started = run->now;
	double recording = share_of_rest(run, until, 1 - RECORDED_SHARE);

	do
	{
		double temperature =
			first > 0 ? first * pow(last / first,
									MIN((run->now - started) / MAX(until - started, 1e-12), 1))
					  : 0;

		for (int32_t steps = 0; steps < STEPS_PER_TEMPERATURE; steps++)
		{
			layout_move(search,
						search->freight * (1 + 1e-14) - temperature * log(random_fraction(run)));
			if (run->now < recording || search->freight >= best->freight)
				continue;
			best->freight = search->freight;
			memcpy(best->holder, assignment->holder, assignment->lots->count);
			for (int32_t bin = 0; bin < MOST_BINS; bin++)
				best->vehicles[bin] = assignment->bins[bin].type.vehicle;
		}
	} while (run->now < until || isinf(best->freight));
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
search_layouts(Plan *plan, double first_temperature, double last_temperature, double until)
{
	Run *run = plan->problem->run;
	int32_t routes[MOST_LAID_ROUTES];
	int32_t first = random_below(run, plan->route_limit);
	int32_t count = 0;
	int32_t items = 0;

	LayoutSearch *search;
	RecordedLayout best = {.freight = INFINITY};

	for (int32_t r = 0; r < plan->route_limit && count < MOST_LAID_ROUTES; r++)
	{
		int32_t route = (first + r) % plan->route_limit;

		if (!is_in_scope(plan, route) || items + plan->routes[route].count > MOST_LAID_ITEMS)
			continue;
		items += plan->routes[routes[count++] = route].count;
	}
	if (count < 2)
		return;

	search = layout_search_open(plan, routes, count);
	best.holder = ALLOCATE(run, uint8_t, search->domains.lots->count);
	anneal_layout(search, first_temperature, last_temperature, until, &best);
	write_routes(search->domains.lots, &best, plan, routes, count, items);
	run_release(run, best.holder);
	layout_search_close(search);
}
