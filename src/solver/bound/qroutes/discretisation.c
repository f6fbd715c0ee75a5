/*
 * discretisation.c
 *	  A small problem with `driving`, as the pricing of walks sees it.
 */
#include "solver/bound/qroutes/discretisation.h"

#include "solver/bound/master/proof.h"

#define TICKS_OF_TIME 250
#define TICKS_OF_LOAD 256

/* Ticks are made up to this much shorter, to lose no item. */
#define MOST_REFINEMENT 3

Road
least_road(const Driving *driving, int32_t from, int32_t to)
{
	Driving flat = *driving;

	flat.curvature = 0;
	return road_between(&flat, from, to);
}

/* A tour that starts after the last window has opened could as well start then. */
static double
find_horizon(const Problem *problem)
{
	const Driving *driving = problem->driving;
	double last_start = driving->opens;
	double last_end = driving->opens;
	double shift = 0;

	for (int32_t i = 0; i < problem->item_count; i++)
	{
		last_start = MAX(last_start, problem->timings[i].window_start);
		last_end = MAX(last_end, problem->timings[i].window_end);
	}
	for (int32_t v = 0; v < problem->vehicle_count; v++)
		if (problem->vehicles[v].available > 0)
			shift = MAX(shift, driving->drivers[v].max_duration);
	return fmin(fmin(last_end, driving->closes), last_start + shift);
}

/* The least that any step from an item, or to it, takes. */
static void
list_steps(const Roadmap *roadmap, const Problem *problem, double *steps)
{
	Driver quickest = {.stop_time = INFINITY};

	for (int32_t v = 0; v < problem->vehicle_count; v++)
	{
		quickest.speed = MAX(quickest.speed, problem->driving->drivers[v].speed);
		quickest.stop_time = MIN(quickest.stop_time, problem->driving->drivers[v].stop_time);
	}
	for (int32_t i = 0; i < problem->item_count; i++)
	{
		int32_t stop = problem->items[i].stop;
		double way = INFINITY;

		steps[i] = (double) problem->items[i].quantity;
		if (!roadmap->by_time || problem->timings == NULL)
			continue;
		steps[i] = stay_for(problem, &quickest, i);
		for (int32_t j = 0; j < problem->item_count && steps[i] < roadmap->tick * 1.001; j++)
		{
			if (problem->items[j].stop != stop)
				way = fmin(way, road_time(&quickest, least_road(problem->driving, stop,
																problem->items[j].stop)));
			spend(problem->run, 30);
		}
		steps[i] = (steps[i] + (isinf(way) ? 0 : way)) * (1 - 1e-9);
	}
}

static void
keep_items(Roadmap *roadmap, const Problem *problem, const double *steps)
{
	Problem *kept = &roadmap->problem;

	*kept = *problem;
	kept->items = ALLOCATE(problem->run, Item, problem->item_count);
	kept->timings =
		problem->timings != NULL ? ALLOCATE(problem->run, Timing, problem->item_count) : NULL;
	kept->item_count = kept->lock_count = 0;
	kept->sibling = kept->mate = NULL;
	kept->locks = NULL;
	roadmap->item_of = ALLOCATE(problem->run, int32_t, problem->item_count);
	for (int32_t i = 0; i < problem->item_count; i++)
	{
		roadmap->item_of[i] = steps[i] < roadmap->tick ? NONE : kept->item_count;
		if (roadmap->item_of[i] == NONE)
			continue;
		if (kept->timings != NULL)
			kept->timings[kept->item_count] = problem->timings[i];
		kept->items[kept->item_count] = problem->items[i];
		kept->items[kept->item_count++].lock = NONE;
	}
}

bool
roadmap_open(Roadmap *roadmap, const Problem *problem)
{
	double extent = fmin((double) problem->most_capacity, (double) problem->total_quantity);
	double *steps;
	double least = INFINITY;

	if (problem->driving == NULL || problem->item_count > MOST_MAPPED_ITEMS)
		return false;
	*roadmap = (Roadmap){.horizon = problem->timings != NULL ? find_horizon(problem) : INFINITY};
	roadmap->by_time = !isinf(roadmap->horizon);
	if (roadmap->by_time)
		extent = roadmap->horizon - problem->driving->opens + 1;
	roadmap->tick = roadmap->by_time
						? extent / TICKS_OF_TIME
						: fmax(extent / TICKS_OF_LOAD, (double) common_size(problem, false));
	steps = ALLOCATE(problem->run, double, problem->item_count);
	list_steps(roadmap, problem, steps);
	for (int32_t i = 0; i < problem->item_count; i++)
		if (steps[i] * MOST_REFINEMENT >= roadmap->tick)
			least = MIN(least, steps[i]);
	roadmap->tick = MIN(roadmap->tick, least);
	roadmap->tick_count = (int32_t) (extent / roadmap->tick) + 2;
	keep_items(roadmap, problem, steps);
	run_release(problem->run, steps);

	/* By given roads, a tour may be the longer for leaving out a stop. */
	if (roadmap->problem.item_count == problem->item_count ||
		(roadmap->problem.item_count > 0 && problem->driving->site_count == 0))
		return true;
	roadmap_close(roadmap);
	return false;
}

void
roadmap_close(Roadmap *roadmap)
{
	RELEASE(roadmap->problem.run, roadmap->problem.items, roadmap->problem.timings,
			roadmap->item_of);
}
