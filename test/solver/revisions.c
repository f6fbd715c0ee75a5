/*
 * revisions.c
 *	  A day is planned, changed a little, and planned again: what must then never get worse.
 */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "support/dice.h"
#include "support/oracle.h"
#include "support/planter.h"
#include "support/service.h"
#include "support/suite.h"
#include "support/tally.h"
#include "support/trial.h"

#define MOST_ORDERS 150
#define MOST_QUICK_ORDERS 30

/* A repair does less work than a fresh plan, and may prove this much less of the freight. */
#define MOST_BOUND_LOST 0.05

/* A planted day and its first plan, which lacks the day's last order. */
typedef struct Morning
{
	int32_t seed;
	Sample *sample;
	Instance *instance;
	Instance with_late_order;
	InstancePlan plan;
	TestHost host;
} Morning;

/* On another seed than the first plan's, so that mere repetition proves nothing. */
static Outcome
plan_again(Morning *morning, const Instance *instance)
{
	Parameters parameters = usual_parameters(2);
	Outcome outcome = solve_checked(instance, &parameters, &morning->host);

	EXPECT(outcome.verdict == SOLVED);
	return outcome;
}

static bool
is_no_worse(const Morning *morning, const Outcome *outcome)
{
	int advantage;

	if (outcome->verdict != SOLVED)
		return false;
	advantage = compare_service(morning->instance, &outcome->plan, &morning->plan);
	return advantage > 0 ||
		   (advantage == 0 && at_most(outcome->plan.freight, morning->plan.freight));
}

static bool
locking_the_routes_does_no_harm(Morning *morning)
{
	const InstancePlan *plan = &morning->plan;
	Instance instance = *morning->instance;
	Order *orders = test_calloc((size_t) instance.order_count, sizeof(Order));
	Lock *locks = test_calloc((size_t) plan->route_count, sizeof(Lock));
	Outcome outcome;

	memcpy(orders, instance.orders, sizeof(Order) * (size_t) instance.order_count);
	for (int32_t r = 0; r < plan->route_count; r++)
	{
		locks[r].vehicle = NONE;
		for (int32_t i = 0; i < plan->routes[r].count; i++)
		{
			Order *order = &orders[plan->sequence[plan->routes[r].first + i]];

			if (order->lock != NONE && instance.locks != NULL)
				locks[r] = instance.locks[order->lock];
			order->lock = r;
			order->has_spot = false;
		}
	}
	instance.orders = orders;
	instance.lock_count = plan->route_count;
	instance.locks = locks;
	outcome = plan_again(morning, &instance);
	free(orders);
	free(locks);
	return is_no_worse(morning, &outcome);
}

static bool
one_more_vehicle_serves_no_less(Morning *morning)
{
	Sample *sample = morning->sample;
	int32_t type = morning->seed % morning->instance->vehicle_count;
	int32_t *available = &sample->vehicles[type].available;
	int32_t before;
	Outcome outcome;

	for (int32_t s = 0; s < sample->driving.shift_count; s++)
		if (sample->shifts[s].vehicle == type)
			available = &sample->shifts[s].available;
	before = *available;
	*available += before != UNLIMITED;
	count_trips(sample);
	outcome = plan_again(morning, morning->instance);
	*available = before;
	count_trips(sample);
	return outcome.verdict == SOLVED &&
		   compare_service(morning->instance, &outcome.plan, &morning->plan) >= 0;
}

static Outcome
plan_from(Morning *morning, Instance instance, const InstancePlan *plan, double min_saving)
{
	PreviousPlan previous = {plan->route_count, plan->routes, plan->sequence, min_saving};

	for (int32_t i = 0; i < morning->instance->order_count; i++)
		morning->sample->orders[i].was_spot = morning->plan.unassigned[i] == SPOT;
	instance.previous = &previous;
	return plan_again(morning, &instance);
}

static bool
starting_from_it_does_no_harm(Morning *morning)
{
	Outcome outcome = plan_from(morning, *morning->instance, &morning->plan, 0.01);

	return is_no_worse(morning, &outcome);
}

