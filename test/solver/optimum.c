/*
 * optimum.c
 *	  auto against exhaustive search on tiny cases: bound <= optimum = plan.
 *
 * The solver enumerates such cases itself, which says nothing of the search and the bound that
 * real inputs get.  So each case is solved again with enumeration off.
 */
#include <stdio.h>

#include "support/exhaustive.h"
#include "support/generator.h"
#include "support/suite.h"
#include "support/trial.h"

static OrderSet
served_by(const Instance *instance, const InstancePlan *plan)
{
	OrderSet served = 0;

	for (int32_t order = 0; order < instance->order_count; order++)
		if (plan->unassigned[order] == ASSIGNED)
			served |= 1U << order;
	return served;
}

/* Expects what must always hold, and returns whether the plan is the optimum. */
static bool
reaches_optimum(const Instance *instance, const Optimum *optimum, int32_t seed, bool enumerate)
{
	Parameters parameters = quick_parameters(METHOD_AUTO, seed);
	TestHost host;
	Outcome outcome;
	bool reached = true;

	parameters.enumerate = enumerate;
	test_host_open(&host);
	outcome = solve_checked(instance, &parameters, &host);
	if (EXPECT((outcome.verdict == SOLVED) == optimum->locks_feasible) && outcome.verdict == SOLVED)
	{
		const InstancePlan *plan = &outcome.plan;
		OrderSet served = served_by(instance, plan);
		double least = optimum->freight[served];

		EXPECT(at_most(least, plan->freight));
		EXPECT(at_most(plan->lower_bound, least));
		EXPECT(!plan->optimal || at_most(plan->freight, least));
		EXPECT(plan->optimal || !enumerate);
		reached = compare_service(instance, served, optimum->served) == 0 &&
				  at_most(plan->freight, optimum->freight[optimum->served]);
	}
	test_host_close(&host);
	return reached;
}

static void
compare_with_exhaustive_search(int32_t cases, unsigned features)
{
	int32_t feasible = 0;
	int32_t found_by_search = 0;

	for (int32_t seed = 1; seed <= cases; seed++)
	{
		int32_t orders = MOST_EXHAUSTIVE_ORDERS - (seed % 4 == 0 ? seed / 4 % 10 : seed % 3);
		Sample *sample = generate_sample(seed, orders, features);
		Optimum optimum;

		find_optimum(&sample->instance, &optimum);
		feasible += optimum.locks_feasible;
		set_context("generate_sample(%d, %d, %#x)", seed, orders, features);
		EXPECT(reaches_optimum(&sample->instance, &optimum, seed, true));
		set_context("generate_sample(%d, %d, %#x), enumerate off", seed, orders, features);
		if (reaches_optimum(&sample->instance, &optimum, seed, false) && optimum.locks_feasible)
			found_by_search++;
		free_sample(sample);
	}
	printf("# %d cases, %d with a plan; without enumeration %d of those were optimal\n", cases,
		   feasible, found_by_search);

	/* Neither a generator of impossible locks nor a search that finds little may pass. */
	set_context("all cases");
	EXPECT(feasible >= cases * 2 / 3);
	EXPECT(found_by_search >= feasible * 9 / 10);
}

static void
plain_cases_are_optimal(void)
{
	compare_with_exhaustive_search(seed_count(300), WITH_ODD_ORDERS);
}

static void
cases_with_all_rules_are_optimal(void)
{
	compare_with_exhaustive_search(seed_count(600), WITH_EVERYTHING);
}

int
main(void)
{
	RUN(plain_cases_are_optimal);
	RUN(cases_with_all_rules_are_optimal);
	return suite_status();
}
