/*
 * reasons.c
 *	  Verifies what a plan says of the orders that are on no route.
 */
#include "check/common.h"

/* The first test that a type fails with one order alone on it. */
static Unassigned
reason_on_vehicle(unsigned violations)
{
	if (violations & VIOLATES_FEATURE)
		return NO_FEATURE;
	if (violations & (VIOLATES_CAPACITY | VIOLATES_VOLUME | VIOLATES_PICKUP))
		return OVER_CAPACITY;
	if (violations & VIOLATES_RATE)
		return NO_RATE;
	return violations != 0 ? UNREACHABLE : NO_VEHICLE;
}

static Unassigned
reason_if_left(const PlanReview *review, int32_t order)
{
	const Instance *instance = review->instance;
	Unassigned latest = NO_FEATURE;

	if (instance->orders[order].has_spot)
		return SPOT;
	review->host->check_cancel(review->host->context);
	for (int32_t type = 0; type < instance->vehicle_count && latest != NO_VEHICLE; type++)
	{
		Unassigned reason =
			reason_on_vehicle(stop_violations(instance, &order, 1, type, review->host));

		if (reason > latest)
			latest = reason;
	}
	return latest;
}

static const char *
reason_fault(const PlanReview *review, int32_t order)
{
	uint8_t reason = review->plan->unassigned[order];

	if (review->route_of[order] != NONE)
		return reason != ASSIGNED ? "an order is both on a route and unassigned" : NULL;
	if (reason == ASSIGNED)
		return "an order is lost";
	if (review->instance->orders[order].lock != NONE)
		return "a locked order is unassigned";
	if (reason != reason_if_left(review, order))
		return "an order is unassigned for the wrong reason";
	if (reason == NO_VEHICLE && idle_vehicle_takes(review, &order, 1))
		return "an order is left although a vehicle is free for it";
	return NULL;
}

Fault
verify_reasons(const PlanReview *review)
{
	for (int32_t order = 0; order < review->instance->order_count; order++)
	{
		const char *message = reason_fault(review, order);

		check_pace(review->host, order);
		if (message != NULL)
			return fault_at(message, review->route_of[order], order);
	}
	return no_fault();
}

/* The plan that they allow is not given, so only what is plainly too many can be caught. */
Fault
verify_more_vehicles(const PlanReview *review)
{
	const Instance *instance = review->instance;
	int64_t asked = 0;
	int32_t left = 0;

	for (int32_t type = 0; type < instance->vehicle_count; type++)
	{
		if (review->plan->more_vehicles[type] < 0)
			return fault_at("the number of vehicles to add is negative", NONE, NONE);
		asked += review->plan->more_vehicles[type];
	}
	for (int32_t order = 0; order < instance->order_count; order++)
		left += review->plan->unassigned[order] == NO_VEHICLE;
	if (asked > left)
		return fault_at("there are more vehicles to add than orders left", NONE, NONE);
	return no_fault();
}
