/*
 * route.c
 *	  Measures a route: the checker gives its figures, and exact numerics have the last word.
 */
#include "postgres.h"

#include <math.h>

#include "miscadmin.h"

#include "pg/base/decimal.h"
#include "pg/base/scratch.h"
#include "pg/grouping/given_visits.h"
#include "pg/pricing/duty_costs.h"
#include "pg/pricing/freight.h"
#include "pg/pricing/route.h"

void
add_up_loads(PricedRoute *route)
{
	for (int32 i = 0; i < route->count; i++)
	{
		CHECK_FOR_INTERRUPTS();
		for (LoadMeasure measure = 0; measure < MEASURE_COUNT; measure++)
			decimal_accumulate(&route->load[measure], route->deliveries[i]->load[measure]);
	}
}

PricedRoute *
create_route(const DepotGroup *group, Delivery **deliveries, int32 count)
{
	PricedRoute *route = palloc(sizeof(PricedRoute));

	*route = (PricedRoute){.depot = group->depot,
						   .group = group,
						   .deliveries = deliveries,
						   .count = count,
						   .located = count};
	add_up_loads(route);
	return route;
}

int32 *
route_orders(const PricedRoute *route)
{
	int32 *orders = palloc(sizeof(int32) * route->located);

	for (int32 i = 0; i < route->located; i++)
	{
		CHECK_FOR_INTERRUPTS();
		orders[i] = route->deliveries[i]->index;
	}
	return orders;
}

static PeakLoad
find_peak(const PricedRoute *route, const Visit *visits, int32 visit_count, LoadMeasure measure)
{
	MemoryContext memory = CurrentMemoryContext;
	PeakLoad peak = {0};
	MemoryContext scratch = begin_scratch();
	Numeric load;

	next_scratch(scratch);
	load = route->load[measure] != NULL ? route->load[measure] : int64_to_numeric(0);
	for (int32 visit = 0; visit < visit_count; visit++)
	{
		int32 end = visit + 1 < visit_count ? visits[visit + 1].first : route->located;
		bool collects = false;

		for (int32 i = visits[visit].first; i < end; i++)
		{
			const Delivery *order = route->deliveries[i];

			CHECK_FOR_INTERRUPTS();
			if (order->load[measure] != NULL)
				load = decimal_subtract(load, order->load[measure]);
			if (order->terms->pickup[measure] != NULL)
				load = decimal_add(load, order->terms->pickup[measure]);
			collects |= order->terms->pickup[measure] != NULL;
		}
		if (collects && (peak.load == NULL || decimal_compare(load, peak.load) > 0))
			peak = (PeakLoad){load, visit};
	}
	if (peak.load != NULL)
		peak.load = decimal_copy(peak.load, memory);
	end_scratch(scratch);
	return peak;
}

static bool
exceeds(Numeric load, Numeric limit)
{
	return load != NULL && limit != NULL && decimal_compare(load, limit) > 0;
}

/* The checker's loads may have been rounded.  Fills `peaks` too. */
static void
weigh_exactly(const PricedRoute *route, const Visit *visits, RouteReport *report, PeakLoad *peaks)
{
	const VehicleType *type = route->group->types[report->vehicle];

	report->violations &= ~(VIOLATES_CAPACITY | VIOLATES_VOLUME | VIOLATES_PICKUP);
	for (LoadMeasure measure = 0; measure < MEASURE_COUNT; measure++)
	{
		peaks[measure] = route->group->pickups != NULL
							 ? find_peak(route, visits, report->tour.visits, measure)
							 : (PeakLoad){0};
		if (exceeds(route->load[measure], type->limit[measure]))
			report->violations |= measure == QUANTITY ? VIOLATES_CAPACITY : VIOLATES_VOLUME;
		if (exceeds(peaks[measure].load, type->limit[measure]))
			report->violations |= VIOLATES_PICKUP;
	}
}

/* With `keeps`, each route gets its visits and its peaks. */
static RouteReport *
check_routes(PricedRoute *const *routes, int32 count, Booking booking, bool keeps, const Host *host)
{
	const DepotGroup *group = routes[0]->group;
	bool lists_visits = group->instance.driving != NULL && (keeps || group->pickups != NULL);
	TripToCheck *trips = palloc(sizeof(TripToCheck) * count);
	RouteReport *reports = palloc(sizeof(RouteReport) * count);
	DutyToCheck duty = {.vehicle = booking.vehicle,
						.shift = booking.shift,
						.trip_count = count,
						.trips = trips,
						.leaves_early = group->input->call->request.leave_early};

	for (int32 i = 0; i < count; i++)
		trips[i] = (TripToCheck){route_orders(routes[i]), routes[i]->located,
								 lists_visits ? palloc(sizeof(Visit) * routes[i]->located) : NULL};
	check_duty(&group->instance, &duty, reports, host);
	for (int32 i = 0; i < count; i++)
	{
		PeakLoad peaks[MEASURE_COUNT];

		weigh_exactly(routes[i], trips[i].visits, &reports[i], keeps ? routes[i]->peak : peaks);
		pfree(unconstify(int32 *, trips[i].orders));
		if (keeps)
			routes[i]->visits = trips[i].visits;
		else if (lists_visits)
			pfree(trips[i].visits);
	}
	pfree(trips);
	return reports;
}

