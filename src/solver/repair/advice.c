/*
 * advice.c
 *	  Whether a short fleet could have served more, and how many more vehicles would do.
 */
#include "solver/repair/advice.h"

#include <string.h>

#include "solver/auto/solve.h"
#include "solver/model/bundling.h"
#include "solver/model/listing.h"
#include "solver/repair/tuning.h"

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

		if (plan->unassigned[o] == ASSIGNED || order->has_spot ||
			screening->unassigned[o] != ASSIGNED)
			continue;
		FOR_EACH_BIT (v, ~screening->barred[o] & screening->in_service)
			if (order->quantity == 0 || tanks[v].has_room ||
				tanks[v].least_priority < order->priority)
				return false;
		spend(run, instance->vehicle_count);
	}
	return true;
}

/* The same day, with a type for hire beside each of the fleet's, and a price on nothing else. */
typedef struct Hiring
{
	Instance instance;
	Driving driving;
	Vehicle vehicles[MAX_VEHICLES];
	Driver drivers[MAX_VEHICLES];
	int32_t
		types; /* of the fleet; the hired type of each comes so many later, or else replaces it */
} Hiring;

/* The cheapest plan then hires the fewest vehicles. */
static void
offer_vehicles(Run *run, Hiring *hiring, const Instance *instance)
{
	const Driving *driving = instance->driving;
	int32_t types = instance->vehicle_count;
	int32_t own_shifts = driving != NULL && driving->timed ? driving->shift_count : 0;
	int32_t shift_count = hiring->types > 0 ? 2 * own_shifts : own_shifts;
	Shift *shifts = ALLOCATE(run, Shift, shift_count);

	for (int32_t v = 0; v < hiring->types + types; v++)
	{
		const Vehicle *own = &instance->vehicles[v % types];
		bool hired = v >= hiring->types;
		double cost = !hired ? OWN_VEHICLE_COST : own->available > 0 ? 1 : OUT_OF_SERVICE_COST;

		if (driving != NULL)
			hiring->drivers[v] = driving->drivers[v % types];
		hiring->vehicles[v] = (Vehicle){.capacity = own->capacity,
										.volume = own->volume,
										.max_stops = own->max_stops,
										.available = hired ? UNLIMITED : own->available,
										.fixed_cost = hiring->drivers[v].has_shifts ? 0 : cost};
	}
	for (int32_t s = 0; s < shift_count; s++)
	{
		bool hired = s >= shift_count - own_shifts;

		shifts[s] = driving->shifts[s % own_shifts];
		shifts[s].vehicle += hired ? hiring->types : 0;
		shifts[s].available = hired ? UNLIMITED : shifts[s].available;
		shifts[s].fixed_cost = hired ? 1 : OWN_VEHICLE_COST;
		shifts[s].cost_per_second = shifts[s].overtime_cost = 0;
	}
	hiring->instance.vehicle_count = hiring->types + types;
	hiring->instance.vehicles = hiring->vehicles;
	hiring->driving.drivers = hiring->drivers;
	hiring->driving.shift_count = shift_count;
	hiring->driving.shifts = shifts;
}

/* Each is a bundle of its own.  Those that no type may take are not to be planned. */
static void
offer_orders(Run *run, Hiring *hiring, const Screening *screening, const InstancePlan *plan)
{
	const Instance *instance = screening->instance;
	Order *orders = RESERVE(run, Order, instance->order_count);

	for (int32_t o = 0; o < instance->order_count; o++)
	{
		bool wanted = plan->unassigned[o] == NO_VEHICLE ||
					  (plan->unassigned[o] == ASSIGNED && hiring->types > 0);

		orders[o] = instance->orders[o];
		orders[o].has_spot = false;
		orders[o].priority = 0;
		orders[o].bundle = o;
		orders[o].lock = hiring->types > 0 ? orders[o].lock : NONE;
		orders[o].barred =
			wanted ? screening->barred[o] | screening->barred[o] << hiring->types : UINT64_MAX;

		spend(run, 20);
	}
	hiring->instance.orders = orders;
	hiring->instance.lock_count = hiring->types > 0 ? instance->lock_count : 0;
}

