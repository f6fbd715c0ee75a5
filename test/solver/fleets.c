/*
 * fleets.c
 *	  Days built by hand around limited fleets, locks and bundles, whose right plan is known.
 */
#include "support/dice.h"
#include "support/generator.h"
#include "support/suite.h"
#include "support/trial.h"

#define DEGREES(whole) ((whole) *ANGLE_PER_DEGREE)

enum
{
	VAN,
	TRUCK
};

typedef struct Answer
{
	InstancePlan plan; /* without its arrays */
	int64_t left;      /* the quantity of the orders with no vehicle */
	int32_t route_of[4];
	int32_t first_vehicle;
	int32_t first_order;
} Answer;

static Answer
solve(const Sample *sample, bool enumerate)
{
	const Instance *instance = &sample->instance;
	Parameters parameters = usual_parameters(1);
	Answer answer = {.route_of = {NONE, NONE, NONE, NONE}};
	const InstancePlan *plan = &answer.plan;
	TestHost host;
	Outcome outcome;

	parameters.enumerate = enumerate;
	test_host_open(&host);
	outcome = solve_checked(instance, &parameters, &host);
	if (EXPECT(outcome.verdict == SOLVED && outcome.plan.route_count > 0))
	{
		answer.plan = outcome.plan;
		answer.first_vehicle = plan->routes[0].vehicle;
		answer.first_order = plan->sequence[0];
		for (int32_t o = 0; o < instance->order_count; o++)
			answer.left += plan->unassigned[o] == NO_VEHICLE ? instance->orders[o].quantity : 0;
	}
	for (int32_t r = 0; r < plan->route_count; r++)
		for (int32_t i = plan->routes[r].first; i < plan->routes[r].first + plan->routes[r].count;
			 i++)
			if (plan->sequence[i] < 4)
				answer.route_of[plan->sequence[i]] = r;
	test_host_close(&host);
	return answer;
}

/* Vans of 10 at 50 a route and trucks of 30 at 200, and orders of these quantities due north. */
static Sample *
vans_and_trucks(int32_t vans, int32_t trucks, int32_t count, const int64_t *quantities)
{
	Sample *sample = plain_sample(count);

	sample->instance.vehicle_count = 2;
	sample->instance.max_angle = DEGREES(60);
	sample->vehicles[TRUCK] = sample->vehicles[VAN] = (Vehicle){.capacity = 10,
																.volume = MAX_LOAD,
																.max_stops = UNLIMITED,
																.available = vans,
																.fixed_cost = 50};
	sample->vehicles[TRUCK].capacity = 30;
	sample->vehicles[TRUCK].available = trucks;
	sample->vehicles[TRUCK].fixed_cost = 200;
	for (int32_t o = 0; o < count; o++)
	{
		sample->orders[o].quantity = quantities[o];
		place_stop(&sample->stops[o], 0, 10);
	}
	return sample;
}

static void
bundle(Sample *sample, int32_t order, int32_t with)
{
	sample->orders[order].stop = sample->orders[with].stop;
	sample->orders[order].bundle = sample->orders[with].bundle;
}

/* By enumeration and by search. */
static void
expect_plan(Sample *sample, int64_t left, double freight, int32_t divided, const char *name)
{
	for (int32_t enumerate = 0; enumerate < 2; enumerate++)
	{
		Answer answer;

		set_context("%s, enumerate %d", name, enumerate);
		answer = solve(sample, enumerate);
		EXPECT(answer.left == left && answer.plan.freight == freight);
		EXPECT(answer.plan.divided_bundles == divided);
	}
	free_sample(sample);
}

static void
a_bundle_is_divided_only_to_serve_more(void)
{
	Sample *rivals = vans_and_trucks(UNLIMITED, 1, 4, (int64_t[]){8, 8, 7, 7});
	Sample *thrifty = vans_and_trucks(2, 1, 2, (int64_t[]){6, 6});

	bundle(rivals, 1, 0);
	bundle(rivals, 3, 2);
	place_stop(&rivals->stops[2], DEGREES(180), 10);
	expect_plan(rivals, 0, 300, 1, "two customers want the one truck");
	bundle(thrifty, 1, 0);
	expect_plan(thrifty, 0, 200, 0, "two vans would be cheaper");
}

static void
a_costly_bundle_is_named(void)
{
	Sample *sample = vans_and_trucks(UNLIMITED, UNLIMITED, 3, (int64_t[]){1, 6, 6});
	Answer answer;

	bundle(sample, 2, 1);
	answer = solve(sample, true);
	EXPECT(answer.plan.freight == 200 && answer.plan.dividing_saves);
	EXPECT(answer.plan.costly_order == 1 || answer.plan.costly_order == 2);
	sample->vehicles[TRUCK].fixed_cost = 100;
	EXPECT(!solve(sample, true).plan.dividing_saves);
	free_sample(sample);
}

static void
a_late_order_joins_its_lock_only_for_nothing(void)
{
	Sample *sample = vans_and_trucks(UNLIMITED, UNLIMITED, 3, (int64_t[]){8, 3, 5});
	Answer answer;

	sample->instance.lock_count = 1;
	sample->orders[0].lock = 0;
	bundle(sample, 1, 0);
	answer = solve(sample, true);
	EXPECT(answer.plan.freight == 100 && answer.route_of[1] != answer.route_of[0]);
	sample->orders[1].quantity = 2;
	answer = solve(sample, true);
	EXPECT(answer.plan.freight == 100 && answer.route_of[1] == answer.route_of[0]);
	free_sample(sample);
}

