/*
 * driving.c
 *	  Describes a depot's day as it is driven: where its stops are, their times, and the roads.
 */
#include "postgres.h"

#include <math.h>

#include "miscadmin.h"
#include "utils/float.h"

#include "pg/grouping/driving.h"

/* WGS 84, in kilometres. */
#define EQUATORIAL_RADIUS 6378.137
#define ECCENTRICITY_SQUARED 6.69437999014e-3
#define MEAN_RADIUS 6371.0088

/* Earth-centred, or on the plane as it is. */
static Location
locate(const Place *place)
{
	double longitude = place->world.x * RADIANS_PER_DEGREE;
	double latitude = place->world.y * RADIANS_PER_DEGREE;
	double normal;

	if (place->srid == SRID_PLANE)
		return (Location){.x = place->world.x, .y = place->world.y};

	normal = EQUATORIAL_RADIUS / sqrt(1 - ECCENTRICITY_SQUARED * sin(latitude) * sin(latitude));
	return (Location){.x = normal * cos(latitude) * cos(longitude),
					  .y = normal * cos(latitude) * sin(longitude),
					  .z = normal * (1 - ECCENTRICITY_SQUARED) * sin(latitude)};
}

/* A location's site is the one of Input.travel, until take_legs() renumbers it. */
static Location *
locate_stops(const DepotGroup *group)
{
	const Travel *travel = group->input->travel;
	Location depot = locate(group->depot->place);
	Location *locations = palloc(sizeof(Location) * group->instance.stop_count);

	for (int32 i = 0; i < group->instance.order_count; i++)
	{
		const Delivery *delivery = group->deliveries[i];
		Location at;

		CHECK_FOR_INTERRUPTS();
		if (i > 0 && group->orders[i].stop == group->orders[i - 1].stop)
			continue;
		at = locate(delivery->site.place);
		locations[group->orders[i].stop] = (Location){
			.x = at.x - depot.x,
			.y = at.y - depot.y,
			.z = at.z - depot.z,
			.service = delivery->terms->customer_service,
			.site = travel != NULL && delivery->customer != NULL
						? travel->customer_sites[delivery->customer->index]
						: NONE,
		};
	}
	return locations;
}

static const Timing *
time_orders(const DepotGroup *group)
{
	Timing *timings = palloc(sizeof(Timing) * group->instance.order_count);

	for (int32 i = 0; i < group->instance.order_count; i++)
	{
		const Terms *terms = group->deliveries[i]->terms;

		CHECK_FOR_INTERRUPTS();
		timings[i] = (Timing){.window_start = fmax(terms->window_start, 0),
							  .window_end = terms->window_end,
							  .service = terms->service};
	}
	return timings;
}

/*
 * Numbers the depot and its own customers, and returns the number of each site of Input.travel, or
 * NONE.  The numbers keep the order of the sites, so the legs stay sorted.
 */
static int32 *
renumber_sites(const DepotGroup *group, Location *locations, Driving *driving)
{
	const Travel *travel = group->input->travel;
	int32 *numbers = palloc(sizeof(int32) * travel->site_count);

	for (int32 site = 0; site < travel->site_count; site++)
		numbers[site] = NONE;
	numbers[group->depot->rank] = DEPOT_SITE;
	for (int32 stop = 0; stop < group->instance.stop_count; stop++)
		if (locations[stop].site != NONE)
			numbers[locations[stop].site] = DEPOT_SITE;

	for (int32 site = 0; site < travel->site_count; site++)
		if (numbers[site] != NONE)
			numbers[site] = driving->site_count++;
	for (int32 stop = 0; stop < group->instance.stop_count; stop++)
		if (locations[stop].site != NONE)
			locations[stop].site = numbers[locations[stop].site];
	return numbers;
}

/* Returns how many legs lead to numbered sites.  Copies them too, unless `taken` is NULL. */
static int32
take_departures(const Departures *from, const int32 *numbers, Leg *taken)
{
	int32 count = 0;

	CHECK_FOR_INTERRUPTS();
	for (int32 i = 0; i < from->count; i++)
	{
		Leg leg = from->legs[i];

		leg.destination = numbers[leg.destination];
		if (leg.destination == NONE)
			continue;
		if (taken != NULL)
			taken[count] = leg;
		count++;
	}
	return count;
}

static void
take_legs(const DepotGroup *group, Location *locations, Driving *driving)
{
	const Travel *travel = group->input->travel;
	int32 *numbers = renumber_sites(group, locations, driving);
	int64 *first_leg = palloc0(sizeof(int64) * (driving->site_count + 1));
	Leg *legs;

	for (int32 site = 0; site < travel->site_count; site++)
		if (numbers[site] != NONE)
			first_leg[numbers[site] + 1] =
				first_leg[numbers[site]] + take_departures(&travel->from[site], numbers, NULL);

	legs = palloc_extended(sizeof(Leg) * first_leg[driving->site_count], MCXT_ALLOC_HUGE);
	for (int32 site = 0; site < travel->site_count; site++)
		if (numbers[site] != NONE)
			take_departures(&travel->from[site], numbers, legs + first_leg[numbers[site]]);

	driving->first_leg = first_leg;
	driving->legs = legs;
	pfree(numbers);
}

static bool
depends_on_driving(const DepotGroup *group)
{
	for (int32 i = 0; i < group->instance.vehicle_count; i++)
		if (isfinite(group->types[i]->driver.max_length) ||
			group->vehicles[i].cost_per_km_driven > 0)
			return true;
	return group->input->timed;
}

const Driving *
describe_driving(const DepotGroup *group)
{
	const Depot *depot = group->depot;
	Driving *driving;
	Driver *drivers;
	Location *locations;

	if (!depends_on_driving(group))
		return NULL;

	drivers = palloc(sizeof(Driver) * group->instance.vehicle_count);
	for (int32 i = 0; i < group->instance.vehicle_count; i++)
		drivers[i] = group->types[i]->driver;
	locations = locate_stops(group);

	driving = palloc(sizeof(Driving));
	*driving = (Driving){.drivers = drivers,
						 .locations = locations,
						 .curvature = depot->place->srid == SRID_PLANE ? 0 : 1 / MEAN_RADIUS,
						 .timed = group->input->timed,
						 .opens = depot->opens,
						 .closes = depot->closes,
						 .timings = group->input->timed ? time_orders(group) : NULL};
	if (group->input->travel != NULL)
		take_legs(group, locations, driving);
	return driving;
}
