/*
 * internals_moves.c
 *	  Every kind of move: the change that it predicts is the one that a recomputation finds.
 */
#include "solver/model/districts.h"
#include "solver/paper/perturb.h"
#include "solver/search/recreate.h"
#include "solver/search/layout_search.h"
#include "solver/search/ruin.h"
#include "solver/search/squeeze.h"
#include "solver/model/regions.h"
#include "solver/model/vehicle_choice.h"
#include "solver/tours/shorten.h"
#include "solver/paper/tabu.h"
#include "solver/tours/sequence.h"
#include "support/suite.h"
#include "support/workshop.h"

#define ORDERS 60
#define RULES_OF_THE_PAPER (WITH_EVERYTHING & ~WITH_LIMITED_FLEET & ~WITH_SPOT)

static int64_t changes;

static void
make_random_tabu_moves(Workshop *workshop)
{
	Plan *plan = workshop->plan;
	const Problem *problem = plan->problem;
	Run *run = problem->run;
	Tabu *tabu = tabu_create(plan);

	tabu_reload(tabu);
	for (int32_t trial = 0; trial < 300; trial++)
	{
		int32_t item = random_below(run, problem->item_count);
		int32_t other = random_below(run, problem->item_count);
		double before = plan->freight;
		Move move;

		if (plan->route_of[item] == plan->route_of[other] || problem->items[item].lock != NONE ||
			problem->items[other].lock != NONE)
			continue;
		move = tabu_price_move(tabu, item, plan->route_of[other], trial % 2 ? other : NONE);
		if (isinf(move.delta))
			continue;
		tabu_make_move(tabu, &move);
		EXPECT(about_equal(before + move.delta, plan->freight));
		expect_caches_fresh(workshop);
		changes++;
	}
	perturb(plan, route_index_create(plan), ALLOCATE(run, SortEntry, problem->item_count));
	EXPECT(plan_serves_all(plan));
	expect_caches_fresh(workshop);
}

static void
tabu_deltas_are_true(void)
{
	changes = 0;
	for_each_workshop(150, ORDERS, RULES_OF_THE_PAPER, make_random_tabu_moves);
	EXPECT(changes > 1000);
}

static void
adopt_every_candidate(Workshop *workshop)
{
	Plan *plan = workshop->plan;
	Candidate *candidate = candidate_create(plan);
	Absence absence = absence_open(plan, (Policy) random_below(&workshop->run, SERVE_NO_LESS + 1));

	for (int32_t trial = 0; trial < 60; trial++)
	{
		ruin(candidate, list_routes(plan), plan->route_count);
		if (!recreate(candidate, &absence, 1e100))
		{
			candidate_discard(candidate);
			continue;
		}
		candidate_adopt(candidate);
		EXPECT(about_equal(candidate->freight, plan->freight));
		expect_caches_fresh(workshop);
		changes++;
	}
}

static void
candidates_cost_what_they_say(void)
{
	changes = 0;
	for_each_workshop(150, ORDERS, WITH_EVERYTHING, adopt_every_candidate);
	EXPECT(changes > 1000);
}

static void
search_layouts_without_heat(Workshop *workshop)
{
	Plan *plan = workshop->plan;
	double now = workshop->run.now;
	Cooling cooling = {now, now + 1e-3, 1e-12, 1e-12, now + 1e-3, 0, 0};
	double before = plan->freight;
	int32_t left = plan->shortfall.items;

	search_layouts(plan, &cooling);
	EXPECT(plan->shortfall.items == left);
	EXPECT(plan->freight <= before * (1 + 1e-9));
	expect_caches_fresh(workshop);
	changes += freight_below(plan->freight, before);
}

static void
with_layouts_keeps_every_rule(void)
{
	changes = 0;
	for_each_workshop(200, ORDERS, WITH_EVERYTHING, search_layouts_without_heat);
	EXPECT(changes > 20);
}

static void
shorten_briefly(Workshop *workshop)
{
	Plan *plan = workshop->plan;
	int32_t left = plan->shortfall.items;
	double before = plan->freight;

	sequence_routes(plan);
	shorten_tours(plan, workshop->run.now + 5e-4);
	EXPECT(plan->freight <= before * (1 + 1e-9));
	EXPECT(plan->shortfall.items == left);
	expect_caches_fresh(workshop);
}

