/*
 * plan.c
 *	  Verifies a whole plan: every order accounted for once, every route valid, the sums right.
 *
 * Nothing in the plan is trusted, its indexes least of all: a solver's fault must become an
 * error, not a wild read.
 */
#include <math.h>

#include "check/common.h"

/* The solver adds the same amounts in another order. */
#define MONEY_TOLERANCE 1e-9

static bool
same_amount(double claimed, double measured)
{
	return fabs(claimed - measured) <= MONEY_TOLERANCE * measured;
}

static const char *
describe_violation(unsigned violations)
{
	if (violations & VIOLATES_CAPACITY)
		return "a route exceeds its vehicle's capacity";
	if (violations & VIOLATES_VOLUME)
		return "a route exceeds its vehicle's volume";
	if (violations & VIOLATES_MAX_STOPS)
		return "a route exceeds its vehicle's stop limit";
	if (violations & VIOLATES_RATE)
		return "a route goes beyond its vehicle's last band";
	if (violations & VIOLATES_ANGLE)
		return "a route exceeds the angle limit";
	if (violations & VIOLATES_COMPATIBILITY)
		return "a route carries incompatible categories";
	return "a route carries orders of two locks";
}

/* Enters a route's orders in the ledger, once it is safe to index with them. */
static Fault
enter_route(const Instance *instance, const InstancePlan *plan, int32_t index, Ledger *ledger,
			const Host *host)
{
	const PlanRoute *route = &plan->routes[index];

	if (route->count <= 0)
		return fault_at("a route is empty", index, NONE);
	if (route->first < 0 || route->first > instance->order_count - route->count)
		return fault_at("a route lies outside the sequence", index, NONE);
	if (route->vehicle < 0 || route->vehicle >= instance->vehicle_count)
		return fault_at("a route has an unknown vehicle", index, NONE);
	if (++ledger->used[route->vehicle] > instance->vehicles[route->vehicle].available)
		return fault_at("more vehicles of a type are used than are available", index, NONE);

	ledger->cargo_of[index] = (Cargo){0};
	for (int32_t i = 0; i < route->count; i++)
	{
		int32_t order = plan->sequence[route->first + i];

		check_pace(host, i + 1);
		if (order < 0 || order >= instance->order_count)
			return fault_at("a route has an unknown order", index, NONE);
		if (ledger->route_of[order] != NONE)
			return fault_at("an order is delivered twice", index, order);
		ledger->route_of[order] = index;
		cargo_add(&ledger->cargo_of[index], &instance->orders[order]);
	}
	return no_fault();
}

static Fault
verify_route(const Instance *instance, const InstancePlan *plan, int32_t index, const Host *host)
{
	const PlanRoute *route = &plan->routes[index];
	const int32_t *orders = plan->sequence + route->first;
	RouteReport report = check_route(instance, orders, route->count, route->vehicle, host);
	int32_t visits = 1;

	if (report.violations != 0)
		return fault_at(describe_violation(report.violations), index, NONE);
	if (!same_amount(route->freight, report.freight))
		return fault_at("a route's freight is wrong", index, NONE);
	for (int32_t i = 1; i < route->count; i++)
	{
		check_pace(host, i);
		visits += instance->orders[orders[i]].stop != instance->orders[orders[i - 1]].stop;
	}
	if (visits != report.stops)
		return fault_at("a route visits a stop twice", index, NONE);
	return no_fault();
}

static Fault
verify_routes(const Instance *instance, const InstancePlan *plan, Ledger *ledger, const Host *host)
{
	double freight = 0;

	for (int32_t index = 0; index < plan->route_count; index++)
	{
		Fault fault = enter_route(instance, plan, index, ledger, host);

		if (fault.message == NULL)
			fault = verify_route(instance, plan, index, host);
		if (fault.message != NULL)
			return fault;
		freight += plan->routes[index].freight;
	}
	if (!same_amount(plan->freight, freight))
		return fault_at("the plan's freight is not the sum of its routes'", NONE, NONE);
	return no_fault();
}

