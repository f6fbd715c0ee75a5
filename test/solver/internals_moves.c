/*
 * internals_moves.c
 *	  Every kind of move: the change that it predicts is the one that a recomputation finds.
 */
#include "solver/model/subproblem.h"
#include "solver/model/vehicle_choice.h"
#include "solver/paper/perturb.h"
#include "solver/paper/tabu.h"
#include "solver/search/duties.h"
#include "solver/search/layout/layout_search.h"
#include "solver/search/recreate.h"
#include "solver/search/search.h"
#include "solver/search/shorten.h"
#include "solver/search/transfer.h"
#include "solver/search/vehicles.h"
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

/* A step that is undone must leave no trace, and one that is kept must cost what it said. */
static void
keep_or_undo_steps(Workshop *workshop)
{
	Search *search = search_open(workshop->plan, 0);

	search->weights.absence = 1e9;
	for (int32_t trial = 0; trial < 60; trial++)
	{
		double freight = search->totals.freight;
		bool made;

		remove_from_related_trips(search);
		made = recreate(search, RELATED_TRIPS, 1e100);
		close_empty_trips(search);
		settle_vehicles(search);
		if (made && step_change(search) < 1e100 && trial % 3 != 0)
		{
			freight = step_freight(search);
			step_keep(search);
			changes++;
		}
		else
			step_undo(search);
		search_store(search, workshop->plan);
		EXPECT(about_equal(freight, workshop->plan->freight));
		EXPECT(shortfall_compare(&search->totals.shortfall, &workshop->plan->shortfall) == 0);
		expect_caches_fresh(workshop);
	}
	search_free(search);
}

static void
steps_cost_what_they_say(void)
{
	changes = 0;
	for_each_workshop(150, ORDERS, WITH_EVERYTHING, keep_or_undo_steps);
	EXPECT(changes > 1000);
}

static void
search_layouts_without_heat(Workshop *workshop)
{
	Plan *plan = workshop->plan;
	double now = workshop->run.now;

	double before = plan->freight;
	int32_t left = plan->shortfall.items;

	search_layouts(plan, 0, 0, now + 1e-3);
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
	Plan *before = plan_clone(plan);

	shorten_plan(plan, 5e-4, false, workshop->run.now + 1e-3);
	EXPECT(plan->freight <= before->freight * (1 + 1e-9));
	EXPECT(shortfall_compare(&plan->shortfall, &before->shortfall) <= 0);
	expect_caches_fresh(workshop);
}

static void
shortening_costs_no_freight(void)
{
	for_each_workshop(150, ORDERS, WITH_EVERYTHING, shorten_briefly);
}

static void
search_too_late(Workshop *workshop)
{
	Plan *plan = workshop->plan;
	Plan *before = plan_clone(plan);
	double start = workshop->run.now;

	search_plan(plan, plan, whole_cooling(SAVE_FREIGHT, start - 1));
	EXPECT(workshop->run.now - start < 0.01);
	EXPECT(!plan_better(before, plan));
}

/* As a task does that starts after the call's time limit. */
static void
a_search_whose_time_has_passed_returns(void)
{
	for_each_workshop(20, ORDERS, WITH_EVERYTHING | WITH_DRIVING, search_too_late);
}

static void
serve_briefly(Workshop *workshop)
{
	Plan *plan = workshop->plan;
	Plan *before = plan_clone(plan);
	Goal goal = random_chance(&workshop->run, 0.5) ? SERVE_ALL : SERVE_MOST;

	search_plan(plan, plan, whole_cooling(goal, workshop->run.now + 1e-3));
	expect_caches_fresh(workshop);
	EXPECT(!plan_better(before, plan));
	changes += shortfall_compare(&plan->shortfall, &before->shortfall) < 0;
}

static void
serving_more_leaves_no_overload(void)
{
	changes = 0;
	for_each_workshop(200, ORDERS, WITH_EVERYTHING, serve_briefly);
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

/* Both parts are open at once, as when they are tasks. */
static void
start_routes_in_parts(Workshop *workshop)
{
	Plan *plan = workshop->plan;
	int32_t waiting = plan->routes[NONE].count;
	Decomposition halves = decompose_evenly(plan, 2);
	IdleFleet idle = list_idle_fleet(plan);
	Subproblem *parts[2];

	for (int32_t p = 0; p < halves.count; p++)
		parts[p] = subproblem_open(plan, halves.parts[p], &idle, 1.0 / (halves.count - p));
	for (int32_t p = 0; p < halves.count; p++)
	{
		for (int32_t i = 0; i < parts[p]->problem->item_count; i++)
			if (parts[p]->plan->route_of[i] == NONE)
				plan_start_route(parts[p]->plan, i);
		subproblem_close(parts[p]);
	}
	expect_caches_fresh(workshop);
	EXPECT(plan->routes[NONE].count <= waiting);
	changes += plan->routes[NONE].count < waiting;
}

static void
parts_share_the_fleet_and_keep_bundles(void)
{
	changes = 0;
	for_each_workshop(200, ORDERS, WITH_EVERYTHING, start_routes_in_parts);
	EXPECT(changes > 20);
}

int
main(void)
{
	RUN(tabu_deltas_are_true);
	RUN(steps_cost_what_they_say);
	RUN(with_layouts_keeps_every_rule);
	RUN(shortening_costs_no_freight);
	RUN(a_search_whose_time_has_passed_returns);
	RUN(serving_more_leaves_no_overload);
	RUN(the_choice_of_vehicles_is_exact);
	RUN(parts_share_the_fleet_and_keep_bundles);
	return suite_status();
}
