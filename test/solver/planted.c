/*
 * planted.c
 *	  The default call on days too large to search exhaustively, against the plan hidden in each.
 */
#include <stdio.h>
#include <string.h>

#include "support/describe.h"
#include "support/oracle.h"
#include "support/planter.h"
#include "support/service.h"
#include "support/suite.h"
#include "support/tally.h"
#include "support/trial.h"

#define MOST_ORDERS 400
#define MOST_SHORT_FLEET_ORDERS 150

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

	tally_strictly(&score->served, seed, served);
	tally_strictly(&score->cheap, seed, cheap);
	tally_strictly(&score->bounded, seed,
				   at_most(plan->lower_bound, day->plan.freight) && (served || !plan->serves_most));
	score->gaps += plan->freight > 0 ? 1 - plan->lower_bound / plan->freight : 0;
	if (!cheap)
		printf("# seed %d, %d orders on %d routes: %s for %.2f, and planted for %.2f\n", seed,
			   instance->order_count, day->plan.route_count, served ? "all served" : "some left",
			   plan->freight, day->plan.freight);
}

/* The quick share has a limit of its own on the mean gap, since its days are the smaller ones. */
static void
solve_planted_days(unsigned features, double most_gap)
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
		set_seed(seed);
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
	report_rate(&score.served);
	report_rate(&score.cheap);
	report_rate(&score.bounded);
	printf("# mean proved gap: %.2f%%\n", 100 * score.gaps / score.served.cases);
	set_context("the mean gap");
	EXPECT(score.gaps <= most_gap * score.served.cases || request.first_seed > 0);
}

/*
 * Takes every third duty that has no lock out of the planted plan, and its driver out of the fleet.
 * If `by_priority`, the orders that are still planted become the only urgent ones.  Returns how
 * many drivers are gone.
 */
static int32_t
shorten_fleet(PlantedDay *day, bool by_priority)
{
	Sample *sample = day->sample;
	InstancePlan *plan = &day->plan;
	int32_t unlocked = 0;
	int32_t kept = 0;

	for (int32_t first = 0, count; first < plan->route_count; first += count)
	{
		const PlanRoute *routes = plan->routes + first;
		bool stays = false;

		count = duty_at(plan, first).count;
		for (const PlanRoute *route = routes; route < routes + count; route++)
			for (int32_t i = route->first; i < route->first + route->count; i++)
				stays |= sample->orders[plan->sequence[i]].lock != NONE;
		stays = stays || unlocked++ % 3 != 0;
		for (const PlanRoute *route = routes; route < routes + count; route++)
			for (int32_t i = route->first; i < route->first + route->count; i++)
			{
				plan->unassigned[plan->sequence[i]] = stays ? ASSIGNED : NO_VEHICLE;
				sample->orders[plan->sequence[i]].priority = by_priority && stays;
			}
		if (stays)
			memmove(plan->routes + kept, routes, sizeof(PlanRoute) * (size_t) count);
		else if (routes->trip > 0)
			sample->shifts[routes->shift].available--;
		else
			sample->vehicles[routes->vehicle].available--;
		kept += stays ? count : 0;
	}
	plan->route_count = kept;
	count_trips(sample);
	return (unlocked + 2) / 3;
}

static int32_t
count_advised(const Instance *instance, const InstancePlan *plan)
{
	int32_t advised = 0;

	for (int32_t type = 0; type < instance->vehicle_count; type++)
		advised += plan->more_vehicles[type];
	return advised;
}

static void
solve_days_with_short_fleets(unsigned features)
{
	Seeds seeds = requested_seeds(40, 200);
	Tally served = {.claim = "as much is served as in what is left of the planted plan"};
	Tally advice = {.claim = "the advice asks for no more drivers than were taken away"};

	for (int32_t seed = seeds.first; seed <= seeds.last; seed++)
	{
		int32_t orders = planted_size(seed, MOST_SHORT_FLEET_ORDERS);
		Parameters parameters = usual_parameters(1);
		PlantedDay *day;
		TestHost host;
		Outcome outcome;
		int32_t gone;

		if (orders > MOST_QUICK_ORDERS && !request.full)
			continue;
		set_seed(seed);
		set_context("plant_day(%d, %d, %#x), shortened", seed, orders, features);
		day = plant_day(seed, orders, features);
		gone = shorten_fleet(day, seed % 2 == 0);
		test_host_open(&host);
		outcome = solve_checked(&day->sample->instance, &parameters, &host);
		if (request.show)
			describe_plan(&day->sample->instance, &day->plan, "the planted plan");
		tally_strictly(&served, seed,
					   outcome.verdict == SOLVED &&
						   compare_service(&day->sample->instance, &outcome.plan, &day->plan) >= 0);
		if (outcome.verdict == SOLVED && !serves_all(&day->sample->instance, &outcome.plan))
			tally(&advice, seed, count_advised(&day->sample->instance, &outcome.plan) <= gone);
		test_host_close(&host);
		free_planted_day(day);
	}
	report_rate(&served);
	expect_rate(&advice, 90);
}

/* This holds the checker and the oracle to each other, on routes at the edge of their limits. */
static void
the_checker_accepts_planted_plans(void)
{
	static const unsigned rules[] = {WITH_EVERYTHING, WITH_EVERYTHING | WITH_DRIVING,
									 WITH_EVERY_RULE};
	Seeds seeds = requested_seeds(300, 3000);

	for (int32_t seed = seeds.first; seed <= seeds.last; seed++)
	{
		unsigned features = rules[seed % 3];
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
	solve_planted_days(WITH_EVERYTHING, request.full ? 0.05 : 0.04);
}

static void
clock_days_match_their_planted_plans(void)
{
	solve_planted_days(WITH_EVERYTHING | WITH_DRIVING, request.full ? 0.15 : 0.07);
}

static void
days_with_every_rule_match_their_planted_plans(void)
{
	solve_planted_days(WITH_EVERY_RULE, 0.20);
}

static void
short_fleets_serve_what_is_known_to_fit(void)
{
	solve_days_with_short_fleets(WITH_EVERYTHING | WITH_DRIVING);
}

static void
short_fleets_with_every_rule_serve_what_is_known_to_fit(void)
{
	solve_days_with_short_fleets(WITH_EVERY_RULE);
}

int
main(int argc, char **argv)
{
	read_request(argc, argv);
	RUN(the_checker_accepts_planted_plans);
	RUN(contract_days_match_their_planted_plans);
	RUN(clock_days_match_their_planted_plans);
	RUN(days_with_every_rule_match_their_planted_plans);
	RUN(short_fleets_serve_what_is_known_to_fit);
	RUN(short_fleets_with_every_rule_serve_what_is_known_to_fit);
	return suite_status();
}
