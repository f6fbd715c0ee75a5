/*
 * describe.c
 *	  A line for each vehicle, order and route.
 */
#include "describe.h"

#include <inttypes.h>
#include <stdio.h>

static void
describe_vehicle(const Instance *instance, int32_t type)
{
	const Vehicle *vehicle = &instance->vehicles[type];

	printf("# type %d: capacity %" PRId64 " volume %.3g stops %d available %d; fixed %g km %g "
		   "stop %g after %d, minimum %g, rate %g from %g, driven %g%s",
		   type, vehicle->capacity, (double) vehicle->volume, vehicle->max_stops,
		   vehicle->available, vehicle->fixed_cost, vehicle->cost_per_km, vehicle->cost_per_stop,
		   vehicle->free_stops, vehicle->minimum_freight, vehicle->cost_per_quantity,
		   vehicle->minimum_quantity, vehicle->cost_per_km_driven,
		   vehicle->zones != NULL ? ", by zone" : "");
	for (const Band *band = vehicle->bands; band < vehicle->bands + vehicle->band_count; band++)
		printf(" [to %g: %g + %g/km, rate %g]", band->up_to, band->price, band->price_per_km,
			   band->price_per_quantity);
	if (instance->driving != NULL)
	{
		const Driver *driver = &instance->driving->drivers[type];

		printf("; %g km/h, stop %g s, shift %g s, length %g%s", driver->speed * 3600,
			   driver->stop_time, driver->max_duration, driver->max_length,
			   driver->returns ? "" : ", one way");
	}
	putchar('\n');
}

static void
describe_order(const Instance *instance, int32_t index)
{
	const Order *order = &instance->orders[index];

	printf("# order %d: quantity %" PRId64 " volume %" PRId64 " at %g km, %g degrees; stop %d "
		   "category %d bundle %d barred %#" PRIx64 " zone %d priority %d",
		   index, order->quantity, order->volume, order->distance,
		   (double) instance->stops[order->stop].azimuth / ANGLE_PER_DEGREE, order->stop,
		   order->category, order->bundle, order->barred, order->zone, order->priority);
	if (order->has_spot)
		printf(" spot %g", order->spot_freight);
	if (order->lock != NONE)
		printf(" lock %d", order->lock);
	if (order->lock != NONE && instance->locks != NULL)
		printf(" on %d%s", instance->locks[order->lock].vehicle,
			   instance->locks[order->lock].closed ? " closed" : "");
	if (instance->driving != NULL && instance->driving->timed)
		printf(" window %g to %g", instance->driving->timings[index].window_start,
			   instance->driving->timings[index].window_end);
	putchar('\n');
}

void
describe_instance(const Instance *instance)
{
	const Driving *driving = instance->driving;

	printf("# %d orders, %g degrees, %d categories, rounding %g", instance->order_count,
		   (double) instance->max_angle / ANGLE_PER_DEGREE, instance->category_count,
		   instance->freight_step);
	if (driving != NULL && driving->timed)
		printf(", open %g to %g, %d sites", driving->opens, driving->closes, driving->site_count);
	putchar('\n');
	for (int32_t type = 0; type < instance->vehicle_count; type++)
		describe_vehicle(instance, type);
	for (int32_t order = 0; order < instance->order_count; order++)
		describe_order(instance, order);
}

void
describe_plan(const Instance *instance, const InstancePlan *plan, const char *title)
{
	printf("# %s: freight %.9g, bound %.9g\n", title, plan->freight, plan->lower_bound);
	for (const PlanRoute *route = plan->routes; route < plan->routes + plan->route_count; route++)
	{
		printf("#   type %d for %g:", route->vehicle, route->freight);
		for (int32_t i = 0; i < route->count; i++)
			printf(" %d", plan->sequence[route->first + i]);
		putchar('\n');
	}
	for (int32_t order = 0; order < instance->order_count; order++)
		if (plan->unassigned[order] != ASSIGNED)
			printf("#   order %d is on no route, for reason %d\n", order, plan->unassigned[order]);
}

void
describe_outcome(const Instance *instance, const Outcome *outcome)
{
	describe_instance(instance);
	if (outcome->verdict == SOLVED)
		describe_plan(instance, &outcome->plan, "the solver's plan");
	else
		printf("# verdict %d, culprit %d\n", outcome->verdict, outcome->culprit);
}
