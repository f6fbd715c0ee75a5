/*
 * anneal.c
 *	  Ruin and recreate under simulated annealing.
 *
 * The search works through one district of routes after another, so that a step costs the same
 * however large the plan is, and draws new districts for each pass.
 */
#include "solver/search/anneal.h"

#include "solver/model/districts.h"
#include "solver/search/recreate.h"
#include "solver/search/ruin.h"

#define DISTRICT_SIZE 48
#define DISTRICT_ROOM 128
#define STEPS_PER_ROUTE 6

/* Its steps are coarser than those of the layout search, so it runs this much hotter. */
#define EXTRA_HEAT 2.0

/* The temperature at heat 1 when the aim is to serve more, in vehicle loads. */
#define SERVING_SCALE 0.007

typedef struct Annealing
{
	Plan *current;
	Plan *best;
	const Cooling *cooling;
	Candidate *candidate;
	int64_t next_record; /* the work from which copying the plan is affordable again */
	int32_t district[DISTRICT_ROOM];
	int32_t district_size;
} Annealing;

static bool
is_finished(const Annealing *annealing)
{
	const Plan *current = annealing->current;

	return current->problem->run->now >= annealing->cooling->until ||
		   (plan_serves_all(current) && current->freight <= annealing->cooling->enough);
}

/* Drops the routes that the adopted candidate closed, and takes in those that it opened. */
static void
update_district(Annealing *annealing, int32_t old_slots)
{
	const Candidate *candidate = annealing->candidate;
	int32_t kept = 0;

	for (int32_t r = 0; r < annealing->district_size; r++)
		if (annealing->current->routes[annealing->district[r]].count > 0)
			annealing->district[kept++] = annealing->district[r];
	for (int32_t s = old_slots; s < candidate->slot_count && kept < DISTRICT_ROOM; s++)
		annealing->district[kept++] = candidate->slots[s].route;
	annealing->district_size = kept;
}

static void
step(Annealing *annealing, double temperature)
{
	Plan *current = annealing->current;
	Candidate *candidate = annealing->candidate;
	Run *run = current->problem->run;
	double leeway = -temperature * log(random_fraction(run));
	bool serving = annealing->cooling->serving;
	int32_t old_slots;

	ruin(candidate, annealing->district, annealing->district_size);
	old_slots = candidate->slot_count;
	spend(run, 150);
	if (!recreate(candidate, serving ? INFINITY : current->freight * (1 + 1e-14) + leeway,
				  serving ? leeway : 0))
	{
		candidate_discard(candidate);
		return;
	}
	if ((candidate->freight > current->freight || serving) && run->work >= annealing->next_record &&
		plan_keep_better(annealing->best, current))
		annealing->next_record = run->work + INT64_C(10) * current->problem->item_count;
	candidate_adopt(candidate);
	update_district(annealing, old_slots);
}

static void
search_district(Annealing *annealing)
{
	const Plan *current = annealing->current;
	double scale = annealing->cooling->serving
					   ? SERVING_SCALE * (double) current->problem->most_capacity
					   : temperature_scale(current, annealing->district, annealing->district_size);
	double temperature =
		EXTRA_HEAT * cooling_temperature(annealing->cooling, current->problem->run, scale);

	for (int32_t steps = STEPS_PER_ROUTE * annealing->district_size;
		 steps > 0 && annealing->district_size > 0 && !is_finished(annealing); steps--)
		step(annealing, temperature);
}

void
anneal(Plan *current, Plan *best, const Cooling *cooling)
{
	Run *run = current->problem->run;
	Annealing annealing = {.current = current,
						   .best = best,
						   .cooling = cooling,
						   .candidate = candidate_create(current)};

	while (!is_finished(&annealing) && current->route_count > 0)
	{
		int32_t count = current->route_count;
		int32_t *routes = list_routes(current);
		bool *starts = ALLOCATE(run, bool, count);

		draw_districts(current, routes, count, DISTRICT_SIZE, starts);
		for (int32_t r = 0; r < count && !is_finished(&annealing);)
		{
			annealing.district_size = 0;
			do
				annealing.district[annealing.district_size++] = routes[r++];
			while (r < count && !starts[r]);
			search_district(&annealing);
		}
		RELEASE(run, routes, starts);
	}
	plan_keep_better(best, current);
	candidate_free(annealing.candidate);
}
