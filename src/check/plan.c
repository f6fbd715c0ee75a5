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

/* The part of one route's price that the order of its additions can change. */
#define SUM_ERROR 1e-13

static const struct
{
	Violation violation;
	const char *message;
} route_faults[] = {
	{VIOLATES_FEATURE, "a route's vehicle lacks a feature"},
	{VIOLATES_CAPACITY, "a route exceeds its vehicle's capacity"},
	{VIOLATES_VOLUME, "a route exceeds its vehicle's volume"},
	{VIOLATES_MAX_STOPS, "a route exceeds its vehicle's stop limit"},
	{VIOLATES_RATE, "a route goes beyond its vehicle's last band, or outside its zones"},
	{VIOLATES_LOCKED_VEHICLE, "a lock is not on the vehicle that it names"},
	{VIOLATES_WINDOW, "a route misses a window"},
	{VIOLATES_CLOSES, "a route ends after the depot closes"},
	{VIOLATES_MAX_DURATION, "a route exceeds its driver's shift"},
	{VIOLATES_MAX_LENGTH, "a route exceeds its length limit"},
	{VIOLATES_ANGLE, "a route exceeds the angle limit"},
	{VIOLATES_COMPATIBILITY, "a route carries incompatible categories"},
	{VIOLATES_LOCKS, "a route carries orders of two locks"},
	{VIOLATES_CLOSED_LOCK, "a free order has joined a closed lock"},
	{VIOLATES_PICKUP, "a route collects more than its vehicle holds"},
	{VIOLATES_BLOCKED, "a route takes a blocked leg"},
	{VIOLATES_SHIFT_END, "a duty ends after its shift"},
	{VIOLATES_BREAK, "a duty has no room for its break"},
	{VIOLATES_MAX_TRIPS, "a duty has more trips than its shift allows"},
};

static bool
same_amount(double claimed, double measured)
{
	return fabs(claimed - measured) <= MONEY_TOLERANCE * measured;
}

/* Right at the point where it turns, the solver's sum may be rounded the other way. */
static bool
same_freight(const Instance *instance, double claimed, const Bill *bill)
{
	return same_amount(claimed, round_freight(instance, bill->unrounded * (1 - SUM_ERROR))) ||
		   same_amount(claimed, round_freight(instance, bill->unrounded * (1 + SUM_ERROR)));
}

/* Enters a route's orders in the review, once it is safe to index with them. */
static Fault
enter_route(PlanReview *review, int32_t index)
{
	const Instance *instance = review->instance;
	const PlanRoute *route = &review->plan->routes[index];

	if (route->count <= 0)
		return fault_at("a route is empty", index, NONE);
	if (route->first < 0 || route->first > instance->order_count - route->count)
		return fault_at("a route lies outside the sequence", index, NONE);
	if (route->vehicle < 0 || route->vehicle >= instance->vehicle_count)
		return fault_at("a route has an unknown vehicle", index, NONE);
	if (++review->used[route->vehicle] > instance->vehicles[route->vehicle].available)
		return fault_at("more vehicles of a type are used than are available", index, NONE);

	for (int32_t i = 0; i < route->count; i++)
	{
		int32_t order = review->plan->sequence[route->first + i];

		check_pace(review->host, i + 1);
		if (order < 0 || order >= instance->order_count)
			return fault_at("a route has an unknown order", index, NONE);
		if (review->route_of[order] != NONE)
			return fault_at("an order is delivered twice", index, order);
		review->route_of[order] = index;
	}
	return no_fault();
}

/* Counts the duty that a route begins, or sees that it follows the trip before it. */
static Fault
enter_trip(PlanReview *review, int32_t index)
{
	const Instance *instance = review->instance;
	const PlanRoute *route = &review->plan->routes[index];

	if (!works_shifts(instance, route->vehicle))
		return route->trip == 0
				   ? no_fault()
				   : fault_at("a route is a trip of a type without shifts", index, NONE);
	if (route->trip < 1 || route->shift < 0 || route->shift >= count_shifts(instance) ||
		instance->driving->shifts[route->shift].vehicle != route->vehicle)
		return fault_at("a route is on no shift of its type", index, NONE);
	if (route->trip > 1 &&
		(index == 0 || route[-1].trip != route->trip - 1 || route[-1].shift != route->shift))
		return fault_at("a trip does not follow the one before it", index, NONE);
	if (route->trip == 1 &&
		++review->duties[route->shift] > instance->driving->shifts[route->shift].available)
		return fault_at("a shift has more duties than drivers", index, NONE);
	return no_fault();
}

static Fault
verify_report(const PlanReview *review, int32_t index, const RouteReport *report)
{
	for (size_t i = 0; i < sizeof(route_faults) / sizeof(route_faults[0]); i++)
		if (report->violations & route_faults[i].violation)
			return fault_at(route_faults[i].message, index, NONE);
	if (!same_freight(review->instance, review->plan->routes[index].freight, &report->bill))
		return fault_at("a route's freight is wrong", index, NONE);
	if (report->visits != report->stops)
		return fault_at("a route visits a stop twice", index, NONE);
	return no_fault();
}

static void
add_duty_cost(PlanReview *review, const RouteReport *report)
{
	const Shift *shift = &review->instance->driving->shifts[report->shift];
	double least = unrounded_duty_cost(shift, report->tour.duty_duration - TIME_TOLERANCE);
	double most = unrounded_duty_cost(shift, report->tour.duty_duration + TIME_TOLERANCE);

	review->least_duty_costs += round_freight(review->instance, least * (1 - SUM_ERROR));
	review->most_duty_costs += round_freight(review->instance, most * (1 + SUM_ERROR));
}

