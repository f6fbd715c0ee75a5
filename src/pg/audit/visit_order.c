/*
 * visit_order.c
 *	  Puts in order the stops of routes that came without one.
 */
#include "postgres.h"

#include <math.h>

#include "miscadmin.h"
#include "port/pg_bitutils.h"

#include "pg/audit/duty_order.h"
#include "pg/audit/visit_order.h"

/* Among more shifts, those that begin and end in the same hours share an order of visits. */
#define FEW_SHIFTS 8

/* What the order of a route's visits depends on. */
typedef struct TripLimits
{
	Driver driver;
	const Vehicle *vehicle; /* NULL if nothing is collected, so that any size will do */
	double leaves;          /* no earlier */
	double back;            /* no later */
} TripLimits;

/* An order of visits, kept since most types and shifts of a fleet are driven alike. */
typedef struct KnownOrder
{
	TripLimits limits;
	int32 *orders;
	double end;
} KnownOrder;

static void
follow(PricedRoute *route, const int32 *orders)
{
	for (int32 i = 0; i < route->located; i++)
		route->deliveries[i] = route->group->deliveries[orders[i]];
}

/* The orders stripped of all rules, with a lock for each route, on a type that returns or on one
 * that does not. */
static Instance
locked_instance(const DepotGroup *group, const List *routes)
{
	static const Vehicle any_vehicle = {.capacity = MAX_LOAD,
										.volume = MAX_LOAD,
										.max_stops = UNLIMITED,
										.available = UNLIMITED,
										.cost_per_km = 1};
	Vehicle *vehicles = palloc(2 * sizeof(Vehicle));
	Lock *locks = palloc(sizeof(Lock) * list_length(routes));
	Order *orders = palloc(sizeof(Order) * group->instance.order_count);
	ListCell *cell;

	vehicles[0] = vehicles[1] = any_vehicle;
	vehicles[1].stays_out = true;
	foreach (cell, routes)
	{
		const PricedRoute *route = lfirst(cell);

		locks[foreach_current_index(cell)] = (Lock){.vehicle = !route->vehicle->driver.returns};
		for (int32 i = 0; i < route->located; i++)
		{
			int32 index = route->deliveries[i]->index;

			CHECK_FOR_INTERRUPTS();
			orders[index] = (Order){.quantity = group->orders[index].quantity,
									.distance = group->orders[index].distance,
									.stop = group->orders[index].stop,
									.bundle = index,
									.lock = foreach_current_index(cell)};
		}
	}
	return (Instance){.order_count = group->instance.order_count,
					  .orders = orders,
					  .stop_count = group->instance.stop_count,
					  .stops = group->instance.stops,
					  .vehicle_count = 2,
					  .vehicles = vehicles,
					  .locks = locks,
					  .lock_count = list_length(routes),
					  .max_angle = FULL_CIRCLE,
					  .category_count = 1,
					  .compatible = {1}};
}

/* With every order locked, all that the solver has left to do is to put the stops in order. */
void
shorten_routes(const DepotGroup *group, const List *routes, const Host *host)
{
	Instance instance = locked_instance(group, routes);
	Parameters parameters = default_parameters();
	Outcome outcome;

	parameters.method = METHOD_CW_PAR;
	outcome = solve_instance(&instance, &parameters, host);
	if (outcome.verdict != SOLVED || check_plan(&instance, &outcome.plan, host).message != NULL)
		elog(ERROR, "could not put the stops of the audited routes in order");

	for (int32 r = 0; r < outcome.plan.route_count; r++)
	{
		const int32 *sequence = outcome.plan.sequence + outcome.plan.routes[r].first;

		CHECK_FOR_INTERRUPTS();
		follow(list_nth(routes, instance.orders[sequence[0]].lock), sequence);
	}
}

static bool
same_limits(const TripLimits *a, const TripLimits *b)
{
	return a->driver.speed == b->driver.speed && a->driver.stop_time == b->driver.stop_time &&
		   a->driver.max_duration == b->driver.max_duration &&
		   a->driver.max_length == b->driver.max_length && a->driver.returns == b->driver.returns &&
		   a->vehicle == b->vehicle && a->leaves == b->leaves && a->back == b->back;
}

static const KnownOrder *
find_known_order(const PricedRoute *route, const TripLimits *limits)
{
	ListCell *cell;

	foreach (cell, route->known_orders)
		if (same_limits(&((const KnownOrder *) lfirst(cell))->limits, limits))
			return lfirst(cell);
	return NULL;
}

