/*
 * vehicle_choice.c
 *	  Decides which type of vehicle, and which shift, each audited duty is billed for.
 *
 * A duty takes what its orders name.  The others take the cheapest bookings that the fleet
 * allows.  Where `available` binds that is a transportation problem, and giving each duty its own
 * cheapest would fault a plan that is valid.
 */
#include "postgres.h"

#include <math.h>

#include "miscadmin.h"

#include "pg/audit/duties.h"
#include "pg/audit/transportation.h"
#include "pg/audit/vehicle_choice.h"
#include "pg/audit/visit_order.h"
#include "pg/pricing/violations.h"

/* A step of freight outweighs any change of sizes along a chain of pushes. */
#define FREIGHT_STEP ((int64) MAX_VEHICLES * MAX_VEHICLES)

#define CANNOT_RUN (-1.0)

/* Returns NONE if the orders name no vehicle that their depot has. */
static int32
named_vehicle(PricedRoute *route)
{
	const Key *name = agreed_key(route, offsetof(Delivery, vehicle_key), "vehicle");
	const VehicleType *vehicle;

	if (name == NULL)
		return NONE;
	vehicle = find_vehicle(route->group->input, name->text);
	if (vehicle == NULL)
	{
		add_violation(route, "vehicle: \"%s\" is not in papecp_vehicles", name->text);
		return NONE;
	}
	if (!runs_from(vehicle, route->depot))
		add_violation(route, "depot_id: vehicle \"%s\" belongs to depot \"%s\"", vehicle->name,
					  vehicle->depot_name);
	return vehicle_in_group(route->group, vehicle);
}

/* Returns NONE if they name no shift that is worked at their depot that day. */
static int32
named_shift(const GivenDuty *duty)
{
	const DepotGroup *group = duty->routes[0]->group;
	const ShiftType *shift =
		duty->shift != NULL ? find_shift(group->input, duty->shift->text) : NULL;
	int32 number = shift_in_group(group, shift);

	for (int32 i = 0; i < duty->count && duty->shift != NULL && number == NONE; i++)
	{
		if (shift == NULL)
			add_violation(duty->routes[i], "shift: \"%s\" is not in papecp_shifts",
						  duty->shift->text);
		else if (!belongs_to(shift, group->depot))
			add_violation(duty->routes[i], "shift: \"%s\" belongs to another depot", shift->name);
		else
			add_violation(duty->routes[i],
						  "weekdays: shift \"%s\" is not worked on the plan's date", shift->name);
	}
	return number;
}

/* Either part is NONE where it is left open.  The shift decides the type, or else the first trip.
 */
static Booking
named_booking(const GivenDuty *duty)
{
	const DepotGroup *group = duty->routes[0]->group;
	Booking named = {NONE, named_shift(duty)};

	if (named.shift != NONE)
		named.vehicle = group->instance.driving->shifts[named.shift].vehicle;
	for (int32 i = 0; i < duty->count; i++)
	{
		int32 type = named_vehicle(duty->routes[i]);

		if (named.vehicle == NONE)
			named.vehicle = type;
		else if (type != NONE && type != named.vehicle)
			add_violation(duty->routes[i], "vehicle: it names \"%s\", but its driver has \"%s\"",
						  group->types[type]->name, group->types[named.vehicle]->name);
	}
	return named;
}

/* Returns the rules of a vehicle that the duty breaks. */
static unsigned
try_booking(const GivenDuty *duty, Booking booking, double *price, const Host *host)
{
	RouteReport *reports = try_duty(duty->routes, duty->count, booking, host);
	unsigned violations = 0;

	*price = reports[0].duty_cost;
	for (int32 i = 0; i < duty->count; i++)
	{
		violations |= reports[i].violations & VEHICLE_RULES;
		*price += reports[i].freight;
	}
	pfree(reports);
	return violations;
}

static bool
has_unordered_route(const GivenDuty *duty)
{
	for (int32 i = 0; i < duty->count; i++)
		if (duty->routes[i]->unordered)
			return true;
	return false;
}

static double
price_on(const GivenDuty *duty, Booking booking, const Host *host)
{
	double price;
	unsigned violations = try_booking(duty, booking, &price, host);

	if (has_unordered_route(duty) && (violations & (~TOUR_RULES | VIOLATES_MAX_TRIPS)) == 0)
	{
		order_for_booking(duty->routes, duty->count, booking, host);
		violations = try_booking(duty, booking, &price, host);
	}
	return violations == 0 ? price : CANNOT_RUN;
}

