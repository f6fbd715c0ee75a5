/*
 * discretisation.c
 *	  A problem with `driving`, in which a route uses up one resource in whole ticks.
 */
#include "solver/bound/qroutes/discretisation.h"

#include "solver/bound/qroutes/tuning.h"

/* So that any count of them fits 32 bits, with room to spare. */
#define MOST_TICKS 1e5

Road
least_road(const Driving *driving, int32_t from, int32_t to)
{
	Driving flat;

	if (driving->site_count == 0)
		return (Road){straight_length(location_of(driving, from), location_of(driving, to), 0), -1};
	flat = *driving;
	flat.curvature = 0;
	return road_between(&flat, from, to);
}

Driver
quickest_driver(const Problem *problem)
{
	Driver quickest = {.stop_time = INFINITY};

	for (int32_t v = 0; v < problem->vehicle_count; v++)
	{
		quickest.speed = MAX(quickest.speed, problem->driving->drivers[v].speed);
		quickest.stop_time = MIN(quickest.stop_time, problem->driving->drivers[v].stop_time);
	}
	return quickest;
}

/* One window that spans its own, and opens no sooner than it can be there once it is ready. */
static Timing
relaxed_timing(const Problem *problem, const Driver *quickest, int32_t item)
{
	const Driving *driving = problem->driving;
	Timing timing = problem->timings[item];
	double arrival = fmax(timing.ready_at, driving->opens);

	if (driving->site_count == 0)
		arrival += road_time(quickest, least_road(driving, DEPOT, problem->items[item].stop));
	timing.ready_at = fmin(fmax(timing.window_start, arrival), timing.window_end);
	return timing;
}

/* A route that leaves after the last window has opened could as well leave then. */
static void
find_horizon(Discretisation *discrete, const Proof *proof)
{
	const Problem *problem = proof->problem;
	const Driving *driving = problem->driving;
	Driver quickest = quickest_driver(problem);
	double last_end = driving->opens;
	double longest = 0;

	for (int32_t i = 0; i < problem->item_count; i++)
	{
		Timing timing = relaxed_timing(problem, &quickest, i);

		discrete->last_start = MAX(discrete->last_start, timing.ready_at);
		last_end = MAX(last_end, timing.window_end);
		spend(problem->run, 20);
	}
	for (int32_t v = 0; v < problem->vehicle_count; v++)
		if (problem->vehicles[v].available > 0)
			longest = MAX(longest, proof->duties[v].longest);
	discrete->horizon = fmin(fmin(last_end, driving->closes), discrete->last_start + longest);
}

/* The least time from the end of a visit at another stop to the end of this item's; or `enough`. */
static double
least_step_time(const Problem *problem, const Driver *quickest, int32_t item, double enough)
{
	const Driving *driving = problem->driving;
	int32_t stop = problem->items[item].stop;
	const Location *location = &driving->locations[stop];
	double service = location->service + problem->timings[item].service;
	double least = enough;

	if (service + (location->place == 0 ? quickest->stop_time : 0) >= enough)
		return enough;
	for (int32_t i = 0; i < problem->item_count; i++)
	{
		int32_t from = problem->items[i].stop;
		bool parked = location->place != 0 && driving->locations[from].place == location->place;

		if (from != stop)
			least = fmin(least, road_time(quickest, least_road(driving, from, stop)) + service +
									(parked ? 0 : quickest->stop_time));
	}
	spend(problem->run, (driving->site_count > 0 ? 40 : 8) * (int64_t) problem->item_count);
	return least;
}

/* Sets the tick, and how much each item takes at least. */
static void
choose_time_tick(Discretisation *discrete, const Plan *plan, double resolution, double *steps)
{
	const Problem *problem = plan->problem;
	Driver quickest = quickest_driver(problem);
	int32_t riders = problem->item_count - plan->routes[NONE].count;
	double day = fmax(discrete->horizon - problem->driving->opens, 1);
	double wanted = fmax(plan_seconds(plan).busy / MAX(riders, 1) / resolution,
						 MOST_REFINEMENT * day / MOST_TICKS);

	discrete->tick = wanted;
	for (int32_t i = 0; i < problem->item_count; i++)
	{
		/* The graph's times are floats. */
		steps[i] = least_step_time(problem, &quickest, i, wanted * 1.001) * (1 - 1e-5);
		if (steps[i] * MOST_REFINEMENT >= wanted)
			discrete->tick = MIN(discrete->tick, steps[i]);
	}
}