/* The solver sees the trip as the only route of a depot with these hours. */
static const KnownOrder *
solve_trip(PricedRoute *route, int32 vehicle, const TripLimits *limits, const Host *host)
{
	Instance instance = route->group->instance;
	Driving driving = *instance.driving;
	Driver drivers[MAX_VEHICLES];
	KnownOrder *known = palloc(sizeof(KnownOrder));

	for (int32 type = 0; type < instance.vehicle_count; type++)
		drivers[type] = limits->driver;
	driving.drivers = drivers;
	driving.shift_count = 0;
	driving.opens = limits->leaves;
	driving.closes = fmax(limits->back, limits->leaves);
	instance.driving = &driving;

	*known = (KnownOrder){.limits = *limits, .orders = route_orders(route)};
	if (route->unordered)
		order_visits(&instance, known->orders, route->located, vehicle, host);
	known->end = check_tour(&instance, known->orders, route->located, vehicle, NULL, host).end;
	route->known_orders = lappend(route->known_orders, known);
	return known;
}

/* Returns when it ends. */
static double
order_trip(PricedRoute *route, int32 vehicle, const TripLimits *limits, const Host *host)
{
	const KnownOrder *known = find_known_order(route, limits);

	if (known == NULL)
		known = solve_trip(route, vehicle, limits, host);
	follow(route, known->orders);
	return fmin(known->end, MAX_SECONDS);
}

/* Too many trips count for more than all that another order of visits might mend. */
static int
count_broken_rules(PricedRoute *const *routes, int32 count, Booking booking, const Host *host)
{
	RouteReport *reports = try_duty(routes, count, booking, host);
	int broken = 0;

	for (int32 i = 0; i < count; i++)
		broken += pg_popcount32(reports[i].violations & VEHICLE_RULES);
	if (reports[count - 1].violations & VIOLATES_MAX_TRIPS)
		broken += count * pg_popcount32(TOUR_RULES);
	pfree(reports);
	return broken;
}

void
order_for_booking(PricedRoute *const *routes, int32 count, Booking booking, const Host *host)
{
	const DepotGroup *group = routes[0]->group;
	const Driving *driving = group->instance.driving;
	Shift shift = {.ends = INFINITY};
	TripLimits limits;

	if (driving == NULL)
		return;
	if (booking.shift != NONE)
		shift = driving->shifts[booking.shift];
	if (driving->shift_count > FEW_SHIFTS)
	{
		shift.starts = floor(shift.starts / SECS_PER_HOUR) * SECS_PER_HOUR;
		shift.ends = ceil(shift.ends / SECS_PER_HOUR) * SECS_PER_HOUR;
	}
	limits =
		(TripLimits){.driver = driving->drivers[booking.vehicle],
					 .vehicle = group->pickups != NULL ? &group->vehicles[booking.vehicle] : NULL,
					 .leaves = fmax(driving->opens, shift.starts),
					 .back = fmin(driving->closes, shift.ends)};
	limits.driver.has_shifts = false;
	for (int32 trip = 0; trip < count && (count > 1 || routes[0]->unordered); trip++)
	{
		limits.driver.returns = trip < count - 1 || driving->drivers[booking.vehicle].returns;
		limits.leaves =
			order_trip(routes[trip], booking.vehicle, &limits, host) + shift.reload_time;
	}
	if (booking.shift != NONE)
		reorder_late_duty(routes, count, booking, host);
}

void
measure_in_order(PricedRoute *const *routes, int32 count, Booking booking, const Host *host)
{
	routes[0]->duty_searches = 0;
	order_for_booking(routes, count, booking, host);
	measure_duty(routes, count, booking, host);
}

Booking
least_bad_booking(PricedRoute *const *routes, int32 count, int32 vehicle, const Host *host)
{
	const DepotGroup *group = routes[0]->group;
	Booking best = {NONE, NONE};
	int fewest = 0;

	/* The first choice is made on a tour that may be absurd, and only serves to get a better one.
	 */
	if (count == 1)
	{
		RouteReport report = try_vehicle(routes[0], vehicle, host);

		order_for_booking(routes, 1, (Booking){report.vehicle, report.shift}, host);
		if (routes[0]->unordered)
			report = try_vehicle(routes[0], vehicle, host);
		return (Booking){report.vehicle, report.shift};
	}

	for (int32 number = 0; number < count_bookings(group); number++)
	{
		Booking booking = booking_at(group, number);
		int broken;

		if (!is_bookable(group, number) || (vehicle != NONE && booking.vehicle != vehicle))
			continue;
		order_for_booking(routes, count, booking, host);
		broken = count_broken_rules(routes, count, booking, host);
		if (best.vehicle == NONE || broken < fewest)
		{
			best = booking;
			fewest = broken;
		}
	}
	return best;
}