static Fault
verify_duty(PlanReview *review, int32_t first, int32_t count)
{
	const Host *host = review->host;
	const PlanRoute *routes = review->plan->routes + first;
	TripToCheck *trips = host->allocate(host->context, sizeof(TripToCheck) * (size_t) count);
	RouteReport *reports = host->allocate(host->context, sizeof(RouteReport) * (size_t) count);
	DutyToCheck duty = {.vehicle = routes->vehicle,
						.shift = routes->trip > 0 ? routes->shift : NONE,
						.trip_count = count,
						.trips = trips};
	Fault fault = no_fault();

	for (int32_t i = 0; i < count; i++)
		trips[i] = (TripToCheck){.orders = review->plan->sequence + routes[i].first,
								 .count = routes[i].count};
	check_duty(review->instance, &duty, reports, host);
	for (int32_t i = 0; i < count && fault.message == NULL; i++)
		fault = verify_report(review, first + i, &reports[i]);
	if (duty.shift != NONE)
		add_duty_cost(review, reports);
	host->release(host->context, reports);
	host->release(host->context, trips);
	return fault;
}

static Fault
verify_routes(PlanReview *review)
{
	const InstancePlan *plan = review->plan;
	Fault fault = no_fault();

	for (int32_t first = 0, end = 1; end <= plan->route_count && fault.message == NULL; end++)
	{
		fault = enter_route(review, end - 1);
		if (fault.message == NULL)
			fault = enter_trip(review, end - 1);
		if (fault.message != NULL || (end < plan->route_count && plan->routes[end].trip > 1))
			continue;
		fault = verify_duty(review, first, end - first);
		first = end;
	}
	return fault;
}

static Fault
verify_locks(const PlanReview *review)
{
	const Instance *instance = review->instance;
	int32_t *route_of_lock = allocate_indexes(instance->lock_count, review->host);
	Fault fault = no_fault();

	for (int32_t order = 0; order < instance->order_count && fault.message == NULL; order++)
	{
		int32_t lock = instance->orders[order].lock;
		int32_t route = review->route_of[order];

		check_pace(review->host, order);
		if (lock == NONE)
			continue;
		if (route_of_lock[lock] != NONE && route_of_lock[lock] != route)
			fault = fault_at("a lock is divided between routes", route, order);
		route_of_lock[lock] = route;
	}
	review->host->release(review->host->context, route_of_lock);
	return fault;
}

static Fault
verify_freight(const PlanReview *review)
{
	const InstancePlan *plan = review->plan;
	double freight = 0;

	for (int32_t index = 0; index < plan->route_count; index++)
		freight += plan->routes[index].freight;
	for (int32_t order = 0; order < review->instance->order_count; order++)
		if (plan->unassigned[order] == SPOT)
			freight += review->instance->orders[order].spot_freight;

	if (!(plan->freight >= (freight + review->least_duty_costs) * (1 - MONEY_TOLERANCE) &&
		  plan->freight <= (freight + review->most_duty_costs) * (1 + MONEY_TOLERANCE)))
		return fault_at("the plan's freight is not the sum of its parts", NONE, NONE);
	if (isnan(plan->lower_bound) || plan->lower_bound > plan->freight * (1 + MONEY_TOLERANCE))
		return fault_at("the lower bound is above the freight", NONE, NONE);
	if (plan->optimal && !same_amount(plan->lower_bound, plan->freight))
		return fault_at("the plan is called optimal, but its bound does not prove it", NONE, NONE);
	return no_fault();
}

static Fault
verify_costly_order(const PlanReview *review)
{
	int32_t order = review->plan->costly_order;

	if (review->plan->dividing_saves && (order < 0 || order >= review->instance->order_count))
		return fault_at("the bundle that would pay to divide is unknown", NONE, NONE);
	return no_fault();
}

/* Each previous route has a number to pass on, and to one route only. */
static Fault
verify_repair(const PlanReview *review)
{
	const PreviousPlan *previous = review->instance->previous;
	Fault fault = no_fault();
	int32_t *continued_by;

	if (!review->plan->repaired)
		return fault;
	if (previous == NULL)
		return fault_at("the plan is called a repair, but there is no previous one", NONE, NONE);

	continued_by = allocate_indexes(previous->route_count, review->host);
	for (int32_t index = 0; index < review->plan->route_count && fault.message == NULL; index++)
	{
		int32_t continued = review->plan->routes[index].previous;

		if (continued == NONE)
			continue;
		if (continued < 0 || continued >= previous->route_count)
			fault = fault_at("a route continues an unknown route", index, NONE);
		else if (continued_by[continued] != NONE)
			fault = fault_at("two routes continue the same route", index, NONE);
		else
			continued_by[continued] = index;
	}
	review->host->release(review->host->context, continued_by);
	return fault;
}

Fault
check_plan(const Instance *instance, const InstancePlan *plan, const Host *host)
{
	static Fault (*const checks[])(const PlanReview *) = {
		verify_reasons,      verify_locks,         verify_bundles, verify_freight,
		verify_costly_order, verify_more_vehicles, verify_repair};
	PlanReview review = {.instance = instance, .plan = plan, .host = host};
	Fault fault;

	if (plan->route_count < 0 || plan->route_count > instance->order_count)
		return fault_at("the number of routes is impossible", NONE, NONE);

	review.route_of = allocate_indexes(instance->order_count, host);
	review.duties = allocate_indexes(count_shifts(instance), host);
	for (int32_t shift = 0; shift < count_shifts(instance); shift++)
		review.duties[shift] = 0;
	fault = verify_routes(&review);
	for (size_t i = 0; i < sizeof(checks) / sizeof(checks[0]) && fault.message == NULL; i++)
		fault = checks[i](&review);
	host->release(host->context, review.duties);
	host->release(host->context, review.route_of);
	return fault;
}
