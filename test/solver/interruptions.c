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
#include "support/generator.h"
#include "support/suite.h"
#include "support/trial.h"

#define CANCELS_PER_CASE 12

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

/* Interrupts at every allocation, or at cancel checks from first to last.  Returns how often. */
static int64_t
interrupt_case(int32_t seed, Method method, bool at_allocations)
{
	int32_t orders = seed % 4 == 0 ? 8 : 24;
	unsigned features = seed % 2 == 0 ? WITH_EVERYTHING : 0;
	Sample *sample = generate_sample(seed, orders, features);
	const Instance *instance = &sample->instance;
	Parameters parameters = quick_parameters(method, seed);
	TestHost host;
	Outcome before;
	Outcome after;
	int64_t checks;
	int64_t moments;

	set_context("generate_sample(%d, %d, %#x), %s", seed, orders, features, method_names[method]);
	test_host_open(&host);
	EXPECT(!is_interrupted(instance, &parameters, &host));
	checks = host.cancel_checks;
	moments = at_allocations ? host.allocations : checks;
	before = solve_checked(instance, &parameters, &host);

	if (!at_allocations && moments > CANCELS_PER_CASE)
		moments = CANCELS_PER_CASE;
	for (int64_t moment = 1; moment <= moments; moment++)
		if (at_allocations)
			expect_escape(instance, &parameters, moment, 0);
		else
			expect_escape(instance, &parameters, 0, moment == 1 ? 1 : checks * moment / moments);

	after = solve_checked(instance, &parameters, &host);
	EXPECT(same_outcome(instance, &before, &after));
	test_host_close(&host);
	free_sample(sample);
	return moments;
}

static void
interrupt_all_cases(bool at_allocations)
{
	int64_t interruptions = 0;

	for (int32_t seed = 1; seed <= seed_count(6); seed++)
		for (Method method = METHOD_AUTO; method < METHOD_COUNT; method++)
			interruptions += interrupt_case(seed, method, at_allocations);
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
	for (int32_t seed = 1; seed <= seed_count(4); seed++)
		for (Method method = METHOD_AUTO; method < METHOD_COUNT; method++)
		{
			unsigned features = WITH_EVERYTHING & ~WITH_LOCKS & ~WITH_LIMITED_FLEET;
			Sample *sample = generate_sample(seed, 400, features);
			Parameters parameters = default_parameters();
			double unavoidable;

			set_context("generate_sample(%d, 400, %#x), %s", seed, features, method_names[method]);
			parameters.method = method;
			unavoidable = seconds_taken(&sample->instance, parameters, 0);
			EXPECT(unavoidable < 1);
			EXPECT(seconds_taken(&sample->instance, parameters, 0.2) <= 0.22 + unavoidable);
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
main(void)
{
	RUN(each_allocation_may_fail);
	RUN(any_cancel_check_may_leave);
	RUN(time_limits_hold);
	RUN(a_proof_ends_the_search_before_the_limit);
	return suite_status();
}
