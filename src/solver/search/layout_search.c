/*
 * layout_search.c
 *	  Annealing over layouts, a district of routes at a time.
 */
#include "solver/search/layout_search.h"

#include <string.h>

#include "solver/model/districts.h"
#include "solver/model/subproblem.h"
#include "solver/search/layout_move.h"

#define SPARE_BINS 3
#define MOST_ROUTES (MOST_BINS - SPARE_BINS)
#define FEWEST_ROUTES 24
#define ITEMS_WANTED 6000
#define MOST_ITEMS 30000
#define MOST_LANES 800

/* The best layout is kept from this last share of the time, so that a hot search can roam. */
#define RECORDED_SHARE 0.1

/* Setting a district up takes about this long for each of its items, and each of the plan's. */
#define SECONDS_PER_ITEM 2e-6
#define SECONDS_PER_OTHER_ITEM 1e-8

/* With no locks, the lanes number the problem's items in reverse. */
static inline int32_t
mirrored(const Lanes *lanes, int32_t number)
{
	return lanes->item_count - 1 - number;
}

static bool
lane_holds_route(const Lanes *lanes, int32_t lane, const Plan *plan, int32_t route)
{
	FOR_EACH_ITEM (item, plan, route)
	{
		spend(lanes->problem->run, 4);
		if (!has_bit(lane_members(lanes, lane), mirrored(lanes, item)))
			return false;
	}
	return true;
}

static void
load_route(LayoutSearch *search, const Plan *plan, int32_t route)
{
	Assignment *assignment = search->assignment;
	const Lanes *lanes = assignment->lanes;
	int32_t bin = search->bin_count++;
	Type type = {.lane = random_below(lanes->problem->run, lanes->lane_count),
				 .vehicle = plan->routes[route].vehicle};

	for (int32_t left = lanes->lane_count;
		 left > 0 && !lane_holds_route(lanes, type.lane, plan, route); left--)
		type.lane = (type.lane + 1) % lanes->lane_count;
	FOR_EACH_ITEM (item, plan, route)
		assignment_put(assignment, mirrored(lanes, item), bin);
	type.level = assignment_level(assignment, bin);
	assignment_set_type(assignment, bin, type);
}

/*
 * Sizes are rounded here, so the plan's own rules have the last word.  Each route keeps its
 * vehicle, since a cheaper one may be another route's.
 */
static bool
write_routes(const Lanes *lanes, const uint8_t *holder, const Type *types, Plan *plan)
{
	const Problem *problem = plan->problem;
	int32_t routes[MOST_BINS];

	plan_reset(plan);
	memset(routes, NONE, sizeof(routes));
	for (int32_t d = 0; d < lanes->item_count; d++)
	{
		if (routes[holder[d]] == NONE)
			routes[holder[d]] = plan_open_route(plan);
		plan_move(plan, mirrored(lanes, d), routes[holder[d]]);
	}
	for (int32_t bin = 0; bin < MOST_BINS; bin++)
	{
		Cargo cargo;
		Quote quote;

		if (routes[bin] == NONE)
			continue;
		cargo = plan_measure(plan, routes[bin],
							 plan_narrowest_arc(plan, routes[bin], NONE, NONE, NONE));
		quote = (Quote){
			cargo_freight(problem, &cargo, plan_zones(plan, routes[bin]), types[bin].vehicle),
			types[bin].vehicle};
		if (isinf(quote.freight) || !cargo_is_valid(problem, &cargo))
			return false;
		plan_settle(plan, routes[bin], &cargo, quote);
	}
	return true;
}

