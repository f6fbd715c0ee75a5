/*
 * internals_dives.c
 *	  Plans rounded from the relaxation, with no search after them to hide a fault.
 */
#include <stdio.h>

#include "solver/bound/pool.h"
#include "solver/model/first_fit.h"
#include "support/dice.h"
#include "support/suite.h"
#include "support/trial.h"
#include "support/workshop.h"

#define ORDERS 60
#define SECONDS 0.5

static int32_t dive_count;
static int32_t complete_count;
static double total_ratio;

/* The second dive starts from what the first put aside, and is guided by its plan. */
static void
check_dives(Workshop *workshop)
{
	Plan *first_fit = plan_clone(workshop->plan);
	Dives *dives = dives_create(&workshop->run);

	for (int32_t turn = 0; turn < 2 && plan_serves_all(first_fit) && first_fit->freight > 0; turn++)
	{
		plan_copy(workshop->plan, first_fit);
		if (!dive(dives, workshop->plan, workshop->run.now + SECONDS))
			continue;
		expect_caches_fresh(workshop);
		dives_add_guide(dives, workshop->plan);
		dive_count++;
		complete_count += plan_serves_all(workshop->plan);
		total_ratio += workshop->plan->freight / first_fit->freight;
	}
}

static void
dives_keep_every_rule_and_beat_first_fit(void)
{
	for_each_workshop(60, ORDERS, WITH_EVERYTHING, check_dives);
	if (!EXPECT(dive_count >= 40 && complete_count >= 0.9 * dive_count &&
				total_ratio < 0.9 * dive_count) ||
		request.show)
		printf("# %d dives, %d complete, at %.3f of first fit\n", dive_count, complete_count,
			   total_ratio / dive_count);
}

static void
check_no_time(Workshop *workshop)
{
	Plan *plan = workshop->plan;
	Dives *dives = dives_create(&workshop->run);
	double freight = plan->freight;

	EXPECT(!dive(dives, plan, workshop->run.now));
	EXPECT(plan->freight == freight);

	/* The time limit passes between two dives. */
	EXPECT(dive(dives, plan, workshop->run.now + SECONDS));
	dives_add_guide(dives, plan);
	freight = plan->freight;
	workshop->run.time_limit = 0;
	run_pause(&workshop->run);
	EXPECT(workshop->run.expired && !dive(dives, plan, 0) && plan->freight == freight);
}

static void
a_dive_with_no_time_leaves_the_plan_alone(void)
{
	for_each_workshop(5, ORDERS, WITH_MIXED_FLEET, check_no_time);
}

/* The pool has the routes of first fits that each begin from some items drawn at random. */
static void
check_selection(Workshop *workshop)
{
	const Problem *problem = workshop->plan->problem;
	Plan *before = plan_clone(workshop->plan);
	Plan *other = plan_create(problem);
	Pool *pool = pool_create(problem);
	bool better;

	for (int32_t turn = 0; turn < 40; turn++)
	{
		plan_reset(other);
		for (int32_t left = turn % 4; left >= 0; left--)
		{
			int32_t item = random_below(&workshop->run, problem->item_count);

			if (other->route_of[item] == NONE)
				plan_start_route(other, item);
		}
		insert_unserved(other);
		pool_add_plan(pool, other);
	}
	better = select_routes(workshop->plan, pool, workshop->run.now + SECONDS / 50);
	expect_caches_fresh(workshop);
	EXPECT(better == plan_better(workshop->plan, before) && !plan_better(before, workshop->plan));
	for (int32_t i = 0; i < problem->item_count; i++)
		EXPECT(problem->items[i].lock == NONE ||
			   workshop->plan->route_of[i] == problem->items[i].lock);
	complete_count += better;
}

static void
selected_routes_keep_every_rule(void)
{
	complete_count = 0;
	for_each_workshop(150, ORDERS, WITH_EVERYTHING, check_selection);
	if (!EXPECT(complete_count >= 40) || request.show)
		printf("# %d plans improved\n", complete_count);
}

