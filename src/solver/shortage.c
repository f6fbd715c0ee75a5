/*
 * shortage.c
 *	  Whether a short fleet could have served more, and how many more vehicles would do.
 */
#include "solver/shortage.h"

#include <string.h>

#include "solver/auto.h"
#include "solver/model/bundling.h"
#include "solver/solver.h"

/* The orders that are left get this share of the work that a day of them would get. */
#define EXTRA_VEHICLES_SHARE 0.03

/* A type that is out of service is asked for only in place of this many of the others. */
#define OUT_OF_SERVICE_COST 100

/* What a type's vehicles carry, seen as one tank of quantity. */
typedef struct Tank
{
	bool has_room;
	uint64_t outlets;       /* the types that could take some of what it carries */
	int32_t least_priority; /* of the free orders in it; NONE if one could go by spot instead */
} Tank;

/* Every load is a multiple of this. */
static int64_t
common_unit(Run *run, const Instance *instance)
{
	int64_t unit = 0;

	for (int32_t o = 0; o < instance->order_count && unit != 1; o++)
	{
		for (int64_t other = instance->orders[o].quantity; other != 0;)
		{
			int64_t rest = unit % other;

			unit = other;
			other = rest;
		}
		spend(run, 30);
	}
	return MAX(unit, 1);
}

static void
fill_tanks(Run *run, const Screening *screening, const InstancePlan *plan, Tank *tanks)
{
	const Instance *instance = screening->instance;
	int64_t unit = common_unit(run, instance);
	int32_t used[MAX_VEHICLES] = {0};

	for (int32_t v = 0; v < instance->vehicle_count; v++)
		tanks[v] = (Tank){.least_priority = INT32_MAX};
	for (const PlanRoute *route = plan->routes; route < plan->routes + plan->route_count; route++)
	{
		Tank *tank = &tanks[route->vehicle];
		int64_t room = instance->vehicles[route->vehicle].capacity;
		bool gone = false; /* closed, and on a type that it cannot change */

		used[route->vehicle]++;
		for (int32_t i = route->first; i < route->first + route->count; i++)
		{
			const Order *order = &instance->orders[plan->sequence[i]];
			uint64_t able = ~screening->barred[plan->sequence[i]] & screening->in_service;

			room -= order->quantity;
			tank->outlets |= able;
			if (order->lock == NONE && order->quantity > 0)
				tank->least_priority =
					MIN(tank->least_priority, order->has_spot ? NONE : order->priority);
			gone |= order->lock != NONE && instance->locks != NULL &&
					instance->locks[order->lock].closed && able == BIT(route->vehicle);
			spend(run, 10);
		}
		tank->has_room |= room >= unit && !gone;
	}
	for (int32_t v = 0; v < instance->vehicle_count; v++)
		tanks[v].has_room |= used[v] < instance->vehicles[v].available;
}

/*
 * Were orders divisible and every rule but capacity and the barred types dropped, loading the fleet
 * would be a flow.  That serves the most at every priority if no order that is left has a path,
 * from type to type, to any room or to an order that should give way to it.
 */
static bool
fleet_is_exhausted(Run *run, const Screening *screening, const InstancePlan *plan)
{
	const Instance *instance = screening->instance;
	Tank tanks[MAX_VEHICLES];

	fill_tanks(run, screening, plan, tanks);
	for (int32_t round = 0; round < instance->vehicle_count; round++)
	{
		for (int32_t v = 0; v < instance->vehicle_count; v++)
			FOR_EACH_BIT (outlet, tanks[v].outlets)
			{
				tanks[v].has_room |= tanks[outlet].has_room;
				tanks[v].least_priority =
					MIN(tanks[v].least_priority, tanks[outlet].least_priority);
			}
		spend(run, (int64_t) instance->vehicle_count * instance->vehicle_count);
	}
	for (int32_t o = 0; o < instance->order_count; o++)
	{
		const Order *order = &instance->orders[o];

		if (plan->unassigned[o] != NO_VEHICLE || screening->unassigned[o] != ASSIGNED)
			continue;
		FOR_EACH_BIT (v, ~screening->barred[o] & screening->in_service)
			if (order->quantity == 0 || tanks[v].has_room ||
				tanks[v].least_priority < order->priority)
				return false;
		spend(run, instance->vehicle_count);
	}
	return true;
}