/* Leaves the best layout of the last part of the time.  Returns false if the plan is spoilt. */
static bool
search_district(Plan *plan, const Cooling *cooling, double scale, double until)
{
	Run *run = plan->problem->run;
	Lanes *lanes = lanes_for_plan(plan, MOST_LANES);
	LayoutSearch search = {.assignment = assignment_create(lanes),
						   .jam.stuck = ALLOCATE(run, uint64_t, lanes->words)};
	uint8_t *best_holder = ALLOCATE(run, uint8_t, lanes->item_count);
	double recording = share_of_rest(run, until, 1 - RECORDED_SHARE);
	double best = INFINITY;
	Type best_types[MOST_BINS];
	bool valid;

	for (int32_t route = 0; route < plan->route_limit; route++)
		load_route(&search, plan, route);
	assignment_keep(search.assignment);
	search.bin_count += SPARE_BINS;
	search.freight = assignment_freight(search.assignment, search.bin_count);
	do
	{
		double temperature = cooling_temperature(cooling, run, scale);

		for (int32_t steps = 0; steps < 20; steps++)
		{
			layout_move(&search,
						search.freight * (1 + 1e-14) - temperature * log(random_fraction(run)));
			if (run->now < recording || search.freight >= best)
				continue;
			best = search.freight;
			memcpy(best_holder, search.assignment->holder, lanes->item_count);
			for (int32_t bin = 0; bin < MOST_BINS; bin++)
				best_types[bin] = search.assignment->bins[bin].type;
		}
	} while (run->now < until || isinf(best));
	valid = write_routes(lanes, best_holder, best_types, plan);
	RELEASE(run, best_holder, search.jam.stuck);
	assignment_free(search.assignment);
	lanes_free(lanes);
	return valid;
}

bool
layouts_suit(const Plan *plan)
{
	const Problem *problem = plan->problem;
	bool suit = problem->zoned == 0 && problem->mate == NULL &&
				plan->route_count - problem->lock_count >= 2;

	for (int32_t v = 0; v < problem->vehicle_count; v++)
		suit &= problem->vehicles[v].cost_per_quantity == 0 && problem->vehicles[v].free_stops == 0;
	for (int32_t v = 0; v < problem->vehicle_count; v++)
		for (int32_t b = 0; b < problem->vehicles[v].band_count; b++)
			suit &= problem->vehicles[v].bands[b].price_per_km == 0 &&
					problem->vehicles[v].bands[b].price_per_quantity == 0;
	return suit && problem->freight_step == 0;
}

void
search_layouts(Plan *plan, const Cooling *cooling)
{
	const Problem *problem = plan->problem;
	Run *run = problem->run;
	int32_t *all = list_routes(plan);
	int32_t *routes = all + problem->lock_count;
	int32_t count = plan->route_count - problem->lock_count;
	int32_t size = (int32_t) MIN(
		MAX((double) ITEMS_WANTED * plan->route_count / problem->item_count, FEWEST_ROUTES),
		MOST_ROUTES);
	bool *starts = ALLOCATE(run, bool, count);

	draw_districts(plan, routes, count, size, starts);
	for (int32_t first = 0, end = 0; first < count && run->now < cooling->until; first = end)
	{
		int32_t items = 0;
		double seconds;
		Subproblem *subproblem;

		do
			items += plan->routes[routes[end++]].count;
		while (end < count && !starts[end]);
		if (end - first < 2 || items > MOST_ITEMS)
			continue;
		seconds = (cooling->until - run->now) * (end - first) / (count - first);
		seconds = MAX(
			seconds, 4 * (SECONDS_PER_ITEM * items + SECONDS_PER_OTHER_ITEM * problem->item_count));
		subproblem = problem->stops_matter
						 ? subproblem_of_visits(plan, routes + first, end - first)
						 : subproblem_open(plan, routes + first, end - first, NULL, 0);
		if (subproblem == NULL)
			continue;
		if (search_district(subproblem->plan, cooling,
							temperature_scale(plan, routes + first, end - first),
							MIN(run->now + seconds, cooling->until)))
			subproblem_write_back(subproblem);
		subproblem_close(subproblem);
	}
	RELEASE(run, all, starts);
}
