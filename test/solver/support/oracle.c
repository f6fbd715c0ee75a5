/*
 * oracle.c
 *	  Written to be plainly right, with no thought for speed.
 */
#include "oracle.h"

#include <math.h>
#include <stddef.h>

static int32_t
count_visits(const Instance *instance, const int32_t *orders, int32_t count)
{
	int32_t visits = 0;

	for (int32_t first = 0; first < count; visits++)
		first += orders_in_first_visit(instance, orders + first, count - first);
	return visits;
}

/* Whether the arc of the angle limit, clockwise from an azimuth, holds every stop. */
static bool
arc_holds_all(const Instance *instance, const int32_t *orders, int32_t count, int32_t start)
{
	for (int32_t i = 0; i < count; i++)
	{
		int32_t azimuth = instance->stops[instance->orders[orders[i]].stop].azimuth;

		if (azimuth != NO_AZIMUTH &&
			(azimuth - start + FULL_CIRCLE) % FULL_CIRCLE > instance->max_angle)
			return false;
	}
	return true;
}

bool
may_ride_together(const Instance *instance, const int32_t *orders, int32_t count, int32_t type)
{
	const Vehicle *vehicle = &instance->vehicles[type];
	int64_t quantity = 0;
	int64_t volume = 0;
	uint64_t on_board = 0;
	bool in_one_arc = false;

	for (int32_t i = 0; i < count; i++)
	{
		const Order *order = &instance->orders[orders[i]];

		quantity += order->quantity;
		volume += order->volume;
		on_board |= UINT64_C(1) << order->category;
		if (quantity > vehicle->capacity || volume > vehicle->volume ||
			(order->barred >> type & 1) || (on_board & ~instance->compatible[order->category]) != 0)
			return false;
		in_one_arc = in_one_arc ||
					 arc_holds_all(instance, orders, count, instance->stops[order->stop].azimuth);
	}
	return in_one_arc;
}

/* What is on board once the first `done` orders are delivered. */
static bool
load_fits(const Instance *instance, const int32_t *orders, int32_t count, int32_t done,
		  const Vehicle *vehicle)
{
	int64_t quantity = 0;
	int64_t volume = 0;

	for (int32_t i = 0; i < count; i++)
	{
		const Order *order = &instance->orders[orders[i]];
		const Pickup *pickup = &instance->driving->pickups[orders[i]];

		quantity += i < done ? pickup->quantity : order->quantity;
		volume += i < done ? pickup->volume : order->volume;
	}
	return quantity <= vehicle->capacity && volume <= vehicle->volume;
}

bool
visits_are_valid(const Instance *instance, const int32_t *orders, int32_t count, int32_t type)
{
	const Vehicle *vehicle = &instance->vehicles[type];
	bool collects = instance->driving != NULL && instance->driving->pickups != NULL;

	for (int32_t first = 0, end; first < count; first = end)
	{
		end = first + orders_in_first_visit(instance, orders + first, count - first);
		if (collects && !load_fits(instance, orders, count, end, vehicle))
			return false;
		for (int32_t i = first; i < end; i++)
			for (int32_t later = end; later < count; later++)
				if (instance->orders[orders[i]].stop == instance->orders[orders[later]].stop &&
					have_same_windows(instance, orders[i], orders[later]))
					return false;
	}
	return count_visits(instance, orders, count) <= vehicle->max_stops;
}

/* The haul and the rate of one order. */
static ZoneRate
quote(const Vehicle *vehicle, const Order *order)
{
	double near_edge = 0;

	if (vehicle->zones != NULL)
		return order->zone == NONE ? (ZoneRate){INFINITY, 0} : vehicle->zones[order->zone];
	if (vehicle->band_count == 0)
		return (ZoneRate){vehicle->cost_per_km * order->distance, vehicle->cost_per_quantity};
	for (const Band *band = vehicle->bands; band < vehicle->bands + vehicle->band_count; band++)
	{
		if (order->distance <= band->up_to)
			return (ZoneRate){band->price + band->price_per_km * (order->distance - near_edge),
							  band->price_per_quantity};
		near_edge = band->up_to;
	}
	return (ZoneRate){INFINITY, 0};
}

static double
rounded(const Instance *instance, double freight)
{
	double step = instance->freight_step;

	return step > 0 ? step * floor(freight / step + 0.5 + ROUNDING_SLACK) : freight;
}

double
bill(const Instance *instance, const int32_t *orders, int32_t count, int32_t type, double length)
{
	const Vehicle *vehicle = &instance->vehicles[type];
	double haul = 0;
	double rate = 0;
	double quantity = 0;
	double freight;

	for (int32_t i = 0; i < count; i++)
	{
		ZoneRate own = quote(vehicle, &instance->orders[orders[i]]);

		haul = fmax(haul, own.price);
		rate = fmax(rate, own.price_per_quantity);
		quantity += (double) instance->orders[orders[i]].quantity;
	}
	freight = vehicle->fixed_cost + haul + rate * fmax(quantity, vehicle->minimum_quantity);
	freight += vehicle->cost_per_stop *
			   fmax(count_visits(instance, orders, count) - vehicle->free_stops, 0);
	return rounded(instance,
				   fmax(freight + vehicle->cost_per_km_driven * length, vehicle->minimum_freight));
}

double
duty_cost(const Timetable *timetable, int32_t type)
{
	const Driving *driving = timetable->instance->driving;
	const Shift *shift = timetable->shift;
	double duration;

	if (timetable->blocked ||
		timetable->length > driving->drivers[type].max_length + LENGTH_TOLERANCE / 2)
		return INFINITY;
	duration = driving->timed ? least_duration(timetable) : 0;
	if (isinf(duration))
		return INFINITY;
	if (shift == NULL)
		return 0;
	return rounded(timetable->instance,
				   shift->fixed_cost + shift->cost_per_second * duration +
					   shift->overtime_cost * fmax(duration - shift->overtime_after, 0));
}

double
duty_price(const Instance *instance, DutyRoutes duty, double *freights)
{
	int32_t type = duty.routes[0].vehicle;
	Timetable timetable;
	double price = 0;

	if (instance->driving != NULL)
	{
		lay_out_timetable(&timetable, instance, duty);
		price = duty_cost(&timetable, type);
	}
	for (int32_t r = 0; r < duty.count; r++)
	{
		const int32_t *orders = duty.sequence + duty.routes[r].first;
		int32_t count = duty.routes[r].count;
		double length = instance->driving != NULL ? timetable.route_lengths[r] : 0;
		double freight = may_ride_together(instance, orders, count, type) &&
								 visits_are_valid(instance, orders, count, type)
							 ? bill(instance, orders, count, type, length)
							 : INFINITY;

		if (freights != NULL)
			freights[r] = freight;
		price += freight;
	}
	return price;
}

double
route_price(const Instance *instance, const int32_t *orders, int32_t count, int32_t type)
{
	PlanRoute route = {.vehicle = type, .count = count};

	return duty_price(instance, (DutyRoutes){orders, &route, 1}, NULL);
}

DutyRoutes
duty_at(const InstancePlan *plan, int32_t route)
{
	int32_t count = 1;

	while (route + count < plan->route_count && plan->routes[route + count].trip > 1)
		count++;
	return (DutyRoutes){plan->sequence, plan->routes + route, count};
}
