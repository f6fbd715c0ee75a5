/*
 * route.c
 *	  Measures a route: the checker gives its figures, and exact numerics have the last word.
 */
#include "postgres.h"

#include "miscadmin.h"

#include "pg/base/decimal.h"
#include "pg/pricing/freight.h"
#include "pg/pricing/route.h"

void
add_up_loads(Route *route)
{
	for (int32 i = 0; i < route->count; i++)
	{
		CHECK_FOR_INTERRUPTS();
		for (Measure measure = 0; measure < MEASURE_COUNT; measure++)
			decimal_accumulate(&route->load[measure], route->deliveries[i]->load[measure]);
	}
}

Route *
create_route(const DepotGroup *group, Delivery **deliveries, int32 count)
{
	Route *route = palloc(sizeof(Route));

	*route = (Route){.depot = group->depot,
					 .group = group,
					 .deliveries = deliveries,
					 .count = count,
					 .located = count};
	add_up_loads(route);
	return route;
}

static bool
exceeds(const Route *route, const VehicleType *vehicle, Measure measure)
{
	return route->load[measure] != NULL && vehicle->limit[measure] != NULL &&
		   decimal_compare(route->load[measure], vehicle->limit[measure]) > 0;
}

int32 *
route_orders(const Route *route)
{
	int32 *orders = palloc(sizeof(int32) * route->located);

	for (int32 i = 0; i < route->located; i++)
	{
		CHECK_FOR_INTERRUPTS();
		orders[i] = route->deliveries[i]->index;
	}
	return orders;
}

RouteReport
try_vehicle(const Route *route, int32 vehicle, const Host *host)
{
	int32 *orders = route_orders(route);
	RouteReport report =
		check_route(&route->group->instance, orders, route->located, vehicle, host);
	const VehicleType *type = route->group->types[report.vehicle];

	pfree(orders);
	report.violations &= ~(VIOLATES_CAPACITY | VIOLATES_VOLUME);
	if (exceeds(route, type, QUANTITY))
		report.violations |= VIOLATES_CAPACITY;
	if (exceeds(route, type, VOLUME))
		report.violations |= VIOLATES_VOLUME;
	return report;
}

void
measure_route(Route *route, int32 vehicle, const Host *host)
{
	route->report = try_vehicle(route, vehicle, host);
	route->vehicle = route->group->types[route->report.vehicle];
	route->freight = route_freight(route);
}

bool
begins_stop(const Route *route, int32 position)
{
	const Order *orders = route->group->orders;

	return position == 0 || orders[route->deliveries[position]->index].stop !=
								orders[route->deliveries[position - 1]->index].stop;
}

static int
compare_order_keys(const void *a, const void *b, void *unused)
{
	return compare_keys((*(Delivery *const *) a)->key, (*(Delivery *const *) b)->key);
}

void
sort_within_stops(Route *route)
{
	for (int32 first = 0, end = 1; end <= route->count; end++)
	{
		if (end < route->count && !begins_stop(route, end))
			continue;
		qsort_interruptible(route->deliveries + first, end - first, sizeof(Delivery *),
							compare_order_keys, NULL);
		first = end;
	}
}