/* Any number of each type at one price, so that the cheapest plan has the fewest vehicles. */
static Vehicle *
hire_fleet(Run *run, const Instance *instance)
{
	Vehicle *vehicles = ALLOCATE(run, Vehicle, instance->vehicle_count);

	for (int32_t v = 0; v < instance->vehicle_count; v++)
	{
		const Vehicle *own = &instance->vehicles[v];

		vehicles[v] = (Vehicle){.capacity = own->capacity,
								.volume = own->volume,
								.max_stops = own->max_stops,
								.available = UNLIMITED,
								.fixed_cost = own->available > 0 ? 1 : OUT_OF_SERVICE_COST};
	}
	return vehicles;
}

static void
count_routes(Run *run, const Instance *instance, int32_t *counts)
{
	Parameters parameters = default_parameters();
	Outcome outcome = {.verdict = SOLVED};
	Bundling bundling = bundle_orders(run, instance, &outcome);
	Plan *plan = plan_create(bundling.problem);
	double seconds = EXTRA_VEHICLES_SHARE * default_seconds(bundling.problem);

	parameters.shorten = false;
	bundling.problem->is_subproblem = true;
	if (run->time_limit >= 0)
		seconds = MIN(seconds, (run->time_limit - run->now) / 2);
	solve_auto(plan, &parameters, (Brief){.seconds = seconds, .search = true}, &outcome);
	for (int32_t route = 0; route < plan->route_limit; route++)
		if (plan->routes[route].count > 0)
			counts[plan->routes[route].vehicle]++;
	plan_free(plan);
	RELEASE(run, outcome.plan.unassigned, bundling.screening.barred, bundling.screening.unassigned);
	bundling_free(&bundling);
}

/* Plans the orders that are left as a day of their own. */
static void
count_more_vehicles(Run *run, const Screening *screening, InstancePlan *plan, int32_t left)
{
	const Instance *instance = screening->instance;
	Order *orders = ALLOCATE(run, Order, left);
	Timing *timings = ALLOCATE(run, Timing, left);
	Vehicle *vehicles = hire_fleet(run, instance);
	Instance rest = *instance;
	Driving driving;

	rest.order_count = rest.lock_count = 0;
	rest.orders = orders;
	rest.vehicles = vehicles;
	rest.locks = NULL;
	rest.freight_step = 0;
	if (instance->driving != NULL)
	{
		driving = *instance->driving;
		driving.timings = timings;
		rest.driving = &driving;
	}
	for (int32_t o = 0; o < instance->order_count; o++)
	{
		Order *order = &orders[rest.order_count];

		if (plan->unassigned[o] != NO_VEHICLE)
			continue;
		if (instance->driving != NULL && instance->driving->timed)
			timings[rest.order_count] = instance->driving->timings[o];
		*order = instance->orders[o];
		order->barred = screening->barred[o];
		order->priority = 0;
		order->bundle = rest.order_count++;
		spend(run, 20);
	}
	count_routes(run, &rest, plan->more_vehicles);
	RELEASE(run, orders, timings, vehicles);
}

void
describe_shortage(Run *run, const Screening *screening, InstancePlan *plan)
{
	int32_t left = 0;

	for (int32_t o = 0; o < screening->instance->order_count; o++)
		left += plan->unassigned[o] == NO_VEHICLE;
	memset(plan->more_vehicles, 0, sizeof(plan->more_vehicles));
	if (left == 0)
	{
		plan->serves_most = false;
		return;
	}
	plan->serves_most = plan->serves_most || fleet_is_exhausted(run, screening, plan);
	count_more_vehicles(run, screening, plan, left);
}
