/*
 * planted.c
 *	  The default call on days too large to search exhaustively, against the plan hidden in each.
 */
#include <stdio.h>

#include "support/describe.h"
#include "support/planter.h"
#include "support/service.h"
#include "support/suite.h"
#include "support/tally.h"
#include "support/trial.h"

#define MOST_ORDERS 400

/* The quick share leaves out the larger days among its seeds. */
#define MOST_QUICK_ORDERS 60

typedef struct Score
{
	Tally served;
	Tally cheap;
	Tally bounded;
	double gaps;
} Score;

static void
score_plan(Score *score, int32_t seed, const PlantedDay *day, const InstancePlan *plan)
{
	const Instance *instance = &day->sample->instance;
	bool served = serves_all(instance, plan);
	bool cheap = served && at_most(plan->freight, day->plan.freight);

	tally(&score->served, seed, served);
	tally(&score->cheap, seed, cheap);
	tally(&score->bounded, seed,
		  at_most(plan->lower_bound, day->plan.freight) && (served || !plan->serves_most));
	score->gaps += plan->freight > 0 ? 1 - plan->lower_bound / plan->freight : 0;
	if (!cheap)
		printf("# seed %d, %d orders on %d routes: %s for %.2f, and planted for %.2f\n", seed,
			   instance->order_count, day->plan.route_count, served ? "all served" : "some left",
			   plan->freight, day->plan.freight);
}

static void
solve_planted_days(unsigned features)
{
	Seeds seeds = requested_seeds(60, 500);
	Score score = {.served = {.claim = "every order is served"},
				   .cheap = {.claim = "and for no more than the planted freight"},
				   .bounded = {.claim = "no proof denies the planted plan"}};

	for (int32_t seed = seeds.first; seed <= seeds.last; seed++)
	{
		int32_t orders = planted_size(seed, MOST_ORDERS);
		Parameters parameters = usual_parameters(1);
		PlantedDay *day;
		TestHost host;
		Outcome outcome;

		if (orders > MOST_QUICK_ORDERS && !request.full)
			continue;
		set_context("plant_day(%d, %d, %#x)", seed, orders, features);
		day = plant_day(seed, orders, features);
		test_host_open(&host);
		outcome = solve_checked(&day->sample->instance, &parameters, &host);
		if (request.show)
			describe_plan(&day->sample->instance, &day->plan, "the planted plan");
		if (EXPECT(outcome.verdict == SOLVED))
			score_plan(&score, seed, day, &outcome.plan);
		test_host_close(&host);
		free_planted_day(day);
	}
	expect_rate(&score.served, 99);
	expect_rate(&score.cheap, 99);
	expect_rate(&score.bounded, 100);
	printf("# mean proved gap: %.2f%%\n", 100 * score.gaps / score.served.cases);
}

/* This holds the checker and the oracle to each other, on routes at the edge of their limits. */
static void
the_checker_accepts_planted_plans(void)
{
	Seeds seeds = requested_seeds(200, 2000);

	for (int32_t seed = seeds.first; seed <= seeds.last; seed++)
	{
		unsigned features = WITH_EVERYTHING | (seed % 2 == 0 ? WITH_DRIVING : 0);
		int32_t orders = planted_size(seed, MOST_ORDERS);
		PlantedDay *day = plant_day(seed, orders, features);

		set_context("plant_day(%d, %d, %#x)", seed, orders, features);
		(void) expect_valid(&day->sample->instance, &day->plan);
		free_planted_day(day);
	}
}

static void
contract_days_match_their_planted_plans(void)
{
	solve_planted_days(WITH_EVERYTHING);
}

static void
clock_days_match_their_planted_plans(void)
{
	solve_planted_days(WITH_EVERYTHING | WITH_DRIVING);
}

int
main(int argc, char **argv)
{
	read_request(argc, argv);
	RUN(the_checker_accepts_planted_plans);
	RUN(contract_days_match_their_planted_plans);
	RUN(clock_days_match_their_planted_plans);
	return suite_status();
}