static bool
a_repair_keeps_the_bound(Morning *morning)
{
	const InstancePlan *plan = &morning->plan;
	Outcome outcome = plan_from(morning, *morning->instance, plan, 0.01);

	return outcome.verdict == SOLVED &&
		   outcome.plan.lower_bound >= plan->lower_bound - MOST_BOUND_LOST * plan->freight;
}

/* Routes cut anew at random, on any type or on one that is gone, break every rule there is. */
static void
expect_a_wreck_is_repaired(Morning *morning)
{
	InstancePlan wreck = {.sequence = morning->plan.sequence};
	Dice dice = {(uint64_t) morning->seed};
	int32_t orders = 0;

	for (int32_t r = 0; r < morning->plan.route_count; r++)
		orders += morning->plan.routes[r].count;
	wreck.routes = test_calloc((size_t) orders, sizeof(PlanRoute));
	for (int32_t first = 0; first < orders && wreck.route_count < orders;)
	{
		int32_t count = (int32_t) fmin(roll(&dice, 0, 12), orders - first);

		wreck.routes[wreck.route_count++] =
			(PlanRoute){.vehicle = roll(&dice, NONE, morning->instance->vehicle_count - 1),
						.first = first,
						.count = count};
		first += count;
	}
	(void) plan_from(morning, morning->with_late_order, &wreck, 1);
	free(wreck.routes);
}

/* Whether the late order can go somewhere into one trip of a duty, with all else left as it is. */
static bool
trip_has_room(const Instance *instance, DutyRoutes duty, int32_t trip)
{
	int32_t sequence[MOST_ORDERS];
	PlanRoute routes[MOST_TRIPS];

	for (int32_t i = 0; i < duty.routes[trip].count; i++)
	{
		const Order *order = &instance->orders[duty.sequence[duty.routes[trip].first + i]];

		if (order->lock != NONE && instance->locks != NULL && instance->locks[order->lock].closed)
			return false;
	}
	for (int32_t at = 0; at <= duty.routes[trip].count; at++)
	{
		int32_t count = 0;

		for (int32_t r = 0; r < duty.count; r++)
		{
			routes[r] = duty.routes[r];
			routes[r].first = count;
			routes[r].count += r == trip;
			for (int32_t i = 0, next = duty.routes[r].first; i < routes[r].count; i++)
				sequence[count++] =
					r == trip && i == at ? instance->order_count - 1 : duty.sequence[next++];
		}
		if (isfinite(duty_price(instance, (DutyRoutes){sequence, routes, duty.count}, NULL)))
			return true;
	}
	return false;
}

static bool
the_late_order_fits(const Morning *morning)
{
	int32_t late = morning->with_late_order.order_count - 1;

	if (morning->sample->orders[late].bundle != late ||
		!serves_all(morning->instance, &morning->plan))
		return false;
	for (int32_t r = 0; r < morning->plan.route_count; r += duty_at(&morning->plan, r).count)
		for (int32_t trip = 0; trip < duty_at(&morning->plan, r).count; trip++)
			if (trip_has_room(&morning->with_late_order, duty_at(&morning->plan, r), trip))
				return true;
	return false;
}

/* A fresh plan is never worth its upheaval here, so the repair itself is seen. */
static bool
the_late_order_moves_no_other(Morning *morning)
{
	const InstancePlan *before = &morning->plan;
	Outcome outcome = plan_from(morning, morning->with_late_order, before, 1);
	const InstancePlan *after = &outcome.plan;
	int32_t moves[MOST_ORDERS] = {0}; /* its route before less its route after, both from 1 */

	if (outcome.verdict != SOLVED || !after->repaired ||
		!serves_all(&morning->with_late_order, after))
		return false;
	for (int32_t r = 0; r < before->route_count; r++)
		for (int32_t i = 0; i < before->routes[r].count; i++)
			moves[before->sequence[before->routes[r].first + i]] += r + 1;
	for (const PlanRoute *route = after->routes; route < after->routes + after->route_count;
		 route++)
		for (int32_t i = 0; i < route->count; i++)
			moves[after->sequence[route->first + i]] -=
				route->previous == NONE ? MOST_ORDERS + 1 : route->previous + 1;
	for (int32_t order = 0; order < morning->instance->order_count; order++)
		if (moves[order] != 0)
			return false;
	return true;
}

