/*
 * oracle.c
 *	  Written to be plainly right, with no thought for speed.
 */
#include "oracle.h"

#include <math.h>
#include <stddef.h>

static bool
begins_visit(const Instance *instance, const int32_t *orders, int32_t position)
{
	return position == 0 ||
		   instance->orders[orders[position]].stop != instance->orders[orders[position - 1]].stop;
}

static int32_t
count_visits(const Instance *instance, const int32_t *orders, int32_t count)
{
	int32_t visits = 0;

	for (int32_t i = 0; i < count; i++)
		visits += begins_visit(instance, orders, i);
	return visits;
}

static Leg
way_between(const Driving *driving, const Driver *driver, const Location *from, const Location *to)
{
	double chord =
		sqrt(pow(from->x - to->x, 2) + pow(from->y - to->y, 2) + pow(from->z - to->z, 2));
	double straight = chord * (1 + pow(chord * driving->curvature, 2) / 24);

	if (driving->site_count > 0 && from->site != NONE)
		for (int64_t i = driving->first_leg[from->site]; i < driving->first_leg[from->site + 1];
			 i++)
		{
			Leg leg = driving->legs[i];

			if (leg.destination == to->site)
				return (Leg){.duration = leg.duration,
							 .length = leg.length < 0 ? straight : leg.length};
		}
	return (Leg){.duration = driving->timed ? straight / driver->speed : 0, .length = straight};
}

/* The window and the service of the visit that orders[first] begins.  Returns where it ends. */
static int32_t
time_visit(const Instance *instance, const int32_t *orders, int32_t count, int32_t first,
		   Timing *visit)
{
	int32_t end = first;

	*visit = (Timing){.window_end = INFINITY};
	for (; end < count && (end == first || !begins_visit(instance, orders, end)); end++)
		if (instance->driving->timed)
		{
			const Timing *timing = &instance->driving->timings[orders[end]];

			visit->window_start = fmax(visit->window_start, timing->window_start);
			visit->window_end = fmin(visit->window_end, timing->window_end);
			visit->service += timing->service;
		}
	return end;
}

Tour
drive(const Instance *instance, const int32_t *orders, int32_t count, int32_t type, double leaving,
	  double *starts)
{
	static const Location depot = {.site = DEPOT_SITE};
	const Driving *driving = instance->driving;
	const Driver *driver = &driving->drivers[type];
	const Location *here = &depot;
	Tour tour = {.end = leaving};
	double busy = 0; /* the time so far, less the waiting */
	double latest_leaving = INFINITY;
	Leg way;

	for (int32_t first = 0, end; first < count; first = end)
	{
		const Location *next = &driving->locations[instance->orders[orders[first]].stop];
		Timing visit;
		double stay;

		end = time_visit(instance, orders, count, first, &visit);
		stay = driver->stop_time + next->service + visit.service;
		way = way_between(driving, driver, here, next);
		tour.length += way.length;
		tour.end = fmax(tour.end + way.duration, visit.window_start);
		tour.late |= tour.end > visit.window_end + TIME_TOLERANCE / 2;
		latest_leaving = fmin(latest_leaving, visit.window_end - busy - way.duration);
		for (int32_t i = first; i < end && starts != NULL; i++)
			starts[i] = tour.end;
		tour.end += stay;
		busy += way.duration + stay;
		here = next;
	}
	way = driver->returns ? way_between(driving, driver, here, &depot) : (Leg){0};
	tour.length += way.length;
	tour.end += way.duration;
	tour.duration = fmax(busy + way.duration, tour.end - latest_leaving);
	return tour;
}

double
valid_length(const Instance *instance, const int32_t *orders, int32_t count, int32_t type)
{
	const Driving *driving = instance->driving;
	Tour tour;

	if (driving == NULL)
		return 0;
	tour = drive(instance, orders, count, type, driving->opens, NULL);
	if (tour.length > driving->drivers[type].max_length + LENGTH_TOLERANCE / 2)
		return INFINITY;
	if (driving->timed &&
		(tour.late || tour.end > driving->closes + TIME_TOLERANCE / 2 ||
		 tour.duration > driving->drivers[type].max_duration + TIME_TOLERANCE / 2))
		return INFINITY;
	return tour.length;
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
	return in_one_arc && count_visits(instance, orders, count) <= vehicle->max_stops;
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

double
bill(const Instance *instance, const int32_t *orders, int32_t count, int32_t type, double length)
{
	const Vehicle *vehicle = &instance->vehicles[type];
	double step = instance->freight_step;
	double haul = 0;
	double rate = 0;
	double quantity = 0;
	double freight;

	if (isinf(length))
		return INFINITY;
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
	freight = fmax(freight + vehicle->cost_per_km_driven * length, vehicle->minimum_freight);
	return step > 0 ? step * floor(freight / step + 0.5 + ROUNDING_SLACK) : freight;
}

double
route_price(const Instance *instance, const int32_t *orders, int32_t count, int32_t type)
{
	if (!may_ride_together(instance, orders, count, type))
		return INFINITY;
	return bill(instance, orders, count, type, valid_length(instance, orders, count, type));
}