RouteReport *
try_duty(PricedRoute *const *routes, int32 count, Booking booking, const Host *host)
{
	return check_routes(routes, count, booking, false, host);
}

static Booking
best_booking(const PricedRoute *route, int32 vehicle, const Host *host)
{
	int32 *orders;
	RouteReport report;

	if (vehicle != NONE && route->group->shifts == NIL)
		return (Booking){vehicle, NONE};
	orders = route_orders(route);
	report = check_route(&route->group->instance, orders, route->located, vehicle, host);
	pfree(orders);
	return (Booking){report.vehicle, report.shift};
}

RouteReport
try_vehicle(const PricedRoute *route, int32 vehicle, const Host *host)
{
	PricedRoute *alone = unconstify(PricedRoute *, route);
	RouteReport *reports = try_duty(&alone, 1, best_booking(route, vehicle, host), host);
	RouteReport report = reports[0];

	pfree(reports);
	return report;
}

void
measure_duty(PricedRoute *const *routes, int32 count, Booking booking, const Host *host)
{
	const DepotGroup *group = routes[0]->group;
	RouteReport *reports = check_routes(routes, count, booking, true, host);

	for (int32 i = 0; i < count; i++)
	{
		PricedRoute *route = routes[i];

		route->report = reports[i];
		route->vehicle = group->types[booking.vehicle];
		route->freight = route_freight(route);
		route->first_trip = routes[0];
		route->trip = i + 1;
		route->shift = booking.shift != NONE ? list_nth(group->shifts, booking.shift) : NULL;
		route->duty_cost = NULL;
	}
	pfree(reports);
	if (booking.shift != NONE)
		share_duty_costs(routes, count);
}

void
measure_route(PricedRoute *route, int32 vehicle, const Host *host)
{
	measure_duty(&route, 1, best_booking(route, vehicle, host), host);
}

static int
compare_with_visit(const void *position, const void *visit)
{
	return *(const int32 *) position - ((const Visit *) visit)->first;
}

bool
begins_stop(const PricedRoute *route, int32 position)
{
	const Order *orders = route->group->orders;

	if (route->visits != NULL)
		return bsearch(&position, route->visits, route->report.tour.visits, sizeof(Visit),
					   compare_with_visit) != NULL;
	return position == 0 || orders[route->deliveries[position]->index].stop !=
								orders[route->deliveries[position - 1]->index].stop;
}

int32
end_of_visit(const PricedRoute *route, int32 visit)
{
	return visit + 1 < route->report.tour.visits ? route->visits[visit + 1].first : route->located;
}

Window
visit_window(const PricedRoute *route, int32 visit)
{
	const Visit *times = &route->visits[visit];
	Window common = {-INFINITY, INFINITY};

	for (int32 i = times->first; i < end_of_visit(route, visit); i++)
	{
		Window own = window_served(route->deliveries[i]->terms, times->window_start,
								   route->group->input->call->request.margin);

		CHECK_FOR_INTERRUPTS();
		common = (Window){fmax(common.start, own.start), fmin(common.end, own.end)};
	}
	return common;
}

static int
compare_order_keys(const void *a, const void *b, void *unused)
{
	return compare_keys((*(Delivery *const *) a)->key, (*(Delivery *const *) b)->key);
}

void
sort_within_visits(PricedRoute *route, const Host *host)
{
	double *stops = palloc(sizeof(double) * route->count);

	for (int32 first = 0, end = 1; end <= route->count; end++)
	{
		stops[end - 1] = first;
		if (end < route->count && !begins_stop(route, end))
			continue;
		qsort_interruptible(route->deliveries + first, end - first, sizeof(Delivery *),
							compare_order_keys, NULL);
		first = end;
	}
	keep_visits_apart(route->group, route->deliveries, stops, route->count, host);
	pfree(stops);
}

static int
compare_ids(const ListCell *a, const ListCell *b)
{
	int32 left = ((const PricedRoute *) lfirst(a))->id;
	int32 right = ((const PricedRoute *) lfirst(b))->id;

	CHECK_FOR_INTERRUPTS();
	return (left > right) - (left < right);
}

void
sort_routes_by_id(List *routes)
{
	list_sort(routes, compare_ids);
}