/* Leaves out the last order, unless it is locked.  Returns whether it did. */
static bool
hold_back_last_order(Instance *instance)
{
	const Order *last = &instance->orders[instance->order_count - 1];
	bool stop_is_shared = false;

	if (last->lock != NONE)
		return false;
	instance->order_count--;
	for (int32_t i = 0; i < instance->order_count; i++)
		stop_is_shared |= instance->orders[i].stop == last->stop;
	instance->stop_count -= !stop_is_shared;
	return true;
}

/* Takes away a vehicle that no lock or shift needs, so that some orders must stay behind. */
static void
shorten_fleet(PlantedDay *day)
{
	for (const PlanRoute *route = day->plan.routes;
		 route < day->plan.routes + day->plan.route_count; route++)
	{
		bool locked = false;

		for (int32_t i = 0; i < route->count; i++)
			locked |= day->sample->orders[day->plan.sequence[route->first + i]].lock != NONE;
		if (!locked && route->trip == 0)
		{
			day->sample->vehicles[route->vehicle].available--;
			return;
		}
	}
}

static void
revise_planted_days(unsigned features)
{
	Seeds seeds = requested_seeds(50, 100);
	Tally locking = {.claim = "locking the routes serves no less, and costs no more"};
	Tally vehicle = {.claim = "one more vehicle serves no less"};
	Tally previous = {.claim = "starting from the plan serves no less, and costs no more"};
	Tally bound = {.claim = "and proves nearly as much"};
	Tally late = {.claim = "a late order that fits moves no other"};

	for (int32_t seed = seeds.first; seed <= seeds.last; seed++)
	{
		int32_t orders = planted_size(seed, MOST_ORDERS);
		Parameters parameters = usual_parameters(1);
		Morning morning = {.seed = seed};
		PlantedDay *day;
		Outcome first;
		bool has_late_order;

		if (orders > MOST_QUICK_ORDERS && !request.full)
			continue;
		set_seed(seed);
		set_context("plant_day(%d, %d, %#x)", seed, orders, features);
		day = plant_day(seed, orders, features);
		if (seed % 3 == 0)
			shorten_fleet(day);
		morning.sample = day->sample;
		morning.instance = &day->sample->instance;
		morning.with_late_order = *morning.instance;
		has_late_order = hold_back_last_order(morning.instance);

		test_host_open(&morning.host);
		first = solve_checked(morning.instance, &parameters, &morning.host);
		if (EXPECT(first.verdict == SOLVED))
		{
			morning.plan = first.plan;
			tally_strictly(&locking, seed, locking_the_routes_does_no_harm(&morning));
			tally_strictly(&vehicle, seed, one_more_vehicle_serves_no_less(&morning));
			tally_strictly(&previous, seed, starting_from_it_does_no_harm(&morning));
			tally(&bound, seed, a_repair_keeps_the_bound(&morning));
			if (has_late_order && the_late_order_fits(&morning))
				tally_strictly(&late, seed, the_late_order_moves_no_other(&morning));
			expect_a_wreck_is_repaired(&morning);
		}
		test_host_close(&morning.host);
		free_planted_day(day);
	}
	report_rate(&locking);
	report_rate(&vehicle);
	report_rate(&previous);
	expect_rate(&bound, 90);
	report_rate(&late);
}

static void
contract_days_never_get_worse(void)
{
	revise_planted_days(WITH_EVERYTHING);
}

static void
clock_days_never_get_worse(void)
{
	revise_planted_days(WITH_EVERYTHING | WITH_DRIVING);
}

static void
days_with_every_rule_never_get_worse(void)
{
	revise_planted_days(WITH_EVERY_RULE);
}

int
main(int argc, char **argv)
{
	read_request(argc, argv);
	RUN(contract_days_never_get_worse);
	RUN(clock_days_never_get_worse);
	RUN(days_with_every_rule_never_get_worse);
	return suite_status();
}
