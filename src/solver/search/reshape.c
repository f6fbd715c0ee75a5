/*
 * reshape.c
 *	  Annealing over layouts, a district of routes at a time.
 */
#include "solver/search/reshape.h"

#include <string.h>

#include "solver/model/districts.h"
#include "solver/model/part.h"
#include "solver/search/retype.h"

#define SPARE_BAYS 3
#define MOST_ROUTES (MOST_BAYS - SPARE_BAYS)
#define FEWEST_ROUTES 24
#define ITEMS_WANTED 6000
#define MOST_ITEMS 30000
#define MOST_LANES 800

/* The best layout is kept from this last share of the time, so that a hot search can roam. */
#define RECORDED_SHARE 0.1

/* Setting a district up takes about this long for each of its items, and each of the plan's. */
#define SECONDS_PER_ITEM 2e-6
#define SECONDS_PER_OTHER_ITEM 1e-8

/* With no locks, the demands are the items in reverse. */
static inline int32_t
mirrored(const Lanes *lanes, int32_t number)
{
	return lanes->demand_count - 1 - number;
}

static bool
lane_holds_route(const Lanes *lanes, int32_t lane, const Solution *plan, int32_t route)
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
load_route(Retyper *retyper, const Solution *plan, int32_t route)
{
	Loading *loading = retyper->loading;
	const Lanes *lanes = loading->lanes;
	int32_t bay = retyper->bay_count++;
	Type type = {.lane = random_below(lanes->problem->run, lanes->lane_count),
				 .vehicle = plan->routes[route].vehicle};

	for (int32_t left = lanes->lane_count;
		 left > 0 && !lane_holds_route(lanes, type.lane, plan, route); left--)
		type.lane = (type.lane + 1) % lanes->lane_count;
	FOR_EACH_ITEM (item, plan, route)
		loading_put(loading, mirrored(lanes, item), bay);
	type.level = loading_level(loading, bay);
	loading_retype(loading, bay, type);
}

/*
 * Sizes are rounded here, so the solution's own rules have the last word.  Each route keeps its
 * vehicle, since a cheaper one may be another route's.
 */
static bool
write_routes(const Lanes *lanes, const uint8_t *holder, const Type *types, Solution *plan)
{
	const Problem *problem = plan->problem;
	int32_t routes[MOST_BAYS];

	solution_reset(plan);
	memset(routes, NONE, sizeof(routes));
	for (int32_t d = 0; d < lanes->demand_count; d++)
	{
		if (routes[holder[d]] == NONE)
			routes[holder[d]] = solution_open_route(plan);
		solution_move(plan, mirrored(lanes, d), routes[holder[d]]);
	}
	for (int32_t bay = 0; bay < MOST_BAYS; bay++)
	{
		Cargo cargo;
		Quote quote;

		if (routes[bay] == NONE)
			continue;
		cargo = solution_measure(plan, routes[bay],
								 solution_narrowest_arc(plan, routes[bay], NONE, NONE, NONE));
		quote = quote_on(problem, types[bay].vehicle, &cargo);
		if (isinf(quote.freight) || !cargo_is_valid(problem, &cargo))
			return false;
		solution_settle(plan, routes[bay], &cargo, quote);
	}
	return true;
}

/* Leaves the best layout of the last part of the time.  Returns false if the plan is spoilt. */
static bool
reshape_district(Solution *plan, const Cooling *cooling, double scale, double until)
{
	Run *run = plan->problem->run;
	Lanes *lanes = lanes_for_plan(plan, MOST_LANES);
	Retyper retyper = {.loading = loading_create(lanes),
					   .jam.stuck = ALLOCATE(run, uint64_t, lanes->words)};
	uint8_t *best_holder = ALLOCATE(run, uint8_t, lanes->demand_count);
	double recording = share_of_rest(run, until, 1 - RECORDED_SHARE);
	double best = INFINITY;
	Type best_types[MOST_BAYS];
	bool valid;

	for (int32_t route = 0; route < plan->route_limit; route++)
		load_route(&retyper, plan, route);
	loading_keep(retyper.loading);
	retyper.bay_count += SPARE_BAYS;
	retyper.freight = loading_freight(retyper.loading, retyper.bay_count);
	do
	{
		double temperature = cooling_temperature(cooling, run, scale);

		for (int32_t steps = 0; steps < 20; steps++)
		{
			retype_step(&retyper,
						retyper.freight * (1 + 1e-14) - temperature * log(random_fraction(run)));
			if (run->now < recording || retyper.freight >= best)
				continue;
			best = retyper.freight;
			memcpy(best_holder, retyper.loading->holder, lanes->demand_count);
			for (int32_t bay = 0; bay < MOST_BAYS; bay++)
				best_types[bay] = retyper.loading->bays[bay].type;
		}
	} while (run->now < until || isinf(best));
	valid = write_routes(lanes, best_holder, best_types, plan);
	RELEASE(run, best_holder, retyper.jam.stuck);
	loading_free(retyper.loading);
	lanes_free(lanes);
	return valid;
}

void
reshape(Solution *plan, const Cooling *cooling)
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
		Part *part;

		do
			items += plan->routes[routes[end++]].count;
		while (end < count && !starts[end]);
		if (end - first < 2 || items > MOST_ITEMS)
			continue;
		seconds = (cooling->until - run->now) * (end - first) / (count - first);
		seconds = MAX(
			seconds, 4 * (SECONDS_PER_ITEM * items + SECONDS_PER_OTHER_ITEM * problem->item_count));
		part = part_open(plan, routes + first, end - first, problem->stops_matter);
		if (part == NULL)
			continue;
		if (reshape_district(part->plan, cooling,
							 temperature_scale(plan, routes + first, end - first),
							 MIN(run->now + seconds, cooling->until)))
			part_write_back(part);
		part_close(part);
	}
	RELEASE(run, all, starts);
}
