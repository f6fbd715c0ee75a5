/*
 * interruptions.c
 *	  Failed allocations, cancels and time limits, at moments that the test chooses.
 *
 * After a longjmp the host frees its blocks and nothing else.  LeakSanitizer reports memory taken
 * from anywhere else, and a later run that differs betrays state kept anywhere else.
 */
#include <inttypes.h>
#include <stdio.h>

#include "check/check.h"
#include "support/dice.h"
#include "support/generator.h"
#include "support/planter.h"
#include "support/suite.h"
#include "support/trial.h"

#define CANCELS_PER_CASE 12
#define FAILED_ALLOCATIONS_PER_CASE 60

static bool
is_interrupted(const Instance *instance, const Parameters *parameters, TestHost *host)
{
	Outcome outcome;

	if (setjmp(host->escape) != 0)
		return true;
	outcome = solve_instance(instance, parameters, &host->host);
	if (outcome.verdict == SOLVED)
		(void) check_plan(instance, &outcome.plan, &host->host);
	return false;
}

static void
expect_escape(const Instance *instance, const Parameters *parameters, int64_t allocation,
			  int64_t check)
{
	TestHost host;

	test_host_open(&host);
	host.failing_allocation = allocation;
	host.cancelling_check = check;
	EXPECT(is_interrupted(instance, parameters, &host));
	test_host_close(&host);
}

/* Interrupts at allocations or at cancel checks, from first to last.  Returns how often. */
static int64_t
interrupt_call(const Instance *instance, const Parameters *parameters, bool at_allocations)
{
	int64_t most = at_allocations ? FAILED_ALLOCATIONS_PER_CASE : CANCELS_PER_CASE;
	TestHost host;
	Outcome before;
	Outcome after;
	int64_t events;
	int64_t moments;

	test_host_open(&host);
	EXPECT(!is_interrupted(instance, parameters, &host));
	events = at_allocations ? host.allocations : host.cancel_checks;
	moments = events < most || (at_allocations && request.full) ? events : most;
	before = solve_checked(instance, parameters, &host);

	for (int64_t moment = 1; moment <= moments; moment++)
	{
		int64_t event = moment == 1 ? 1 : events * moment / moments;

		expect_escape(instance, parameters, at_allocations ? event : 0, at_allocations ? 0 : event);
	}

	after = solve_checked(instance, parameters, &host);
	EXPECT(same_outcome(instance, &before, &after));
	test_host_close(&host);
	return moments;
}

static int64_t
interrupt_every_method(int32_t seed, bool at_allocations)
{
	static const unsigned rules[] = {0, WITH_BASIC_RULES, WITH_EVERYTHING,
									 WITH_EVERYTHING | WITH_DRIVING, WITH_EVERY_RULE};
	unsigned features = rules[seed % LENGTH(rules)];
	int32_t orders = seed % 3 == 0 ? 8 : 24;
	Sample *sample = generate_sample(seed, orders, features);
	int64_t interruptions = 0;

	for (Method method = METHOD_AUTO; method < methods_for(features); method++)
	{
		Parameters parameters = quick_parameters(method, seed);

		set_context("generate_sample(%d, %d, %#x), %s", seed, orders, features,
					method_names[method]);
		interruptions += interrupt_call(&sample->instance, &parameters, at_allocations);
	}
	free_sample(sample);
	return interruptions;
}

/* The planted routes, moved to the next type of vehicle unless on a shift, leave much to repair. */
static int64_t
interrupt_a_repair(int32_t seed, bool at_allocations)
{
	static const unsigned rules[] = {WITH_EVERYTHING, WITH_EVERYTHING | WITH_DRIVING,
									 WITH_EVERY_RULE};
	PlantedDay *day = plant_day(seed, 24, rules[seed % LENGTH(rules)]);
	Instance *instance = &day->sample->instance;
	PreviousPlan previous = {day->plan.route_count, day->plan.routes, day->plan.sequence, 0.01};
	Parameters parameters = quick_parameters(METHOD_AUTO, seed);
	int64_t interruptions;

	set_context("the repair of planted day %d", seed);
	for (int32_t r = 0; r < day->plan.route_count; r++)
		if (day->plan.routes[r].trip == 0)
			day->plan.routes[r].vehicle =
				(day->plan.routes[r].vehicle + 1) % instance->vehicle_count;
	instance->previous = &previous;
	interruptions = interrupt_call(instance, &parameters, at_allocations);
	free_planted_day(day);
	return interruptions;
}

static void
interrupt_all_cases(bool at_allocations)
{
	Seeds seeds = requested_seeds(10, 30);
	int64_t interruptions = 0;

	for (int32_t seed = seeds.first; seed <= seeds.last; seed++)
	{
		interruptions += interrupt_every_method(seed, at_allocations);
		if (seed % 4 < 2)
			interruptions += interrupt_a_repair(seed, at_allocations);
	}
	printf("# %" PRId64 " interruptions\n", interruptions);
	EXPECT(interruptions > 0);
}

static void
each_allocation_may_fail(void)
{
	interrupt_all_cases(true);
}

static void
any_cancel_check_may_leave(void)
{
	interrupt_all_cases(false);
}

/* Returns the seconds that passed on a clock that gains a millisecond at each call to the host. */
static double
seconds_taken(const Instance *instance, Parameters parameters, double time_limit)
{
	TestHost host;

	parameters.time_limit = time_limit;
	test_host_open(&host);
	EXPECT(solve_checked(instance, &parameters, &host).verdict == SOLVED);
	test_host_close(&host);
	return host.now;
}

/* Some plan must be returned, so the time that the first one takes comes on top of the limit. */
static void
time_limits_hold(void)
{
	static const unsigned rules[] = {WITH_BASIC_RULES & ~WITH_LIMITED_FLEET, WITH_EVERYTHING,
									 WITH_EVERYTHING | WITH_DRIVING, WITH_EVERY_RULE};
	Seeds seeds = requested_seeds(12, 60);

	for (int32_t seed = seeds.first; seed <= seeds.last; seed++)
		for (Method method = METHOD_AUTO; method < methods_for(rules[seed % LENGTH(rules)]);
			 method++)
		{
			unsigned features = rules[seed % LENGTH(rules)] & ~WITH_LOCKS;
			Sample *sample = generate_sample(seed, 400, features);
			Parameters parameters = default_parameters();
			double unavoidable;
			double taken;

			set_context("generate_sample(%d, 400, %#x), %s", seed, features, method_names[method]);
			parameters.method = method;
			unavoidable = seconds_taken(&sample->instance, parameters, 0);
			EXPECT(unavoidable < 1);
			taken = seconds_taken(&sample->instance, parameters, 0.2);
			if (!EXPECT(taken <= 0.22 + unavoidable))
				printf("# it took %.3f s, and %.3f s with no time at all\n", taken, unavoidable);
			free_sample(sample);
		}
}

static void
a_proof_ends_the_search_before_the_limit(void)
{
	Sample *five = generate_sample(1, 5, 0);
	Sample *full_loads = plain_sample(200);

	EXPECT(seconds_taken(&five->instance, default_parameters(), 60) < 1);
	EXPECT(seconds_taken(&full_loads->instance, default_parameters(), 60) < 1);
	free_sample(five);
	free_sample(full_loads);
}

int
main(int argc, char **argv)
{
	read_request(argc, argv);
	RUN(each_allocation_may_fail);
	RUN(any_cancel_check_may_leave);
	RUN(time_limits_hold);
	RUN(a_proof_ends_the_search_before_the_limit);
	return suite_status();
}
