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
	Vehicle *vehicle = &morning->sample->vehicles[morning->seed % morning->instance->vehicle_count];
	int32_t before = vehicle->available;
	Outcome outcome;

	vehicle->available += before != UNLIMITED;
	outcome = plan_again(morning, morning->instance);
	vehicle->available = before;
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

/* Whether the late order can go somewhere into the route, with all else left as it is. */
static bool
route_has_room(const Morning *morning, const PlanRoute *route)
{
	const Instance *instance = &morning->with_late_order;
	const int32_t *before = morning->plan.sequence + route->first;
	int32_t late = instance->order_count - 1;
	int32_t orders[MOST_ORDERS];
	int32_t visit = NONE; /* the position of its stop, if the route goes there */

	for (int32_t i = 0; i < route->count; i++)
	{
		const Order *order = &instance->orders[before[i]];

		if (order->lock != NONE && instance->locks != NULL && instance->locks[order->lock].closed)
			return false;
		visit = order->stop == instance->orders[late].stop ? i : visit;
	}
	for (int32_t at = 0; at <= route->count; at++)
	{
		bool inside_a_visit =
			at > 0 && at < route->count &&
			instance->orders[before[at - 1]].stop == instance->orders[before[at]].stop;

		if (visit == NONE ? inside_a_visit : at != visit)
			continue;
		for (int32_t i = 0; i < route->count; i++)
			orders[i + (i >= at)] = before[i];
		orders[at] = late;
		if (isfinite(route_price(instance, orders, route->count + 1, route->vehicle)))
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
	for (int32_t r = 0; r < morning->plan.route_count; r++)
		if (route_has_room(morning, &morning->plan.routes[r]))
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

/* Takes away a vehicle that no lock needs, so that some orders must stay behind. */
static void
shorten_fleet(PlantedDay *day)
{
	for (const PlanRoute *route = day->plan.routes;
		 route < day->plan.routes + day->plan.route_count; route++)
	{
		bool locked = false;

		for (int32_t i = 0; i < route->count; i++)
			locked |= day->sample->orders[day->plan.sequence[route->first + i]].lock != NONE;
		if (!locked)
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
			tally(&locking, seed, locking_the_routes_does_no_harm(&morning));
			tally(&vehicle, seed, one_more_vehicle_serves_no_less(&morning));
			tally(&previous, seed, starting_from_it_does_no_harm(&morning));
			if (has_late_order && the_late_order_fits(&morning))
				tally(&late, seed, the_late_order_moves_no_other(&morning));
			expect_a_wreck_is_repaired(&morning);
		}
		test_host_close(&morning.host);
		free_planted_day(day);
	}
	expect_rate(&locking, 100);
	expect_rate(&vehicle, 100);
	expect_rate(&previous, 100);
	expect_rate(&late, 100);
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

int
main(int argc, char **argv)
{
	read_request(argc, argv);
	RUN(contract_days_never_get_worse);
	RUN(clock_days_never_get_worse);
	return suite_status();
}
