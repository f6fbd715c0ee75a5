/*
 * optimum.c
 *	  auto against exhaustive search on tiny cases: bound <= optimum = plan.
 *
 * The solver enumerates such cases itself, which says nothing of the search and the bound that
 * real inputs get.  So each case is solved again with enumeration off.
 */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "support/exhaustive.h"
#include "support/generator.h"
#include "support/suite.h"
#include "support/tally.h"
#include "support/trial.h"

/* Where every order of visits is tried. */
#define MOST_DRIVEN_ORDERS 8

typedef struct Marks
{
	bool optimal;
	bool sound; /* nothing that the solver claims of its plan is false */
} Marks;

/* The solver divides a bundle that a vehicle could take only to serve more, never to save. */
static Marks
mark_plan(const Exhaustive *search, const InstancePlan *plan)
{
	Shortfall least = least_shortfall(search);
	Shortfall left = shortfall_of(search->instance, plan);
	int advantage = compare_shortfalls(&left, &least);
	double valid = least_freight(search, &left, BUNDLES_AS_ALLOWED);
	double whole = least_freight(search, &left, BUNDLES_WHOLE);
	double target = isfinite(whole) ? whole : valid;
	Marks marks = {.sound = true};

	if (request.show)
		printf("# it serves %s; for as much, the optimum is %.9g, and with whole bundles %.9g\n",
			   advantage < 0 ? "too little" : "the most", valid, whole);
	marks.sound &= EXPECT(advantage <= 0 && at_most(valid, plan->freight));
	marks.sound &= EXPECT(at_most(plan->lower_bound, valid));
	marks.sound &= EXPECT(!plan->optimal || at_most(plan->freight, valid));
	marks.sound &= EXPECT(!plan->serves_most || advantage >= 0);
	marks.optimal = advantage == 0 && at_most(plan->freight, target);
	return marks;
}

static Marks
solve_and_mark(const Exhaustive *search, const Parameters *parameters)
{
	TestHost host;
	Outcome outcome;
	Marks marks;

	test_host_open(&host);
	outcome = solve_checked(search->instance, parameters, &host);
	marks.sound = marks.optimal = EXPECT((outcome.verdict == SOLVED) == search->locks_feasible);
	if (search->locks_feasible && outcome.verdict == SOLVED)
		marks = mark_plan(search, &outcome.plan);
	test_host_close(&host);
	return marks;
}

static void
compare_with_exhaustive_search(Seeds seeds, int32_t most_orders, unsigned features)
{
	Tally optimal = {.claim = "the plan is the optimum"};
	Tally searched = {.claim = "and without enumeration, on a hundredth of the work"};
	Tally sound = {.claim = "the bound and the proofs hold"};

	for (int32_t seed = seeds.first; seed <= seeds.last; seed++)
	{
		int32_t orders = most_orders - (seed % 4 == 0 ? seed / 4 % most_orders : seed % 3);
		Sample *sample = generate_sample(seed, orders, features);
		Exhaustive *search = search_exhaustively(&sample->instance);
		Parameters parameters = usual_parameters(seed);
		Marks usual;
		Marks unaided;

		set_seed(seed);
		set_context("generate_sample(%d, %d, %#x)", seed, orders, features);
		usual = solve_and_mark(search, &parameters);
		if (search->locks_feasible)
			tally_strictly(&optimal, seed, usual.optimal);

		set_context("generate_sample(%d, %d, %#x), enumerate off", seed, orders, features);
		parameters = quick_parameters(METHOD_AUTO, seed);
		parameters.enumerate = false;
		unaided = solve_and_mark(search, &parameters);

		tally(&sound, seed, usual.sound && unaided.sound);
		if (search->locks_feasible)
			tally(&searched, seed, unaided.optimal);
		free(search);
		free_sample(sample);
	}
	report_rate(&optimal);
	expect_rate(&searched, 90);
	report_rate(&sound);

	/* A generator of impossible locks must not pass. */
	EXPECT(request.first_seed > 0 || 2 * optimal.cases > sound.cases);
}

static void
plain_cases_are_optimal(void)
{
	compare_with_exhaustive_search(requested_seeds(100, 300), MOST_EXHAUSTIVE_ORDERS,
								   WITH_ODD_ORDERS);
}

static void
contract_cases_are_optimal(void)
{
	compare_with_exhaustive_search(requested_seeds(300, 1000), MOST_EXHAUSTIVE_ORDERS,
								   WITH_EVERYTHING);
}

static void
clock_cases_are_optimal(void)
{
	compare_with_exhaustive_search(requested_seeds(150, 1000), MOST_DRIVEN_ORDERS,
								   WITH_EVERYTHING | WITH_DRIVING);
}

static void
cases_with_every_rule_are_optimal(void)
{
	compare_with_exhaustive_search(requested_seeds(150, 1000), MOST_DUTY_ORDERS, WITH_EVERY_RULE);
}

int
main(int argc, char **argv)
{
	read_request(argc, argv);
	RUN(plain_cases_are_optimal);
	RUN(contract_cases_are_optimal);
	RUN(clock_cases_are_optimal);
	RUN(cases_with_every_rule_are_optimal);
	return suite_status();
}
