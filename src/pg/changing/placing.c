/*
 * placing.c
 *	  Finds the best stop for an order on a route, and the best driver for a route.
 *
 * Each choice is tried on the driver's whole duty by the checker.  The best one breaks the fewest
 * rules, then costs least, and then drives least.
 */
#include "postgres.h"

#include <math.h>

#include "miscadmin.h"
#include "port/pg_bitutils.h"

#include "pg/base/scratch.h"
#include "pg/changing/placing.h"
#include "pg/grouping/loads.h"
#include "pg/runtime/host.h"

/* Sums that differ by less than this part are equal but for the order of their terms. */
#define SAME_SUM 1e-12

struct Placer
{
	const Input *input;
	const Input *copy;         /* of the orders that can ride, as the groups have sorted them */
	int32 *positions;          /* in the copy, by the index of an order's key */
	const DepotGroup **groups; /* by depot */
	Host *host;
};

typedef struct Merit
{
	int32 broken;
	double freight;
	double length;
} Merit;

Placer *
create_placer(const Input *input)
{
	Placer *placer = palloc(sizeof(Placer));
	List *orders = NIL;
	Input *copy;
	ListCell *cell;

	*placer = (Placer){.input = input,
					   .positions = palloc(sizeof(int32) * input->count),
					   .groups = palloc0(sizeof(DepotGroup *) * list_length(input->depots)),
					   .host = create_host()};
	for (int32 i = 0; i < input->count; i++)
	{
		placer->positions[i] = list_length(orders);
		if (input->deliveries[i].reasons == 0)
			orders = lappend(orders, &input->deliveries[i]);
	}
	placer->copy = copy = input_of_orders(input, orders);
	for (int32 i = 0; i < copy->count; i++)
		copy->deliveries[i].saved_route = NULL;
	foreach (cell, group_by_depot(copy, 0, placer->host))
	{
		DepotGroup *group = lfirst(cell);

		scale_loads(group, ROUND_DOWN);
		placer->groups[group->depot->rank] = group;
	}
	return placer;
}

static TripToCheck
trip_of(const Placer *placer, const GivenRoute *route)
{
	int32 *orders = palloc(sizeof(int32) * list_length(route->orders));
	ListCell *cell;

	foreach (cell, route->orders)
	{
		int32 position = placer->positions[((const Delivery *) lfirst(cell))->key->index];

		orders[foreach_current_index(cell)] = placer->copy->deliveries[position].index;
	}
	return (TripToCheck){.orders = orders, .count = list_length(route->orders)};
}

/* The checker measures no length on a day that neither limits nor bills it. */
static double
straight_length(const Instance *instance, const TripToCheck *trip, bool returns)
{
	Stop at = {0};
	double length = 0;

	for (int32 i = 0; i < trip->count; i++)
	{
		Stop next = instance->stops[instance->orders[trip->orders[i]].stop];

		length += hypot(next.x - at.x, next.y - at.y);
		at = next;
	}
	return length + (returns ? hypot(at.x, at.y) : 0);
}

/* The trips are those of one driver, booked as the first one is.  Empty ones are skipped. */
static Merit
try_trips(const Placer *placer, const List *routes, const GivenRoute *booked)
{
	const DepotGroup *group = placer->groups[booked->depot->rank];
	TripToCheck *trips = palloc(sizeof(TripToCheck) * list_length(routes));
	RouteReport *reports = palloc(sizeof(RouteReport) * list_length(routes));
	DutyToCheck duty = {.vehicle = vehicle_in_group(group, booked->vehicle),
						.shift = shift_in_group(group, booked->shift),
						.trips = trips};
	Merit merit = {0};
	ListCell *cell;

	foreach (cell, routes)
		if (((const GivenRoute *) lfirst(cell))->orders != NIL)
			trips[duty.trip_count++] = trip_of(placer, lfirst(cell));
	if (duty.trip_count == 0)
		return merit;
	if (duty.vehicle == NONE || (duty.shift == NONE && booked->vehicle->driver.has_shifts))
	{
		/* What it was booked as is gone, so it is judged alone, as the audit will book it. */
		trips[0] = trip_of(placer, booked);
		duty.trip_count = 1;
		reports[0] = check_route(&group->instance, trips[0].orders, trips[0].count, duty.vehicle,
								 placer->host);
	}
	else
		check_duty(&group->instance, &duty, reports, placer->host);

	merit.freight = reports[0].duty_cost;
	for (int32 i = 0; i < duty.trip_count; i++)
	{
		merit.broken +=
			pg_popcount32(reports[i].violations) + (reports[i].visits > reports[i].stops);
		merit.freight += reports[i].freight;
		merit.length += group->instance.driving != NULL
							? reports[i].tour.length
							: straight_length(&group->instance, &trips[i],
											  group->types[reports[i].vehicle]->driver.returns);
	}
	return merit;
}

static bool
is_better(Merit a, Merit b)
{
	if (a.broken != b.broken)
		return a.broken < b.broken;
	if (fabs(a.freight - b.freight) > SAME_SUM * fabs(b.freight))
		return a.freight < b.freight;
	return a.length < b.length * (1 - SAME_SUM);
}

bool
is_valid_duty(const Placer *placer, const List *routes, const GivenRoute *route)
{
	return try_trips(placer, trips_with(routes, route), route).broken == 0;
}

