/*
 * vehicle_choice.c
 *	  Decides which type of vehicle each audited route is billed for.
 *
 * A route takes the type that its orders name.  The others take the cheapest types that the fleet
 * allows.  Where `available` binds that is a transportation problem, and giving each route its own
 * cheapest type would fault a plan that is valid.
 */
#include "postgres.h"

#include <math.h>

#include "miscadmin.h"

#include "pg/audit/transportation.h"
#include "pg/audit/vehicle_choice.h"
#include "pg/audit/visit_order.h"
#include "pg/pricing/violations.h"

/* A step of freight outweighs any change of sizes along a chain of pushes. */
#define FREIGHT_STEP ((int64) MAX_VEHICLES * MAX_VEHICLES)

#define CANNOT_RUN (-1.0)

/* Returns NONE if the orders name no vehicle that their depot has. */
static int32
named_vehicle(Route *route)
{
	const Input *input = route->group->input;
	const Key *name = NULL;
	const Key *other = NULL;
	const VehicleType *vehicle;

	for (int32 i = 0; i < route->count; i++)
	{
		const Key *key = route->deliveries[i]->vehicle_key;

		CHECK_FOR_INTERRUPTS();
		if (name == NULL)
			name = key;
		else if (key != NULL && key != name)
			other = key;
	}
	if (name == NULL)
		return NONE;
	if (other != NULL)
	{
		add_violation(route, "vehicle: its orders name both \"%s\" and \"%s\"", name->text,
					  other->text);
		return NONE;
	}
	vehicle = find_vehicle(input, name->text);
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

static double
price_on(Route *route, int32 type, const Host *host)
{
	RouteReport report = try_vehicle(route, type, host);

	if (route->unordered && (report.violations & VEHICLE_RULES & ~TOUR_RULES) == 0)
	{
		order_for_vehicle(route, type, host);
		report = try_vehicle(route, type, host);
	}
	return (report.violations & VEHICLE_RULES) == 0 ? report.freight : CANNOT_RUN;
}

/* Returns NULL if no type can run the route.  Raises *dearest to its highest price. */
static double *
price_on_each(Route *route, double *dearest, const Host *host)
{
	int32 type_count = route->group->instance.vehicle_count;
	double *prices = palloc(sizeof(double) * type_count);
	double highest = CANNOT_RUN;

	for (int32 type = 0; type < type_count; type++)
	{
		prices[type] = price_on(route, type, host);
		highest = fmax(highest, prices[type]);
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
	int32 type_count = group->instance.vehicle_count;
	int64 most_steps = MAX_DEMAND_COST / FREIGHT_STEP - 1;
	Demand *demands = palloc(sizeof(Demand) * list_length(prices));
	int32 sizes[MAX_VEHICLES];
	ListCell *cell;

	for (int32 type = 0; type < type_count; type++)
		sizes[type] = count_smaller(group, &group->vehicles[type]);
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
assign_vehicles(const DepotGroup *group, const List *routes, const Host *host)
{
	int32 supply[MAX_VEHICLES];
	double dearest = 1;
	List *open_routes = NIL;
	List *prices = NIL;
	Demand *demands;
	ListCell *cell;

	for (int32 type = 0; type < group->instance.vehicle_count; type++)
		supply[type] = group->vehicles[type].available;
	foreach (cell, routes)
	{
		Route *route = lfirst(cell);
		int32 type = named_vehicle(route);
		double *price = type == NONE ? price_on_each(route, &dearest, host) : NULL;

		if (price != NULL)
		{
			open_routes = lappend(open_routes, route);
			prices = lappend(prices, price);
		}
		else
		{
			measure_in_order(route, type, host);
			supply[route->report.vehicle]--;
		}
	}

	demands = make_demands(group, prices, dearest);
	solve_transportation(demands, list_length(open_routes), supply, group->instance.vehicle_count);
	foreach (cell, open_routes)
		measure_in_order(lfirst(cell), demands[foreach_current_index(cell)].type, host);
}
