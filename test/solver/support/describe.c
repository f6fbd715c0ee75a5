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

		printf("; %g km/h, stop %g s, duration %g s, length %g%s", driver->speed * 3600,
			   driver->stop_time, driver->max_duration, driver->max_length,
			   driver->returns ? "" : ", one way");
	}
	putchar('\n');
}

static void
describe_visit(const Driving *driving, int32_t order, int32_t stop)
{
	const Timing *timing = &driving->timings[order];

	if (driving->pickups != NULL)
		printf(" collects %" PRId64 " and %" PRId64, driving->pickups[order].quantity,
			   driving->pickups[order].volume);
	if (!driving->timed)
		return;
	printf(" site %d place %d service %g + %g ready %g window %g to %g",
		   driving->locations[stop].site, driving->locations[stop].place,
		   driving->locations[stop].service, timing->service, timing->ready_at,
		   timing->window_start, timing->window_end);
	for (int32_t i = timing->first_window; i < timing->first_window + timing->window_count; i++)
		printf(" [%g to %g]", driving->windows[i].start, driving->windows[i].end);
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
	if (instance->driving != NULL)
		describe_visit(instance->driving, index, order->stop);
	putchar('\n');
}

static void
describe_shift(const Driving *driving, int32_t index)
{
	const Shift *shift = &driving->shifts[index];

	printf("# shift %d: type %d available %d, %g to %g, %d trips, reload %g; break %g after %g, "
		   "from %g to %g; fixed %g hour %g, and %g after %g\n",
		   index, shift->vehicle, shift->available, shift->starts, shift->ends, shift->max_trips,
		   shift->reload_time, shift->break_time, shift->break_after, shift->break_earliest,
		   shift->break_latest, shift->fixed_cost, shift->cost_per_second * 3600,
		   shift->overtime_cost * 3600, shift->overtime_after);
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
	for (int32_t shift = 0; driving != NULL && shift < driving->shift_count; shift++)
		describe_shift(driving, shift);
	for (int32_t order = 0; order < instance->order_count; order++)
		describe_order(instance, order);
}

void
describe_plan(const Instance *instance, const InstancePlan *plan, const char *title)
{
	printf("# %s: freight %.9g, bound %.9g\n", title, plan->freight, plan->lower_bound);
	for (const PlanRoute *route = plan->routes; route < plan->routes + plan->route_count; route++)
	{
		printf("#   type %d", route->vehicle);
		if (route->trip > 0)
			printf(", shift %d, trip %d,", route->shift, route->trip);
		printf(" for %g:", route->freight);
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