static Unassigned
reason_if_left(const Instance *instance, const Order *order)
{
	Cargo cargo = {0};
	Unassigned reason = OVER_CAPACITY;

	cargo_add(&cargo, order);
	for (int32_t type = 0; type < instance->vehicle_count; type++)
	{
		unsigned violations = cargo_violations(&instance->vehicles[type], &cargo);

		if (violations == 0)
			return NO_VEHICLE;
		if (violations == VIOLATES_RATE)
			reason = NO_RATE;
	}
	return reason;
}

static Fault
verify_reasons(const Instance *instance, const InstancePlan *plan, const Ledger *ledger,
			   const Host *host)
{
	for (int32_t order = 0; order < instance->order_count; order++)
	{
		int32_t route = ledger->route_of[order];
		uint8_t reason = plan->unassigned[order];

		check_pace(host, order);
		if (route != NONE && reason != ASSIGNED)
			return fault_at("an order is both on a route and unassigned", route, order);
		if (route == NONE && reason == ASSIGNED)
			return fault_at("an order is lost", NONE, order);
		if (route == NONE && reason != reason_if_left(instance, &instance->orders[order]))
			return fault_at("an order is unassigned for the wrong reason", NONE, order);
	}
	return no_fault();
}

static Fault
verify_locks(const Instance *instance, const Ledger *ledger, const Host *host)
{
	int32_t *route_of_lock =
		host->allocate(host->context, sizeof(int32_t) * ((size_t) instance->lock_count + 1));
	Fault fault = no_fault();

	for (int32_t lock = 0; lock < instance->lock_count; lock++)
		route_of_lock[lock] = NONE;
	for (int32_t order = 0; order < instance->order_count && fault.message == NULL; order++)
	{
		int32_t lock = instance->orders[order].lock;
		int32_t route = ledger->route_of[order];

		check_pace(host, order);
		if (lock == NONE)
			continue;
		if (route == NONE)
			fault = fault_at("a locked order is unassigned", NONE, order);
		else if (route_of_lock[lock] != NONE && route_of_lock[lock] != route)
			fault = fault_at("a lock is divided between routes", route, order);
		route_of_lock[lock] = route;
	}
	host->release(host->context, route_of_lock);
	return fault;
}

static Fault
verify_bound(const InstancePlan *plan)
{
	if (isnan(plan->lower_bound) || plan->lower_bound > plan->freight * (1 + MONEY_TOLERANCE))
		return fault_at("the lower bound is above the freight", NONE, NONE);
	if (plan->optimal && !same_amount(plan->lower_bound, plan->freight))
		return fault_at("the plan is called optimal, but its bound does not prove it", NONE, NONE);
	return no_fault();
}

Fault
check_plan(const Instance *instance, const InstancePlan *plan, const Host *host)
{
	Ledger ledger = {0};
	Fault fault;

	if (plan->route_count < 0 || plan->route_count > instance->order_count)
		return fault_at("the number of routes is impossible", NONE, NONE);

	/* One spare element each, since the host gives no empty blocks. */
	ledger.route_of =
		host->allocate(host->context, sizeof(int32_t) * ((size_t) instance->order_count + 1));
	ledger.cargo_of =
		host->allocate(host->context, sizeof(Cargo) * ((size_t) plan->route_count + 1));
	for (int32_t order = 0; order < instance->order_count; order++)
		ledger.route_of[order] = NONE;

	fault = verify_routes(instance, plan, &ledger, host);
	if (fault.message == NULL)
		fault = verify_reasons(instance, plan, &ledger, host);
	if (fault.message == NULL)
		fault = verify_locks(instance, &ledger, host);
	if (fault.message == NULL)
		fault = check_bundles(instance, plan, &ledger, host);
	if (fault.message == NULL)
		fault = verify_bound(plan);

	host->release(host->context, ledger.cargo_of);
	host->release(host->context, ledger.route_of);
	return fault;
}
