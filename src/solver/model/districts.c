/*
 * districts.c
 *	  Routes that are near enough to each other to trade items.
 */
#include "solver/model/districts.h"

#include <stdlib.h>

#include "solver/base/vectors.h"

#define BLOCK 8

/* The most weight, beside a difference in reach, of a turn by the angle limit and of noise. */
#define ANGLE_WEIGHT 0.3
#define NOISE_WEIGHT 0.5

/* A district is cut by angle while it is wider than a random number of limits in this range. */
#define LEAST_WIDTH 1.5
#define MOST_WIDTH 3.5

int32_t *
list_routes(const Plan *plan)
{
	int32_t *routes = ALLOCATE(plan->problem->run, int32_t, plan->route_count);
	int32_t count = 0;

	for (int32_t route = 0; route < plan->route_limit; route++)
		if (plan->routes[route].count > 0)
			routes[count++] = route;
	spend(plan->problem->run, INT64_C(4) * plan->route_limit);
	return routes;
}

/*
 * Low for two routes that overlap in angle, reach and categories.  `heading` is the first one's, or
 * NO_AZIMUTH where angles do not count.  Nothing here is predictable, so it avoids branches.
 */
static inline double
remoteness(const Problem *problem, const Cargo *a, int32_t heading, const Cargo *b,
		   double angle_weight)
{
	double reach = fabs(a->distance - b->distance) / (a->distance + b->distance + 1e-300);
	int32_t apart = abs(abs(b->arc.start + b->arc.width / 2 - heading) - FULL_CIRCLE);
	int32_t nearer = MIN(apart, FULL_CIRCLE - apart) * ((heading | b->arc.start) >= 0);
	double turn = nearer / (problem->max_angle + 1.0);
	double beyond = (turn - 1 + fabs(turn - 1)) / 2;

	return reach + angle_weight * turn + ANGLE_WEIGHT * beyond +
		   (((a->allowed & b->categories) | (b->allowed & a->categories)) == 0);
}

/* The least key that is no lower than `floor`.  Lower ones wrap round to above it. */
VECTORISED static uint32_t
least_from(const uint32_t *keys, int32_t count, uint32_t floor)
{
	uint32_t lanes[BLOCK];
	uint32_t least = UINT32_MAX;

	for (int32_t i = 0; i < BLOCK; i++)
		lanes[i] = UINT32_MAX;
	for (const uint32_t *block = keys; block < keys + count; block += BLOCK)
		for (int32_t i = 0; i < BLOCK; i++)
			lanes[i] = MIN(lanes[i], block[i] - floor);
	for (int32_t i = 0; i < BLOCK; i++)
		least = MIN(least, lanes[i]);
	return least + floor;
}

int32_t
draw_related_routes(const Plan *plan, const Cargo *seed, const int32_t *routes, int32_t count,
					int32_t wanted, int32_t *related)
{
	const Problem *problem = plan->problem;
	Run *run = problem->run;
	double angle_weight = ANGLE_WEIGHT * random_fraction(run);
	double noise = NOISE_WEIGHT / 256 * random_fraction(run);
	int32_t heading = problem->max_angle < FULL_CIRCLE ? arc_middle(seed->arc) : NO_AZIMUTH;
	uint32_t keys[DISTRICT_ROOM + BLOCK]; /* with the place among the routes in the low bits */
	uint32_t floor = 0;
	uint64_t bits = 0;

	for (int32_t r = 0; r < count; r++, bits >>= 8)
	{
		const Cargo *cargo = &plan->routes[routes[r]].cargo;
		double key;

		bits = r % 8 == 0 ? random_bits(run) : bits;
		key = remoteness(problem, seed, heading, cargo, angle_weight) +
			  noise * (int32_t) (bits & 255);
		keys[r] = (uint32_t) ((1 + MIN(key, 1000) * 4096) * (cargo != seed)) * DISTRICT_ROOM + r;
	}
	for (int32_t r = count; r < count + BLOCK; r++)
		keys[r] = UINT32_MAX;
	wanted = MIN(wanted, count);
	for (int32_t r = 0; r < wanted; r++)
	{
		floor = least_from(keys, count, floor);
		related[r] = routes[floor++ % DISTRICT_ROOM];
	}
	spend(run, INT64_C(7) * count + INT64_C(10) * wanted + 30);
	return wanted;
}

static void
divide(const Plan *plan, SortEntry *routes, int32_t count, int32_t size, int32_t origin,
	   bool *starts)
{
	const Problem *problem = plan->problem;
	Run *run = problem->run;
	int32_t low = FULL_CIRCLE;
	int32_t high = 0;
	int32_t cut = count / 3 + random_below(run, count / 3 + 1);

	starts[0] = true;
	if (count <= size)
		return;
	for (int32_t r = 0; r < count; r++)
	{
		int32_t turn =
			clockwise(origin, MAX(arc_middle(plan->routes[routes[r].index].cargo.arc), 0));

		routes[r].key = turn;
		low = MIN(low, turn);
		high = MAX(high, turn);
		spend(run, 20);
	}
	if (high - low <=
		(LEAST_WIDTH + (MOST_WIDTH - LEAST_WIDTH) * random_fraction(run)) * problem->max_angle)
		for (int32_t r = 0; r < count; r++)
		{
			routes[r].key =
				plan->routes[routes[r].index].cargo.distance * (1 + 0.02 * random_fraction(run));
			spend(run, 10);
		}
	sort_entries(run, routes, count);
	divide(plan, routes, cut, size, origin, starts);
	divide(plan, routes + cut, count - cut, size, origin, starts + cut);
}

void
draw_districts(const Plan *plan, int32_t *routes, int32_t count, int32_t size, bool *starts)
{
	Run *run = plan->problem->run;
	SortEntry *entries = ALLOCATE(run, SortEntry, count);

	for (int32_t r = 0; r < count; r++)
	{
		entries[r].index = routes[r];
		starts[r] = false;
	}
	divide(plan, entries, count, size, random_below(run, FULL_CIRCLE), starts);
	for (int32_t r = 0; r < count; r++)
		routes[r] = entries[r].index;
	run_release(run, entries);
}