/* The plan's own routes keep coming among far more others than there is room for. */
static void
check_full_pool(Workshop *workshop)
{
	const Plan *plan = workshop->plan;
	Pool *pool = pool_create(plan->problem);

	for (int32_t turn = 0; turn < 3 * pool->route_room; turn++)
	{
		int32_t items[ORDERS];
		int32_t count = 0;

		FOR_EACH_BIT (i, random_bits(&workshop->run) >> (64 - plan->problem->item_count))
			items[count++] = (int32_t) i;
		pool_add(pool, items, count, (Quote){1e9, 0});
		for (int32_t r = 0; r < plan->route_limit && turn > 0 && turn % 100 == 0; r++)
			EXPECT(pool_find(pool, plan, r) != NONE &&
				   pool->routes[pool_find(pool, plan, r)].quote.freight == plan->routes[r].freight);
		if (turn % 100 == 0)
			pool_add_plan(pool, plan);
	}
	EXPECT(pool->route_count <= pool->route_room && pool->item_count <= pool->item_room);
}

static void
a_full_pool_keeps_the_latest_routes(void)
{
	for_each_workshop(3, ORDERS, WITH_MIXED_FLEET, check_full_pool);
}

/* Many pairs that fit by weight are too bulky, which a multiplier on the volume would let pass. */
static void
two_limits_on_short_routes_leave_little_gap(void)
{
	for (int32_t seed = 1; seed <= seed_count(3); seed++)
	{
		Sample *sample = plain_sample(120);
		Parameters parameters = default_parameters();
		Dice dice = {seed};
		TestHost host;
		InstancePlan plan;

		set_context("seed %d", seed);
		sample->vehicles[0].capacity = sample->vehicles[0].volume = 100;
		for (int32_t o = 0; o < sample->instance.order_count; o++)
		{
			sample->orders[o].quantity = roll(&dice, 15, 70);
			sample->orders[o].volume = roll(&dice, 15, 70);
			sample->orders[o].distance = roll(&dice, 5, 100);
			place_stop(&sample->stops[o], roll(&dice, 0, FULL_CIRCLE - 1),
					   sample->orders[o].distance);
		}
		test_host_open(&host);
		plan = solve_checked(&sample->instance, &parameters, &host).plan;
		if (!EXPECT(plan.lower_bound >= 0.99 * plan.freight))
			printf("# %.1f against %.1f\n", plan.freight, plan.lower_bound);
		test_host_close(&host);
		free_sample(sample);
	}
}

/* Knapsacks know only the way out and back, and so prove far less of such days. */
static void
pay_by_the_km_leaves_little_gap(void)
{
	double gaps = 0;
	int32_t count = seed_count(4);

	for (int32_t seed = 1; seed <= count; seed++)
	{
		Sample *sample = generate_sample(seed, 80, WITH_PAY_BY_KM | WITH_CLOCK);
		Parameters parameters = default_parameters();
		TestHost host;
		InstancePlan plan;

		set_context("seed %d", seed);
		parameters.effort = 0.5;
		test_host_open(&host);
		plan = solve_checked(&sample->instance, &parameters, &host).plan;
		gaps += 1 - plan.lower_bound / plan.freight;
		test_host_close(&host);
		free_sample(sample);
	}
	if (!EXPECT(gaps <= 0.06 * count) || request.show)
		printf("# a mean gap of %.3f\n", gaps / count);
}

int
main(int argc, char **argv)
{
	read_request(argc, argv);
	RUN(dives_keep_every_rule_and_beat_first_fit);
	RUN(a_dive_with_no_time_leaves_the_plan_alone);
	RUN(selected_routes_keep_every_rule);
	RUN(a_full_pool_keeps_the_latest_routes);
	RUN(two_limits_on_short_routes_leave_little_gap);
	RUN(pay_by_the_km_leaves_little_gap);
	return suite_status();
}