void
insert_at_best_stop(const Placer *placer, const List *routes, GivenRoute *route, Delivery *order)
{
	const List *duty = trips_with(routes, route);
	Merit best = {.broken = PG_INT32_MAX};
	int best_position = 0;
	MemoryContext scratch;

	route->orders = lcons(order, route->orders);
	scratch = begin_scratch();
	for (int position = 0; position < list_length(route->orders); position++)
	{
		Merit merit;

		next_scratch(scratch);
		if (position > 0)
		{
			lfirst(list_nth_cell(route->orders, position - 1)) = list_nth(route->orders, position);
			lfirst(list_nth_cell(route->orders, position)) = order;
		}
		merit = try_trips(placer, duty, route);
		if (is_better(merit, best))
		{
			best = merit;
			best_position = position;
		}
	}
	end_scratch(scratch);
	route->orders = list_insert_nth(list_delete_last(route->orders), best_position, order);
}

void
insert_at_stop(const Placer *placer, GivenRoute *route, const List *orders, int32 stop_seq)
{
	const Instance *instance = &placer->groups[route->depot->rank]->instance;
	TripToCheck trip = trip_of(placer, route);
	int32 position = 0;
	int32 stop = 1;

	for (; stop < stop_seq && position < trip.count; stop++)
		position +=
			first_visit_size(instance, trip.orders + position, trip.count - position, placer->host);
	if (stop != stop_seq)
	{
		for (; position < trip.count; stop++)
			position += first_visit_size(instance, trip.orders + position, trip.count - position,
										 placer->host);
		ereport(
			ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
			errmsg("stop_seq on route %d must be from 1 to %d, not %d", route->id, stop, stop_seq));
	}
	route->orders =
		list_concat(list_concat(list_truncate(list_copy(route->orders), position), orders),
					list_copy_tail(route->orders, position));
}

/* The search for a route's driver. */
typedef struct DriverChoice
{
	const Placer *placer;
	const DepotGroup *group;
	List *others; /* the routes of its depot that have orders */
	GivenRoute best;
	Merit merit;
} DriverChoice;

static void
consider(DriverChoice *choice, const GivenRoute *candidate, Merit merit)
{
	bool is_smaller =
		choice->best.vehicle != NULL && !is_better(choice->merit, merit) &&
		choice->group->vehicles[vehicle_in_group(choice->group, candidate->vehicle)].capacity <
			choice->group->vehicles[vehicle_in_group(choice->group, choice->best.vehicle)].capacity;

	if (!is_better(merit, choice->merit) && !is_smaller)
		return;
	choice->best = *candidate;
	choice->merit = merit;
}

static void
consider_own_duty(DriverChoice *choice, GivenRoute candidate, int32 available)
{
	Input counted = {0};
	Merit merit = try_trips(choice->placer, list_make1(&candidate), &candidate);

	take_from_fleet(&counted, choice->others);
	merit.broken +=
		count_busy(&counted, candidate.depot, candidate.vehicle, candidate.shift) >= available;
	consider(choice, &candidate, merit);
}

/* Trips are numbered 2, 4, 6 and so on by then, which leaves room between them. */
static void
consider_further_trip(DriverChoice *choice, GivenRoute candidate, const GivenRoute *first)
{
	List *trips = trips_with(choice->others, first);
	Merit before;

	if (linitial(trips) != first || list_length(trips) >= first->shift->model.max_trips)
		return;
	before = try_trips(choice->placer, trips, first);
	candidate.vehicle = first->vehicle;
	candidate.shift = first->shift;
	candidate.duty = first->duty;
	for (int turn = list_length(trips); turn >= 0; turn--)
	{
		Merit after = try_trips(choice->placer, list_insert_nth(list_copy(trips), turn, &candidate),
								&candidate);

		candidate.trip = turn > 0 ? ((const GivenRoute *) list_nth(trips, turn - 1))->trip + 1 : 1;
		consider(choice, &candidate,
				 (Merit){Max(after.broken - before.broken, 0), after.freight - before.freight,
						 after.length - before.length});
	}
}

void
choose_driver(const Placer *placer, const List *routes, GivenRoute *route, const VehicleType *type)
{
	const DepotGroup *group = placer->groups[route->depot->rank];
	DriverChoice choice = {.placer = placer, .group = group, .merit = {.broken = PG_INT32_MAX}};
	GivenRoute candidate = *route;
	ListCell *cell;

	foreach (cell, routes)
	{
		GivenRoute *other = lfirst(cell);

		if (other == route || other->depot != route->depot || other->orders == NIL)
			continue;
		other->trip *= 2;
		choice.others = lappend(choice.others, other);
	}
	candidate.duty = 0;
	candidate.trip = 1;
	for (int32 number = 0; number < count_bookings(group); number++)
	{
		Booking booking = booking_at(group, number);

		candidate.vehicle = group->types[booking.vehicle];
		candidate.shift = booking.shift != NONE ? list_nth(group->shifts, booking.shift) : NULL;
		if (is_bookable(group, number) && (type == NULL || type == candidate.vehicle))
			consider_own_duty(&choice, candidate, count_available(group, number));
	}
	foreach (cell, choice.others)
	{
		const GivenRoute *other = lfirst(cell);

		if (shift_in_group(group, other->shift) != NONE && (type == NULL || type == other->vehicle))
			consider_further_trip(&choice, candidate, other);
	}
	*route = choice.best;
}
