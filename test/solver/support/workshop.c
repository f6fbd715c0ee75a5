/*
 * workshop.c
 *	  A generated problem with a first plan, for tests that call the solver's parts.
 */
#include "workshop.h"

#include <stdlib.h>

#include "check/check.h"
#include "solver/model/first_fit.h"
#include "suite.h"

void
for_each_workshop(int32_t seeds, int32_t orders, unsigned features, void (*test)(Workshop *))
{
	int32_t tested = 0;

	for (int32_t seed = 1; seed <= seed_count(seeds); seed++)
	{
		Workshop workshop = {.sample = generate_sample(seed, orders, features)};
		Outcome outcome = {.verdict = SOLVED};

		set_context("generate_sample(%d, %d, %#x)", seed, orders, features);
		test_host_open(&workshop.host);
		run_start(&workshop.run, &workshop.host.host, seed, -1);
		workshop.bundling = bundle_orders(&workshop.run, &workshop.sample->instance, &outcome);
		if (outcome.verdict == SOLVED && workshop.bundling.problem->item_count > 0)
		{
			workshop.plan = plan_create(workshop.bundling.problem);
			insert_unserved(workshop.plan);
			test(&workshop);
			tested++;
		}
		test_host_close(&workshop.host);
		free_sample(workshop.sample);
	}
	EXPECT(tested > seeds / 2);
}

bool
about_equal(double a, double b)
{
	return fabs(a - b) <= 1e-9 * (1 + fabs(a) + fabs(b));
}

void
expect_caches_fresh(Workshop *workshop)
{
	const Instance *instance = &workshop->sample->instance;
	const Plan *plan = workshop->plan;
	int32_t *orders = test_calloc(instance->order_count, sizeof(int32_t));
	int32_t used[MAX_VEHICLES] = {0};
	double freight = 0;

	for (int32_t r = 0; r < plan->route_limit; r++)
	{
		const Route *route = &plan->routes[r];
		int32_t count = 0;
		RouteReport report;

		FOR_EACH_ITEM (item, plan, r)
			for (int32_t o = workshop->bundling.first_order[item]; o != NONE;
				 o = workshop->bundling.next_order[o])
				orders[count++] = o;
		if (count == 0)
			continue;
		report = check_route(instance, orders, count, route->vehicle, &workshop->host.host);
		EXPECT(report.violations == 0);
		EXPECT(report.quantity == route->cargo.quantity && report.volume == route->cargo.volume);
		EXPECT(report.stops == route->cargo.stops || !plan->problem->stops_matter);
		EXPECT(
			report.angle == route->cargo.arc.width ||
			(report.angle < route->cargo.arc.width && route->cargo.arc.width >= FULL_CIRCLE / 2));
		EXPECT(about_equal(report.freight, route->freight));
		freight += report.freight;
		used[route->vehicle]++;
	}
	FOR_EACH_ITEM (item, plan, NONE)
		FOR_EACH_ORDER (o, &workshop->bundling, item)
			freight += instance->orders[o].has_spot ? instance->orders[o].spot_freight : 0;
	EXPECT(about_equal(freight, plan->freight));
	for (int32_t item = 0; item < plan->problem->item_count; item++)
		EXPECT(plan->route_of[item] == NONE || plan_route_of_mates(plan, item) == NONE ||
			   plan_route_of_mates(plan, item) == plan->route_of[item]);
	for (int32_t v = 0; v < instance->vehicle_count; v++)
		EXPECT(plan->fleet_left[v] >= 0 &&
			   plan->fleet_left[v] == instance->vehicles[v].available - used[v]);
	free(orders);
}
