/*
 * edges.c
 *	  Cases built by hand at the edges of the rules, whose right freight is known.
 */
#include "support/generator.h"
#include "support/suite.h"
#include "support/trial.h"

#define DEGREES(whole) ((whole) *ANGLE_PER_DEGREE)

/* For cases so plain that every method must find the optimum.  Frees the sample. */
static void
expect_freight(Sample *sample, double freight, const char *name)
{
	for (Method method = METHOD_AUTO; method < METHOD_COUNT; method++)
	{
		Parameters parameters = quick_parameters(method, 1);
		TestHost host;
		Outcome outcome;

		set_context("%s, %s", name, method_names[method]);
		parameters.enumerate = false;
		test_host_open(&host);
		outcome = solve_checked(&sample->instance, &parameters, &host);
		EXPECT(outcome.verdict == SOLVED && outcome.plan.freight == freight);
		test_host_close(&host);
	}
	free_sample(sample);
}

/* Orders at 10 km, `step` apart from `start` on. */
static Sample *
fan(int32_t orders, int32_t start, int32_t step, int32_t max_angle)
{
	Sample *sample = plain_sample(orders);

	sample->instance.max_angle = max_angle;
	for (int32_t i = 0; i < orders; i++)
		place_stop(&sample->stops[i], (start + i * step) % FULL_CIRCLE, 10);
	return sample;
}

static void
angle_limit_is_exact(void)
{
	expect_freight(fan(3, DEGREES(77), 0, 0), 10, "one azimuth at 0");
	expect_freight(fan(3, FULL_CIRCLE - 1, 1, 0), 30, "three azimuths at 0");
	expect_freight(fan(2, DEGREES(359), DEGREES(2), DEGREES(2)), 10, "through north");
	expect_freight(fan(2, DEGREES(359), DEGREES(2), DEGREES(2) - 1), 20, "just too wide");
	expect_freight(fan(3, 0, DEGREES(120), DEGREES(120)), 20, "pairs fit at 120, not all three");
	expect_freight(fan(3, 0, DEGREES(120), DEGREES(240)), 10, "thirds at 240");
	expect_freight(fan(2, DEGREES(10), DEGREES(180), DEGREES(180)), 10, "opposite at 180");
	expect_freight(fan(4, DEGREES(10), DEGREES(90), DEGREES(270) - 1), 20, "quarters under 270");
	expect_freight(fan(4, DEGREES(10), DEGREES(90), DEGREES(270)), 10, "quarters at 270");
	expect_freight(fan(10, 0, DEGREES(36), FULL_CIRCLE), 10, "no limit");
}

static Sample *
one_order_on_bands(double distance)
{
	Sample *sample = plain_sample(1);

	sample->orders[0].distance = distance;
	sample->vehicles[0].band_count = 2;
	sample->bands[0][0] = (Band){.up_to = 20.1, .price = 100};
	sample->bands[0][1] = (Band){.up_to = 50.3, .price = 170};
	return sample;
}

static void
a_bands_edge_pays_that_band(void)
{
	expect_freight(one_order_on_bands(20.1), 100, "on the first edge");
	expect_freight(one_order_on_bands(20.100001), 170, "past the first edge");
	expect_freight(one_order_on_bands(50.3), 170, "on the last edge");
	expect_freight(one_order_on_bands(50.300001), 0, "past the last edge");
}

static void
empty_and_idle_orders_are_delivered(void)
{
	Sample *weightless = plain_sample(30);
	Sample *at_depot = plain_sample(30);

	for (int32_t i = 0; i < 30; i++)
	{
		weightless->orders[i].quantity = 0;
		at_depot->orders[i].distance = 0;
		place_stop(&at_depot->stops[i], NO_AZIMUTH, 0);
	}
	at_depot->vehicles[0].fixed_cost = 7;
	expect_freight(weightless, 10, "all of zero quantity");
	expect_freight(at_depot, 3 * 7, "all at the depot");
	expect_freight(plain_sample(0), 0, "no orders");
}

static void
extreme_amounts_do_not_overflow(void)
{
	Sample *sample = plain_sample(16);

	sample->vehicles[0].capacity = MAX_LOAD / 2 - 1;
	for (int32_t i = 0; i < 16; i++)
	{
		sample->orders[i].quantity = sample->orders[i].volume = MAX_LOAD / 16;
		sample->orders[i].distance = MAX_AMOUNT;
	}
	expect_freight(sample, 3 * MAX_AMOUNT, "seven to a route, by one unit");
}

/* Categories that clash within groups of three give 3^21 maximal compatible sets. */
static void
very_many_maximal_sets_are_no_obstacle(void)
{
	Sample *sample = plain_sample(MAX_CATEGORIES);

	sample->instance.category_count = MAX_CATEGORIES;
	sample->vehicles[0].capacity = MAX_CATEGORIES;
	for (int32_t category = 0; category < MAX_CATEGORIES; category++)
	{
		sample->orders[category].category = category;
		sample->instance.compatible[category] =
			~(UINT64_C(7) << category / 3 * 3) | UINT64_C(1) << category;
	}
	expect_freight(sample, 30, "64 categories");
}

static void
expect_refusal(const Sample *sample, Method method, Verdict verdict, int32_t culprit)
{
	Parameters parameters = quick_parameters(method, 1);
	TestHost host;
	Outcome outcome;

	test_host_open(&host);
	outcome = solve_checked(&sample->instance, &parameters, &host);
	EXPECT(outcome.verdict == verdict);
	EXPECT(culprit == NONE || outcome.culprit == culprit);
	test_host_close(&host);
}

static void
refusals_name_the_culprit(void)
{
	Sample *sample = plain_sample(3);

	sample->vehicles[0].available = 1;
	expect_refusal(sample, METHOD_MSPT, METHOD_NEEDS_UNLIMITED_FLEET, 0);
	sample->instance.lock_count = 2;
	sample->orders[0].lock = 0;
	sample->orders[1].lock = sample->orders[2].lock = 1;
	expect_refusal(sample, METHOD_AUTO, LOCKS_EXCEED_FLEET, NONE);
	sample->orders[2].quantity = 10;
	expect_refusal(sample, METHOD_AUTO, LOCK_BREAKS_RULE, 1);
	free_sample(sample);
}

int
main(void)
{
	RUN(angle_limit_is_exact);
	RUN(a_bands_edge_pays_that_band);
	RUN(empty_and_idle_orders_are_delivered);
	RUN(extreme_amounts_do_not_overflow);
	RUN(very_many_maximal_sets_are_no_obstacle);
	RUN(refusals_name_the_culprit);
	return suite_status();
}