static void
part_of_a_bundle_may_go_by_spot(void)
{
	Sample *sample = vans_and_trucks(UNLIMITED, UNLIMITED, 2, (int64_t[]){9, 4});

	bundle(sample, 1, 0);
	sample->orders[1].has_spot = true;
	sample->orders[1].spot_freight = 70;
	expect_plan(sample, 0, 120, 0, "a second van would be cheaper still");
}

static void
a_short_fleet_serves_by_priority(void)
{
	Sample *sample = vans_and_trucks(1, 0, 4, (int64_t[]){10, 3, 3, 4});
	Answer answer;

	bundle(sample, 2, 0);
	sample->orders[2].priority = 2;
	sample->orders[1].priority = 1;
	for (int32_t enumerate = 0; enumerate < 2; enumerate++)
	{
		answer = solve(sample, enumerate);
		EXPECT(answer.left == 10 && answer.route_of[0] == NONE && answer.plan.serves_most);
		EXPECT(answer.plan.more_vehicles[VAN] == 1 && answer.plan.more_vehicles[TRUCK] == 0);
	}
	free_sample(sample);
}

static void
equal_prices_take_the_smaller_vehicle(void)
{
	Sample *sample = vans_and_trucks(UNLIMITED, UNLIMITED, 1, (int64_t[]){2});

	sample->vehicles[VAN].capacity = 40;
	sample->vehicles[TRUCK].fixed_cost = 50;
	EXPECT(solve(sample, true).first_vehicle == TRUCK);
	EXPECT(solve(sample, false).first_vehicle == TRUCK);
	free_sample(sample);
}

static void
a_tour_unloads_sooner(void)
{
	for (int32_t heavy = 0; heavy < 2; heavy++)
	{
		Sample *sample = vans_and_trucks(1, 0, 2, (int64_t[]){1, 1});

		sample->orders[heavy].quantity = 8;
		place_stop(&sample->stops[1], DEGREES(40), 10);
		EXPECT(solve(sample, true).first_order == heavy);
		free_sample(sample);
	}
}

/* Adds the orders of a route that a truck of 1,000 could just run, and returns its reach. */
static double
plant_route(Sample *sample, Dice *dice, int32_t first, int32_t count, int64_t load, double farthest)
{
	int32_t start = roll(dice, 0, DEGREES(300));
	int64_t rest[2] = {load, load};
	double reach = 0;

	for (int32_t o = first, more = count - 1; more >= 0; o++, more--)
	{
		Order *order = &sample->orders[o];

		order->quantity = more == 0
							  ? rest[0]
							  : (int64_t) ((double) rest[0] * between(dice, 0.4, 1.6) / (more + 1));
		order->volume = more == 0
							? rest[1]
							: (int64_t) ((double) rest[1] * between(dice, 0.4, 1.6) / (more + 1));
		rest[0] -= order->quantity;
		rest[1] -= order->volume;
		order->distance = between(dice, 0.25, 1) * farthest;
		place_stop(&sample->stops[o], start + roll(dice, 0, DEGREES(59)), order->distance);
		reach = order->distance > reach ? order->distance : reach;
	}
	return reach;
}

static Sample *
day_for_trucks(int32_t orders, int32_t trucks)
{
	Sample *sample = plain_sample(orders);

	sample->instance.max_angle = DEGREES(60);
	sample->vehicles[0].capacity = 1000;
	sample->vehicles[0].available = trucks;
	return sample;
}

static void
a_fleet_full_in_every_way_serves_all(void)
{
	for (int32_t seed = 1; seed <= 3; seed++)
	{
		Sample *sample = day_for_trucks(80, 10);
		Dice dice = {(uint64_t) seed};

		set_context("seed %d", seed);
		sample->vehicles[0].volume = 1000;
		sample->vehicles[0].max_stops = 8;
		for (int32_t route = 0; route < 10; route++)
			plant_route(sample, &dice, 8 * route, 8, 980, 80);
		EXPECT(solve(sample, true).left == 0);
		free_sample(sample);
	}
}

static void
a_short_fleet_serves_the_cheap_orders(void)
{
	for (int32_t seed = 1; seed <= 3; seed++)
	{
		Sample *sample = day_for_trucks(72, 4);
		Dice dice = {(uint64_t) seed};
		double planted = 0;
		Answer answer;

		set_context("seed %d", seed);
		for (int32_t route = 0; route < 12; route++)
		{
			double reach = plant_route(sample, &dice, 6 * route, 6, 1000, route < 4 ? 20 : 100);

			planted += route < 4 ? reach : 0;
		}
		answer = solve(sample, true);
		EXPECT(answer.left == 8000 && answer.plan.serves_most);
		EXPECT(answer.plan.freight <= planted * (1 + 1e-9));
		free_sample(sample);
	}
}

int
main(void)
{
	RUN(a_bundle_is_divided_only_to_serve_more);
	RUN(a_costly_bundle_is_named);
	RUN(a_late_order_joins_its_lock_only_for_nothing);
	RUN(part_of_a_bundle_may_go_by_spot);
	RUN(a_short_fleet_serves_by_priority);
	RUN(equal_prices_take_the_smaller_vehicle);
	RUN(a_tour_unloads_sooner);
	RUN(a_fleet_full_in_every_way_serves_all);
	RUN(a_short_fleet_serves_the_cheap_orders);
	return suite_status();
}