/* Returns NULL if nothing can run the duty.  Raises *dearest to its highest price. */
static double *
price_on_each(const GivenDuty *duty, int32 vehicle, double *dearest, const Host *host)
{
	const DepotGroup *group = duty->routes[0]->group;
	double *prices = palloc(sizeof(double) * count_bookings(group));
	double highest = CANNOT_RUN;

	for (int32 number = 0; number < count_bookings(group); number++)
	{
		Booking booking = booking_at(group, number);
		bool is_allowed =
			is_bookable(group, number) && (vehicle == NONE || vehicle == booking.vehicle);

		prices[number] = is_allowed ? price_on(duty, booking, host) : CANNOT_RUN;
		highest = fmax(highest, prices[number]);
	}
	*dearest = fmax(*dearest, highest);
	return highest != CANNOT_RUN ? prices : NULL;
}

static int32
count_smaller(const DepotGroup *group, const Vehicle *vehicle)
{
	int32 smaller = 0;

	for (int32 type = 0; type < group->instance.vehicle_count; type++)
	{
		const Vehicle *other = &group->vehicles[type];

		smaller += other->capacity != vehicle->capacity ? other->capacity < vehicle->capacity
														: other->volume < vehicle->volume;
	}
	return smaller;
}

/* In whole steps, so that equal prices are exactly equal, and the smaller vehicle then wins. */
static Demand *
make_demands(const DepotGroup *group, const List *prices, double dearest)
{
	int32 type_count = count_bookings(group);
	int64 most_steps = MAX_DEMAND_COST / FREIGHT_STEP - 1;
	Demand *demands = palloc(sizeof(Demand) * list_length(prices));
	int32 *sizes = palloc(sizeof(int32) * type_count);
	ListCell *cell;

	for (int32 type = 0; type < type_count; type++)
		sizes[type] = count_smaller(group, &group->vehicles[booking_at(group, type).vehicle]);
	foreach (cell, prices)
	{
		const double *price = lfirst(cell);
		int64 *costs = palloc(sizeof(int64) * type_count);

		CHECK_FOR_INTERRUPTS();
		for (int32 type = 0; type < type_count; type++)
			costs[type] =
				price[type] == CANNOT_RUN
					? NOT_ALLOWED
					: llround(price[type] / dearest * (double) most_steps) * FREIGHT_STEP +
						  sizes[type];
		demands[foreach_current_index(cell)].costs = costs;
	}
	return demands;
}

void
assign_vehicles(const DepotGroup *group, const List *duties, const Host *host)
{
	int32 *supply = palloc(sizeof(int32) * count_bookings(group));
	double dearest = 1;
	List *open_duties = NIL;
	List *named_types = NIL;
	List *prices = NIL;
	Demand *demands;
	ListCell *cell;

	for (int32 number = 0; number < count_bookings(group); number++)
		supply[number] = count_available(group, number);
	foreach (cell, duties)
	{
		GivenDuty *duty = lfirst(cell);
		Booking booking = named_booking(duty);
		bool is_open =
			booking.vehicle == NONE || !is_bookable(group, booking_number(group, booking));
		double *price = is_open ? price_on_each(duty, booking.vehicle, &dearest, host) : NULL;

		if (price != NULL)
		{
			open_duties = lappend(open_duties, duty);
			named_types = lappend_int(named_types, booking.vehicle);
			prices = lappend(prices, price);
			continue;
		}
		if (is_open)
			booking = least_bad_booking(duty->routes, duty->count, booking.vehicle, host);
		measure_in_order(duty->routes, duty->count, booking, host);
		supply[booking_number(group, booking)]--;
	}

	demands = make_demands(group, prices, dearest);
	solve_transportation(demands, list_length(open_duties), supply, count_bookings(group));
	foreach (cell, open_duties)
	{
		const GivenDuty *duty = lfirst(cell);
		int index = foreach_current_index(cell);
		Booking booking = demands[index].type != NONE
							  ? booking_at(group, demands[index].type)
							  : least_bad_booking(duty->routes, duty->count,
												  list_nth_int(named_types, index), host);

		measure_in_order(duty->routes, duty->count, booking, host);
	}
}
