/*
 * driving.c
 *	  Describes a depot's day as it is driven: where its stops are, their times, and the roads.
 */
#include "postgres.h"

#include <math.h>

#include "miscadmin.h"

#include "pg/grouping/driving.h"
#include "pg/grouping/shifts.h"

/* WGS 84, in kilometres. */
#define MEAN_RADIUS 6371.0088

/* A location's site is the one of Input.travel, until take_legs() renumbers it. */
static Location *
locate_stops(const DepotGroup *group)
{
	const Travel *travel = group->input->travel;
	Dictionary *places = dictionary_create();
	Location depot = locate(group->depot->place);
	Location *locations = palloc(sizeof(Location) * group->instance.stop_count);

	for (int32 i = 0; i < group->instance.order_count; i++)
	{
		const Delivery *delivery = group->deliveries[i];
		const Key *place = delivery->terms->place;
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
			.site = travel != NULL ? travel_site(travel, delivery) : NONE,
			.place =
				place != NULL ? 1 + dictionary_add(places, &place->index, sizeof(int32))->index : 0,
		};
	}
	return locations;
}

/* Returns the first row of an order's several windows, and adds them unless an equal list has. */
static int32
list_windows(Dictionary *lists, Driving *driving, Window *rows, const Terms *terms, double margin)
{
	Window *own = rows + driving->window_count;
	Key *list;

	for (int32 i = 0; i < terms->window_count; i++)
		own[i] = planned_window(terms, i, margin);
	list = dictionary_add(lists, own, sizeof(Window) * terms->window_count);
	if (list->value == NULL)
	{
		list->value = own;
		driving->window_count += terms->window_count;
	}
	return (int32) ((Window *) list->value - rows);
}

static void
time_orders(const DepotGroup *group, Driving *driving)
{
	double margin = group->input->call->request.margin;
	Timing *timings = palloc(sizeof(Timing) * group->instance.order_count);
	Dictionary *lists = dictionary_create();
	Size room = 0;
	Window *rows;

	for (int32 i = 0; i < group->instance.order_count; i++)
		room += group->deliveries[i]->terms->window_count;
	rows = palloc_extended(sizeof(Window) * room, MCXT_ALLOC_HUGE);
	for (int32 i = 0; i < group->instance.order_count; i++)
	{
		const Terms *terms = group->deliveries[i]->terms;

		CHECK_FOR_INTERRUPTS();
		timings[i] =
			(Timing){.window_start = planned_window(terms, 0, margin).start,
					 .window_end = planned_window(terms, count_windows(terms) - 1, margin).end,
					 .service = terms->service,
					 .ready_at = terms->ready_at,
					 .window_count = terms->window_count};
		if (terms->window_count > 0)
			timings[i].first_window = list_windows(lists, driving, rows, terms, margin);
	}
	driving->timings = timings;
	driving->windows = rows;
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
collects_any(const DepotGroup *group)
{
	for (int32 i = 0; i < group->instance.order_count && group->input->has_pickups; i++)
	{
		const Terms *terms = group->deliveries[i]->terms;

		if (terms->pickup[QUANTITY] != NULL || terms->pickup[VOLUME] != NULL)
			return true;
	}
	return false;
}

static bool
depends_on_driving(const DepotGroup *group)
{
	for (int32 i = 0; i < group->instance.vehicle_count; i++)
		if (isfinite(group->types[i]->driver.max_length) ||
			group->vehicles[i].cost_per_km_driven > 0)
			return true;
	return group->input->timed || group->pickups != NULL;
}

const Driving *
describe_driving(DepotGroup *group)
{
	const Depot *depot = group->depot;
	Driving *driving;
	Driver *drivers;
	Location *locations;

	if (collects_any(group))
		group->pickups = palloc0(sizeof(Pickup) * group->instance.order_count);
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
						 .pickups = group->pickups,
						 .timed = group->input->timed,
						 .opens = depot->opens,
						 .closes = depot->closes};
	if (driving->timed)
	{
		time_orders(group, driving);
		take_shifts(group, driving, drivers);
	}
	if (group->input->travel != NULL)
		take_legs(group, locations, driving);
	return driving;
}
