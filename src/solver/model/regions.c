/*
 * regions.c
 *	  Cuts a plan into a few parts, and works on them side by side.
 *
 * Regions are runs of routes that hold equally many items: round the compass where the angle limit
 * keeps routes apart, and else outwards.
 */
#include "solver/model/regions.h"

#include <string.h>

#include "solver/model/districts.h"
#include "solver/model/subproblem.h"

/* Their number cannot follow that of the processes.  Six keep two, three or six of those busy. */
#define MOST_REGIONS 6
#define ROUTES_FOR_MOST 400

/* A plan is cut by angle if its routes head more than this many limits apart, give or take one. */
#define WIDTH_TO_CUT 3

typedef struct Atlas
{
	Plan *plan;
	bool by_angle;
	double origin;
	int32_t count;
	int32_t *routes;
	int32_t ends[MOST_REGIONS];     /* of each region's routes */
	double last_keys[MOST_REGIONS]; /* of each region */
} Atlas;

/* From 0 to 1, going round from the origin. */
static double
key_of(const Atlas *atlas, int32_t azimuth, double distance)
{
	const Problem *problem = atlas->plan->problem;
	double key = atlas->by_angle ? (double) MAX(azimuth, 0) / FULL_CIRCLE
								 : distance / (problem->items[0].distance + 1);

	return key - atlas->origin + (key < atlas->origin);
}

static void
draw_regions(Atlas *atlas)
{
	const Plan *plan = atlas->plan;
	Run *run = plan->problem->run;
	int32_t count = plan->route_count;
	SortEntry *entries = ALLOCATE(run, SortEntry, count);
	int64_t riders = plan->problem->item_count - plan->routes[NONE].count;
	int64_t passed = 0;
	Arc headings = EMPTY_ARC;

	for (int32_t r = 0; r < count; r++)
		headings = arc_with(headings, arc_middle(plan->routes[atlas->routes[r]].cargo.arc));
	atlas->by_angle =
		headings.width > (WIDTH_TO_CUT - 1 + 2 * random_fraction(run)) * plan->problem->max_angle;
	atlas->origin = random_fraction(run);
	for (int32_t r = 0; r < count; r++)
	{
		const Cargo *cargo = &plan->routes[atlas->routes[r]].cargo;

		entries[r] =
			(SortEntry){key_of(atlas, arc_middle(cargo->arc), cargo->distance), atlas->routes[r]};
	}
	sort_entries(run, entries, count);
	for (int32_t r = 0, region = 0; r < count; r++)
	{
		atlas->routes[r] = entries[r].index;
		passed += plan->routes[entries[r].index].count;
		if (passed * atlas->count < riders * (region + 1))
			continue;
		atlas->ends[region] = r + 1;
		atlas->last_keys[region++] = r + 1 < count ? entries[r].key : 1;
		if (r + 1 == count)
			atlas->count = region;
	}
	run_release(run, entries);
}

/* A bundle's items on no route must go to one region, so one of them speaks for all. */
static double
key_of_waiting(const Atlas *atlas, int32_t item)
{
	const Problem *problem = atlas->plan->problem;
	int32_t leader = item;

	for (int32_t mate = next_mate(problem, item); mate != item; mate = next_mate(problem, mate))
		leader = MIN(leader, mate);
	return key_of(atlas, problem->items[leader].azimuth, problem->items[leader].distance);
}

static Subproblem *
open_region(const Atlas *atlas, int32_t region, int32_t *waiting)
{
	Plan *plan = atlas->plan;
	int32_t first = region == 0 ? 0 : atlas->ends[region - 1];
	int32_t fleet_left[MAX_VEHICLES];
	int32_t count = 0;
	Subproblem *subproblem;

	FOR_EACH_ITEM (i, plan, NONE)
	{
		double key = key_of_waiting(atlas, i);

		if (key <= atlas->last_keys[region] && (region == 0 || key > atlas->last_keys[region - 1]))
			waiting[count++] = i;
		spend(plan->problem->run, 15);
	}
	memcpy(fleet_left, plan->fleet_left, sizeof(fleet_left));
	for (int32_t v = 0; v < plan->problem->vehicle_count; v++)
		plan->fleet_left[v] = (int32_t) (((int64_t) fleet_left[v] + region) / atlas->count);
	subproblem =
		subproblem_open(plan, atlas->routes + first, atlas->ends[region] - first, waiting, count);
	memcpy(plan->fleet_left, fleet_left, sizeof(fleet_left));
	return subproblem;
}

void
run_in_regions(Plan *plan, Errand errand, double until)
{
	Run *run = plan->problem->run;
	double started = run->now;
	Atlas atlas = {.plan = plan,
				   .count = plan->route_count >= ROUTES_FOR_MOST ? MOST_REGIONS : 2,
				   .routes = list_routes(plan)};
	int32_t *waiting = ALLOCATE(run, int32_t, plan->routes[NONE].count);
	char *terms = run_allocate(run, MOST_REGIONS, errand.terms_size);
	Subproblem *regions[MOST_REGIONS];
	Errand errands[MOST_REGIONS];

	draw_regions(&atlas);
	for (int32_t r = 0; r < atlas.count; r++)
	{
		regions[r] = open_region(&atlas, r, waiting);
		errands[r] =
			(Errand){errand.task, regions[r]->plan,
					 memcpy(terms + r * errand.terms_size, errand.terms, errand.terms_size),
					 errand.terms_size, 1.0 / atlas.count};
	}

	/* Writing back takes about as long as cutting did. */
	run_errands(run, errands, atlas.count, until - (run->now - started));
	for (int32_t r = 0; r < atlas.count; r++)
	{
		subproblem_write_back(regions[r]);
		subproblem_close(regions[r]);
	}
	RELEASE(run, atlas.routes, waiting, terms);
}
