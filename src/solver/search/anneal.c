/*
 * anneal.c
 *	  Ruin and recreate under simulated annealing.
 *
 * The search works through one district of routes after another, so that a step costs the same
 * however large the plan is, and draws new districts for each pass.
 */
#include "solver/search/anneal.h"

#include "solver/model/districts.h"
#include "solver/model/vehicle_choice.h"
#include "solver/search/recreate.h"
#include "solver/search/ruin.h"

#define DISTRICT_SIZE 48
#define STEPS_PER_ROUTE 6
#define FEWEST_COUNTED 8

#define RECORD_WORK_PER_ITEM INT64_C(10)

typedef struct Annealing
{
	Plan *current;
	Plan *best;
	const Cooling *cooling;
	Absence *absence;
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
		if (candidate->slots[s].count > 0)
			annealing->district[kept++] = candidate->slots[s].route;
	annealing->district_size = kept;
}

/* Copying the plan takes long, so it is done only on the way down from a peak, and not too often.
 */
static void
record(Annealing *annealing)
{
	const Plan *current = annealing->current;
	Run *run = current->problem->run;

	if (run->work < annealing->next_record || (annealing->candidate->freight <= current->freight &&
											   annealing->absence->policy == NEVER_LEAVE))
		return;
	spend(run, 5 + current->problem->priority_count / 4);
	if (plan_keep_better(annealing->best, current))
		annealing->next_record = run->work + RECORD_WORK_PER_ITEM * current->problem->item_count;
}

static void
step(Annealing *annealing, double temperature)
{
	Plan *current = annealing->current;
	Candidate *candidate = annealing->candidate;
	Run *run = current->problem->run;
	double leeway = -temperature * log(random_fraction(run));
	int32_t old_slots;

	ruin(candidate, annealing->district, annealing->district_size);
	old_slots = candidate->slot_count;
	spend(run, 400);
	if (recreate(candidate, annealing->absence, current->freight * (1 + 1e-14) + leeway))
	{
		record(annealing);
		candidate_adopt(candidate);
		update_district(annealing, old_slots);
	}
	else
		candidate_discard(candidate);
	if (annealing->absence->policy == LEAVE_IF_STUCK)
		absence_learn(annealing->absence, candidate);
}

static void
search_district(Annealing *annealing)
{
	const Plan *current = annealing->current;
	double temperature =
		cooling_temperature(annealing->cooling, current->problem->run,
							temperature_scale(annealing->cooling, current, annealing->district,
											  annealing->district_size));

	for (int32_t steps = STEPS_PER_ROUTE * MAX(annealing->district_size, FEWEST_COUNTED);
		 steps > 0 && annealing->district_size + current->routes[NONE].count > 0 &&
		 !is_finished(annealing);
		 steps--)
		step(annealing, temperature);
}

static void
search_districts(Annealing *annealing)
{
	const Plan *current = annealing->current;
	Run *run = current->problem->run;
	int32_t count = current->route_count;
	int32_t *routes = list_routes(current);
	bool *starts = ALLOCATE(run, bool, count);
	int32_t r = 0;

	draw_districts(current, routes, count, DISTRICT_SIZE, starts);
	do
	{
		for (annealing->district_size = 0;
			 r < count && (annealing->district_size == 0 || !starts[r]);)
			annealing->district[annealing->district_size++] = routes[r++];
		search_district(annealing);
	} while (r < count && !is_finished(annealing));
	RELEASE(run, routes, starts);
}

void
anneal(Plan *current, Plan *best, const Cooling *cooling, Absence *absence)
{
	Annealing annealing = {.current = current,
						   .best = best,
						   .cooling = cooling,
						   .absence = absence,
						   .candidate = candidate_create(current)};

	while (!is_finished(&annealing))
	{
		search_districts(&annealing);
		if (current->problem->fleet_limited)
			choose_vehicles(current);
	}
	plan_keep_better(best, current);
	candidate_free(annealing.candidate);
}