static void
choose_load_tick(Discretisation *discrete, const Problem *problem, double resolution, double *steps)
{
	double unit = (double) common_size(problem, false);
	double total = (double) problem->total_quantity;
	double wanted = fmax(total / problem->item_count / resolution,
						 fmin((double) problem->most_capacity, total) / MOST_TICKS);

	discrete->tick = unit * fmax(round(wanted / unit), 1);
	for (int32_t i = 0; i < problem->item_count; i++)
		steps[i] = (double) problem->items[i].quantity;
}

static void
keep_items(Discretisation *discrete, const Problem *problem, const double *steps)
{
	Problem *kept = &discrete->problem;
	Driver quickest = quickest_driver(problem);

	*kept = *problem;
	kept->items = ALLOCATE(problem->run, Item, problem->item_count);
	kept->timings =
		problem->timings != NULL ? ALLOCATE(problem->run, Timing, problem->item_count) : NULL;
	kept->item_count = kept->lock_count = 0;
	kept->sibling = kept->mate = NULL;
	kept->locks = NULL;
	discrete->item_of = ALLOCATE(problem->run, int32_t, problem->item_count);
	for (int32_t i = 0; i < problem->item_count; i++)
	{
		discrete->item_of[i] = steps[i] < discrete->tick ? NONE : kept->item_count;
		if (discrete->item_of[i] == NONE)
			continue;
		if (kept->timings != NULL)
			kept->timings[kept->item_count] = relaxed_timing(problem, &quickest, i);
		kept->items[kept->item_count] = problem->items[i];
		kept->items[kept->item_count++].lock = NONE;
	}
}

bool
discretisation_open(Discretisation *discrete, const Proof *proof, const Plan *plan, bool by_time,
					double resolution)
{
	const Problem *problem = plan->problem;
	double *steps;

	*discrete = (Discretisation){.last_start = problem->driving->opens, .horizon = INFINITY};
	if (problem->timings != NULL)
		find_horizon(discrete, proof);
	discrete->by_time = by_time && !isinf(discrete->horizon);
	steps = ALLOCATE(problem->run, double, problem->item_count);
	if (discrete->by_time && problem->timings != NULL)
		choose_time_tick(discrete, plan, resolution, steps);
	else
		choose_load_tick(discrete, problem, resolution, steps);
	keep_items(discrete, problem, steps);
	run_release(problem->run, steps);

	/* By given roads, a route may be the longer for leaving out a stop. */
	if (discrete->problem.item_count == problem->item_count ||
		(discrete->problem.item_count > 0 && problem->driving->site_count == 0))
		return true;
	discretisation_close(discrete);
	return false;
}

void
discretisation_close(Discretisation *discrete)
{
	RELEASE(discrete->problem.run, discrete->problem.items, discrete->problem.timings,
			discrete->item_of);
}

/* How full the plan's vehicles of these types are. */
static double
mean_fill(const Plan *plan, uint64_t vehicles)
{
	double quantity = 0;
	double capacity = 0;

	for (int32_t r = 0; r < plan->route_limit; r++)
		if (plan->routes[r].count > 0 && (vehicles & BIT(plan->routes[r].vehicle)))
		{
			quantity += (double) plan->routes[r].cargo.quantity;
			capacity += (double) plan->problem->vehicles[plan->routes[r].vehicle].capacity;
		}
	return quantity / fmax(capacity, 1);
}

/* From the opening to the last moment that any window names; 0 if none does. */
static double
length_of_day(const Problem *problem)
{
	double day = 0;

	for (int32_t i = 0; i < problem->item_count; i++)
		if (!isinf(problem->timings[i].window_end))
			day = fmax(day, problem->timings[i].window_end - problem->driving->opens);
	return day;
}

/* The part of the day for which a mean window is open. */
static double
window_share(const Problem *problem, double day)
{
	double open = 0;

	for (const Timing *timing = problem->timings; timing < problem->timings + problem->item_count;
		 timing++)
		open += fmin(timing->window_end - fmax(timing->window_start, problem->driving->opens), day);
	return day > 0 ? open / (day * problem->item_count) : 1;
}

Tightest
tightest_resource(const Plan *plan, uint64_t vehicles)
{
	double fill = mean_fill(plan, vehicles);
	double day;
	double share;

	if (plan->problem->timings == NULL || fill >= FULL_ROUTES)
		return TIGHT_LOAD;
	day = length_of_day(plan->problem);
	share = window_share(plan->problem, day);
	if (share >= WIDE_WINDOWS &&
		(fill >= LADEN_ROUTES || plan_seconds(plan).busy < BRIEF_ROUTES * day * plan->route_count))
		return TIGHT_LOAD;
	return share > NARROW_WINDOWS && fill > HALF_FULL_ROUTES ? TIGHT_BOTH : TIGHT_TIME;
}
