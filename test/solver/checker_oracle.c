/*
 * checker_oracle.c
 *	  The checker and the tests' oracle, written apart, agree on duties drawn at random.
 */
#include <math.h>
#include <stdio.h>

#include "check/check.h"
#include "support/dice.h"
#include "support/generator.h"
#include "support/oracle.h"
#include "support/suite.h"
#include "support/trial.h"

#define ORDERS 8
#define MOST_IN_A_DUTY 5
#define DUTIES_A_DAY 40

typedef struct DrawnDuty
{
	int32_t sequence[ORDERS];
	PlanRoute routes[MOST_IN_A_DUTY];
	int32_t count;
} DrawnDuty;

static void
draw_duty(DrawnDuty *duty, const Driving *driving, int32_t types, Dice *dice)
{
	PlanRoute route = {.vehicle = roll(dice, 0, types - 1), .shift = NONE};
	int32_t max_trips = 1;
	int32_t orders = roll(dice, 1, MOST_IN_A_DUTY);

	if (driving->drivers[route.vehicle].has_shifts)
	{
		route.shift = roll(dice, 0, driving->shift_count - 1);
		route.vehicle = driving->shifts[route.shift].vehicle;
		max_trips = driving->shifts[route.shift].max_trips;
	}
	for (int32_t i = 0; i < ORDERS; i++)
	{
		int32_t other = roll(dice, 0, i);

		duty->sequence[i] = duty->sequence[other];
		duty->sequence[other] = i;
	}
	for (int32_t i = 0; i < orders; i++)
	{
		if (i == 0 || (duty->count < max_trips && chance(dice, 50)))
		{
			route.first = i;
			route.trip += route.shift != NONE;
			duty->routes[duty->count++] = route;
		}
		duty->routes[duty->count - 1].count++;
	}
}

static double
checked_price(const Instance *instance, const DrawnDuty *duty, const Host *host)
{
	TripToCheck trips[MOST_IN_A_DUTY];
	RouteReport reports[MOST_IN_A_DUTY];
	DutyToCheck checked = {.vehicle = duty->routes[0].vehicle,
						   .shift = duty->routes[0].shift,
						   .trip_count = duty->count,
						   .trips = trips};
	double price;

	for (int32_t r = 0; r < duty->count; r++)
		trips[r] = (TripToCheck){.orders = duty->sequence + duty->routes[r].first,
								 .count = duty->routes[r].count};
	check_duty(instance, &checked, reports, host);
	price = reports[0].duty_cost;
	for (int32_t r = 0; r < duty->count; r++)
		price += reports[r].violations != 0 || reports[r].visits != reports[r].stops
					 ? INFINITY
					 : reports[r].freight;
	return price;
}

static void
both_give_a_duty_the_same_price(void)
{
	Seeds seeds = requested_seeds(1000, 20000);
	int32_t valid = 0;

	for (int32_t seed = seeds.first; seed <= seeds.last; seed++)
	{
		Sample *sample = generate_sample(seed, ORDERS, WITH_EVERY_RULE & ~WITH_LOCKS);
		Instance *instance = &sample->instance;
		Dice dice = {(uint64_t) seed};
		TestHost host;

		test_host_open(&host);
		for (int32_t i = 0; i < DUTIES_A_DAY; i++)
		{
			DrawnDuty duty = {0};
			double checked;
			double expected;

			draw_duty(&duty, instance->driving, instance->vehicle_count, &dice);
			checked = checked_price(instance, &duty, &host.host);
			expected =
				duty_price(instance, (DutyRoutes){duty.sequence, duty.routes, duty.count}, NULL);
			set_context("seed %d, duty %d: %g, and by the oracle %g", seed, i, checked, expected);
			EXPECT(at_most(checked, expected) && at_most(expected, checked));
			valid += isfinite(expected);
		}
		test_host_close(&host);
		free_sample(sample);
	}
	printf("# %d of the duties are valid\n", valid);
	EXPECT(10 * valid >= DUTIES_A_DAY * (seeds.last - seeds.first));
}

int
main(int argc, char **argv)
{
	read_request(argc, argv);
	RUN(both_give_a_duty_the_same_price);
	return suite_status();
}
