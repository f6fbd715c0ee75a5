/*
 * properties.c
 *	  What holds for every method on every instance: valid, repeatable, and never below the bound.
 */
#include "support/generator.h"
#include "support/service.h"
#include "support/suite.h"
#include "support/trial.h"

static Parameters
varied_parameters(Method method, int32_t seed)
{
	Parameters parameters = quick_parameters(method, seed);

	parameters.adaptive = seed % 2 == 0;
	parameters.shorten = seed % 5 != 0;
	parameters.shape = seed % 3 == 0 ? 0.8 : 0;
	parameters.demand_weight = seed % 7 == 0 ? 0.5 : 0;
	return parameters;
}

/* The second run gets other garbage in its memory, which shows up any read before a write. */
static void
expect_repeatable(const Instance *instance, const Parameters *parameters, const Outcome *first)
{
	TestHost host;
	Outcome second;

	test_host_open(&host);
	host.fill = 0;
	second = solve_instance(instance, parameters, &host.host);
	EXPECT(same_outcome(instance, first, &second));
	EXPECT(host.clock_readings == 0);
	test_host_close(&host);
}

static void
expect_agreement(const Instance *instance, const Outcome *automatic, const Outcome *other)
{
	if (other->verdict == METHOD_NEEDS_UNLIMITED_FLEET)
	{
		EXPECT(instance->vehicles[other->culprit].available != UNLIMITED);
		return;
	}
	if (EXPECT(other->verdict == automatic->verdict) && other->verdict == SOLVED &&
		compare_service(instance, &other->plan, &automatic->plan) >= 0)
		EXPECT(at_most(automatic->plan.lower_bound, other->plan.freight));
}

static void
try_every_method(int32_t seed, int32_t orders, unsigned features)
{
	Sample *sample = generate_sample(seed, orders, features);
	Outcome outcomes[METHOD_COUNT];
	TestHost host;

	test_host_open(&host);
	for (Method method = METHOD_AUTO; method < methods_for(features); method++)
	{
		Parameters parameters = varied_parameters(method, seed);

		set_context("generate_sample(%d, %d, %#x), %s", seed, orders, features,
					method_names[method]);
		outcomes[method] = solve_checked(&sample->instance, &parameters, &host);
		if (seed % 3 == 1)
			expect_repeatable(&sample->instance, &parameters, &outcomes[method]);
		if (method != METHOD_AUTO)
			expect_agreement(&sample->instance, &outcomes[METHOD_AUTO], &outcomes[method]);
	}
	test_host_close(&host);
	free_sample(sample);
}

static void
try_small_days(int32_t cases, unsigned features)
{
	Seeds seeds = requested_seeds(cases, 10 * cases);

	for (int32_t seed = seeds.first; seed <= seeds.last; seed++)
		try_every_method(seed, seed % 70, features);
}

static void
plain_plans_are_valid_and_repeatable(void)
{
	try_small_days(70, WITH_ODD_ORDERS);
}

static void
plans_of_every_method_are_valid_and_repeatable(void)
{
	try_small_days(140, WITH_BASIC_RULES);
}

static void
contract_plans_are_valid_and_repeatable(void)
{
	try_small_days(140, WITH_EVERYTHING);
}

static void
clock_plans_are_valid_and_repeatable(void)
{
	try_small_days(140, WITH_EVERYTHING | WITH_DRIVING);
}

static void
plans_with_every_rule_are_valid_and_repeatable(void)
{
	try_small_days(140, WITH_EVERY_RULE);
}

static void
larger_plans_are_valid_and_repeatable(void)
{
	static const unsigned rules[] = {WITH_BASIC_RULES, WITH_EVERYTHING,
									 WITH_EVERYTHING | WITH_DRIVING, WITH_EVERY_RULE};
	Seeds seeds = requested_seeds(12, 120);

	for (int32_t seed = seeds.first; seed <= seeds.last; seed++)
		try_every_method(seed, 300 + seed % 7 * 175, rules[seed % 4] & ~WITH_LOCKS);
}

/* A weak search leaves room for a false bound to hide under its freight; a stronger one less. */
static void
no_search_beats_another_ones_bound(void)
{
	static const unsigned rules[] = {0, WITH_EVERYTHING, WITH_EVERYTHING | WITH_DRIVING,
									 WITH_EVERY_RULE};
	Seeds seeds = requested_seeds(60, 600);

	for (int32_t seed = seeds.first; seed <= seeds.last; seed++)
	{
		int32_t orders = 11 + seed % 31;
		unsigned features = rules[seed % 4];
		Sample *sample = generate_sample(seed, orders, features);
		Parameters weak = quick_parameters(METHOD_AUTO, seed);
		Parameters strong = quick_parameters(METHOD_AUTO, seed + 1);
		TestHost host;
		Outcome first;
		Outcome second;

		set_context("generate_sample(%d, %d, %#x)", seed, orders, features);
		strong.effort *= 10;
		test_host_open(&host);
		first = solve_checked(&sample->instance, &weak, &host);
		second = solve_checked(&sample->instance, &strong, &host);
		expect_agreement(&sample->instance, &first, &second);
		expect_agreement(&sample->instance, &second, &first);
		test_host_close(&host);
		free_sample(sample);
	}
}

int
main(int argc, char **argv)
{
	read_request(argc, argv);
	RUN(plain_plans_are_valid_and_repeatable);
	RUN(plans_of_every_method_are_valid_and_repeatable);
	RUN(contract_plans_are_valid_and_repeatable);
	RUN(clock_plans_are_valid_and_repeatable);
	RUN(plans_with_every_rule_are_valid_and_repeatable);
	RUN(larger_plans_are_valid_and_repeatable);
	RUN(no_search_beats_another_ones_bound);
	return suite_status();
}