/* The plan as it is, of a problem in which each order is an item. */
static Plan *
copy_plan(const Bundling *bundling, const InstancePlan *plan)
{
	const Problem *problem = bundling->problem;
	Listing listing = listing_create(problem->run, plan->route_count, problem->item_count);
	Plan *copy = plan_create(problem);

	for (const PlanRoute *route = plan->routes; route < plan->routes + plan->route_count; route++)
	{
		listing.routes[listing.route_count++] = (ListedRoute){
			listing.item_count, route->count,
			(Quote){problem->vehicles[route->vehicle].fixed_cost, route->vehicle},
			(DutyPlace){route->trip, route->shift, route->trip == 1 ? OWN_VEHICLE_COST : 0},
			NO_ORIGIN};
		for (int32_t at = route->first; at < route->first + route->count; at++)
			listing.items[listing.item_count++] = bundling->item_of[plan->sequence[at]];
	}
	write_listing(copy, &listing);
	listing_free(problem->run, &listing);
	return copy;
}

/*
 * Plans the day again with vehicles for hire, from the plan that it has.  Where there are too many
 * types to double them, it plans only the orders that are left.
 */
static void
count_more_vehicles(Run *run, const Screening *screening, const Parameters *given,
					InstancePlan *plan)
{
	const Instance *instance = screening->instance;
	Hiring *hiring = ALLOCATE(run, Hiring, 1);
	Parameters parameters = *given;
	Outcome outcome = {.verdict = SOLVED};
	Bundling bundling;
	Plan *hired;
	double seconds;

	hiring->instance = *instance;
	hiring->instance.freight_step = 0;
	hiring->types = 2 * instance->vehicle_count <= MAX_VEHICLES ? instance->vehicle_count : 0;
	if (instance->driving != NULL)
	{
		hiring->driving = *instance->driving;
		hiring->instance.driving = &hiring->driving;
	}
	offer_vehicles(run, hiring, instance);
	offer_orders(run, hiring, screening, plan);
	bundling = bundle_orders(run, &hiring->instance, &outcome);
	bundling.problem->is_subproblem = true;
	hired = hiring->types > 0 ? copy_plan(&bundling, plan) : plan_create(bundling.problem);

	seconds = ADVICE_SHARE * default_seconds(bundling.problem) * MIN(given->effort, 1);
	if (run->time_limit >= 0)
		seconds = MIN(seconds, (run->time_limit - run->now) / 2);
	parameters.shorten = false;
	parameters.gap = 0;
	solve_problem(hired, &parameters, (Mandate){.seconds = seconds, .search = true}, &outcome);
	for (const Route *route = hired->routes; route < hired->routes + hired->route_limit; route++)
		if (route->count > 0 && route->vehicle >= hiring->types && route->duty_place.trip <= 1)
			plan->more_vehicles[route->vehicle - hiring->types]++;

	plan_free(hired);
	RELEASE(run, outcome.plan.unassigned, bundling.screening.barred, bundling.screening.unassigned,
			bundling.screening.if_left, (void *) hiring->instance.orders,
			(void *) hiring->driving.shifts);
	bundling_free(&bundling);
	run_release(run, hiring);
}

void
advise_on_shortage(Run *run, const Screening *screening, const Parameters *parameters,
				   InstancePlan *plan)
{
	int32_t left = NONE;
	int32_t hired = 0;

	for (int32_t o = 0; o < screening->instance->order_count; o++)
		left = plan->unassigned[o] == NO_VEHICLE ? o : left;
	memset(plan->more_vehicles, 0, sizeof(plan->more_vehicles));
	if (left == NONE)
	{
		plan->serves_most = false;
		return;
	}
	plan->serves_most = plan->serves_most || fleet_is_exhausted(run, screening, plan);
	count_more_vehicles(run, screening, parameters, plan);

	/*
	 * That plan divides bundles at will and is not the cheapest, so it may need none where this
	 * does.
	 */
	for (int32_t v = 0; v < screening->instance->vehicle_count; v++)
		hired += plan->more_vehicles[v];
	if (hired == 0)
		plan->more_vehicles[lowest_bit(~screening->barred[left])] = 1;
}
