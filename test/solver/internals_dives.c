/*
 * internals_dives.c
 *	  Plans rounded from the relaxation, with no search after them to hide a fault.
 */
#include <stdio.h>

#include "solver/bound/bound.h"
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

/* Many pairs that fit by weight are too bulky, which a toll on the volume would let pass. */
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

int
main(int argc, char **argv)
{
	read_request(argc, argv);
	RUN(dives_keep_every_rule_and_beat_first_fit);
	RUN(a_dive_with_no_time_leaves_the_plan_alone);
	RUN(two_limits_on_short_routes_leave_little_gap);
	return suite_status();
}