static void
shortening_costs_no_freight(void)
{
	for_each_workshop(150, ORDERS, WITH_EVERYTHING, shorten_briefly);
}

static void
squeeze_briefly(Workshop *workshop)
{
	Plan *plan = workshop->plan;
	Plan *best = plan_clone(plan);
	Plan *before = plan_clone(plan);
	Absence absence =
		absence_open(plan, random_chance(&workshop->run, 0.5) ? LEAVE_IF_STUCK : LEAVE_IF_DEAR);
	Cooling cooling = full_cooling(&workshop->run, workshop->run.now + 1e-3, 0);

	squeeze(plan, best, &cooling, &absence);
	expect_caches_fresh(workshop);
	workshop->plan = best;
	expect_caches_fresh(workshop);
	EXPECT(!plan_better(before, best));
	changes += plan_better(best, before);
}

static void
squeezing_leaves_no_overload(void)
{
	changes = 0;
	for_each_workshop(200, ORDERS, WITH_EVERYTHING, squeeze_briefly);
	EXPECT(changes > 10);
}

/* The least that the routes from this one on can cost, by trying every vehicle for each. */
static double
least_freight_from(Plan *plan, int32_t route, int32_t *fleet_left)
{
	double least = INFINITY;

	if (route == plan->route_limit)
		return plan->routes[NONE].freight;
	for (int32_t v = 0; v < plan->problem->vehicle_count; v++)
	{
		double freight =
			cargo_freight(plan->problem, &plan->routes[route].cargo, plan_zones(plan, route), v);

		if (fleet_left[v] == 0 || isinf(freight))
			continue;
		fleet_left[v]--;
		least = fmin(least, freight + least_freight_from(plan, route + 1, fleet_left));
		fleet_left[v]++;
	}
	return least;
}

static void
compare_vehicles(Workshop *workshop)
{
	Plan *plan = workshop->plan;
	double before = plan->freight;
	int32_t fleet[MAX_VEHICLES] = {0};

	if (plan->route_limit > 8)
		return;
	for (int32_t v = 0; v < plan->problem->vehicle_count; v++)
		fleet[v] = plan->problem->vehicles[v].available;
	choose_vehicles(plan);
	expect_caches_fresh(workshop);
	EXPECT(about_equal(plan->freight, least_freight_from(plan, 0, fleet)));
	changes += freight_below(plan->freight, before);
}

static void
the_choice_of_vehicles_is_exact(void)
{
	changes = 0;
	for_each_workshop(600, 16, WITH_EVERYTHING, compare_vehicles);
	EXPECT(changes > 5);
}

static void
seat_what_waits(Plan *plan, void *terms, double until)
{
	(void) terms;
	(void) until;
	for (int32_t i = 0; i < plan->problem->item_count; i++)
		if (plan->route_of[i] == NONE)
			plan_start_route(plan, i);
}

static Bytes
seating_task(const Host *host, Bytes input, int64_t argument, double seconds)
{
	(void) argument;
	return do_errand(host, input, seconds, seat_what_waits);
}

static void
seat_in_regions(Workshop *workshop)
{
	Plan *plan = workshop->plan;
	int32_t waiting = plan->routes[NONE].count;

	if (plan->route_count == 0)
		return;
	run_in_regions(plan, (Errand){seating_task, .terms = &waiting, .terms_size = sizeof(waiting)},
				   workshop->run.now + 1);
	expect_caches_fresh(workshop);
	EXPECT(plan->routes[NONE].count <= waiting);
	changes += plan->routes[NONE].count < waiting;
}

static void
regions_share_the_fleet_and_keep_bundles(void)
{
	changes = 0;
	for_each_workshop(200, ORDERS, WITH_EVERYTHING, seat_in_regions);
	EXPECT(changes > 20);
}

int
main(void)
{
	RUN(tabu_deltas_are_true);
	RUN(candidates_cost_what_they_say);
	RUN(with_layouts_keeps_every_rule);
	RUN(shortening_costs_no_freight);
	RUN(squeezing_leaves_no_overload);
	RUN(the_choice_of_vehicles_is_exact);
	RUN(regions_share_the_fleet_and_keep_bundles);
	return suite_status();
}
