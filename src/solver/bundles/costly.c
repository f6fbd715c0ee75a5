/*
 * costly.c
 *	  Finds a customer whose orders cost more together than they would apart.
 *
 * The bundle's route moves to some type and keeps those of the orders that fit, and the rest go by
 * first fit on spare vehicles of one type.
 */
#include "solver/bundles/costly.h"

#include "solver/bundles/transcribe.h"
#include "solver/model/itinerary.h"

#define MOST_CANDIDATES 16
#define MOST_PARTS 63

/* The work that all trials may take. */
#define MOST_WORK 2000000

/* On the problem with the bundles divided. */
typedef struct DivisionTrial
{
	Plan *plan;
	int32_t *tour; /* room for one route's items */
	int32_t route;
	int32_t part_count;
	int32_t parts[MOST_PARTS]; /* the bundle's items on that route */
} DivisionTrial;

static uint64_t
part_bit(const DivisionTrial *trial, int32_t item)
{
	for (int32_t p = 0; p < trial->part_count; p++)
		if (trial->parts[p] == item)
			return BIT(p);
	return 0;
}

/* Of these parts, with the rest of the route if `on_route`, and else alone. */
static double
freight_with(const DivisionTrial *trial, uint64_t parts, bool on_route, int32_t vehicle)
{
	Itinerary itinerary;
	int32_t count = 0;

	FOR_EACH_ITEM (i, trial->plan, trial->route)
	{
		uint64_t bit = part_bit(trial, i);

		if (bit == 0 ? on_route : (bit & parts) != 0)
			trial->tour[count++] = i;
		spend(trial->plan->problem->run, 3 + trial->part_count);
	}
	itinerary_measure(&itinerary, trial->plan, trial->tour, count);
	return itinerary_freight(&itinerary, vehicle);
}

/* Loads one vehicle with as many of the parts as fit, takes those out, and returns its freight. */
static double
load_parts(const DivisionTrial *trial, uint64_t *parts, bool on_route, int32_t vehicle)
{
	uint64_t loaded = 0;

	FOR_EACH_BIT (p, *parts)
		if (freight_with(trial, loaded | BIT(p), on_route, vehicle) < INFINITY)
			loaded |= BIT(p);
	*parts &= ~loaded;
	return loaded == 0 && !on_route ? INFINITY : freight_with(trial, loaded, on_route, vehicle);
}

static double
saving_by_dividing(const DivisionTrial *trial, int64_t last_work)
{
	const Plan *plan = trial->plan;
	const Problem *problem = plan->problem;
	const Route *route = &plan->routes[trial->route];
	double least = route->freight;

	for (int32_t own = 0; own < problem->vehicle_count; own++)
	{
		uint64_t rest = BIT(trial->part_count) - 1;
		double kept = plan->fleet_left[own] > 0 || own == route->vehicle
						  ? load_parts(trial, &rest, true, own)
						  : INFINITY;

		for (int32_t v = 0;
			 v < problem->vehicle_count && rest != 0 && problem->run->work < last_work; v++)
		{
			int64_t spare = (int64_t) plan->fleet_left[v] + (v == route->vehicle) - (v == own);
			uint64_t parts = rest;
			double freight = kept;

			for (; parts != 0 && spare > 0 && freight < least; spare--)
				freight += load_parts(trial, &parts, false, v);
			if (parts == 0 && freight_below(freight, least))
				least = freight;
		}
	}
	return route->freight - least;
}

/* Whether the item is too large for some type in service that takes each of its orders. */
static bool
is_candidate(const Plan *plan, const Bundling *bundling, int32_t item)
{
	uint64_t types = plan->problem->items[item].barred & bundling->screening.in_service;

	if (plan->route_of[item] == NONE || plan->problem->items[item].lock != NONE ||
		plan->routes[plan->route_of[item]].duty_place.trip > 0)
		return false;
	FOR_EACH_ORDER (o, bundling, item)
		types &= ~bundling->screening.barred[o];
	return types != 0;
}

/* Those on the dearest routes for their number of items come first. */
static int32_t
list_candidates(const Plan *plan, const Bundling *bundling, SortEntry *candidates)
{
	int32_t count = 0;

	for (int32_t i = 0; i < plan->problem->item_count; i++)
	{
		if (is_candidate(plan, bundling, i))
		{
			const Route *route = &plan->routes[plan->route_of[i]];

			candidates[count++] = (SortEntry){-route->freight / route->count, i};
		}
		spend(plan->problem->run, 10);
	}
	sort_entries(plan->problem->run, candidates, count);
	return MIN(count, MOST_CANDIDATES);
}

static int32_t
try_candidates(const Plan *plan, const Bundling *bundling, const SortEntry *candidates,
			   int32_t count)
{
	Run *run = plan->problem->run;
	Bundling divided = divide_all_bundles(bundling);
	DivisionTrial trial = {.plan = transcribe_plan(plan, bundling, &divided),
						   .tour = ALLOCATE(run, int32_t, divided.problem->item_count)};
	int64_t last_work = run->work + MOST_WORK;
	int32_t costliest = NONE;
	double most = 0;

	for (int32_t s = 0; s < count && run->work < last_work; s++)
	{
		double saving;

		trial.part_count = 0;
		FOR_EACH_ORDER (o, bundling, candidates[s].index)
			if (trial.part_count < MOST_PARTS)
				trial.parts[trial.part_count++] = divided.item_of[o];
		trial.route = trial.plan->route_of[trial.parts[0]];
		saving = saving_by_dividing(&trial, last_work);
		if (saving > most)
		{
			most = saving;
			costliest = bundling->first_order[candidates[s].index];
		}
	}
	run_release(run, trial.tour);
	plan_free(trial.plan);
	bundling_free(&divided);
	return costliest;
}

int32_t
find_costly_bundle(const Plan *plan, const Bundling *bundling)
{
	Run *run = plan->problem->run;
	SortEntry *candidates = ALLOCATE(run, SortEntry, plan->problem->item_count);
	int32_t count = list_candidates(plan, bundling, candidates);
	int32_t order = count > 0 ? try_candidates(plan, bundling, candidates, count) : NONE;

	run_release(run, candidates);
	return order;
}
