/*
 * visit_order.c
 *	  Puts in order the stops of routes that came without one.
 */
#include "postgres.h"

#include "miscadmin.h"

#include "pg/audit/visit_order.h"

/* An order of visits, kept since most types of a fleet are driven alike. */
typedef struct Itinerary
{
	const Driver *driver;
	int32 *orders;
} Itinerary;

static void
follow(Route *route, const int32 *orders)
{
	for (int32 i = 0; i < route->located; i++)
		route->deliveries[i] = route->group->deliveries[orders[i]];
}

/* The orders stripped of all rules, with a lock for each route. */
static Instance
locked_instance(const DepotGroup *group, const List *routes)
{
	static const Vehicle any_vehicle = {.capacity = MAX_LOAD,
										.volume = MAX_LOAD,
										.max_stops = UNLIMITED,
										.available = UNLIMITED,
										.cost_per_km = 1};
	Order *orders = palloc(sizeof(Order) * group->instance.order_count);
	ListCell *cell;

	foreach (cell, routes)
	{
		const Route *route = lfirst(cell);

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
					  .vehicle_count = 1,
					  .vehicles = &any_vehicle,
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
driven_alike(const Driver *a, const Driver *b)
{
	return a->speed == b->speed && a->stop_time == b->stop_time &&
		   a->max_duration == b->max_duration && a->max_length == b->max_length &&
		   a->returns == b->returns;
}

static const Itinerary *
find_itinerary(Route *route, int32 vehicle, const Host *host)
{
	const Instance *instance = &route->group->instance;
	const Driver *driver = &instance->driving->drivers[vehicle];
	Itinerary *itinerary;
	ListCell *cell;

	foreach (cell, route->itineraries)
		if (driven_alike(((const Itinerary *) lfirst(cell))->driver, driver))
			return lfirst(cell);

	itinerary = palloc(sizeof(Itinerary));
	*itinerary = (Itinerary){driver, route_orders(route)};
	order_visits(instance, itinerary->orders, route->located, vehicle, host);
	route->itineraries = lappend(route->itineraries, itinerary);
	return itinerary;
}

void
order_for_vehicle(Route *route, int32 vehicle, const Host *host)
{
	if (route->unordered)
		follow(route, find_itinerary(route, vehicle, host)->orders);
}

void
measure_in_order(Route *route, int32 vehicle, const Host *host)
{
	/* The first choice is made on a tour that may be absurd, and only serves to get a better one.
	 */
	if (vehicle == NONE && route->unordered)
	{
		order_for_vehicle(route, try_vehicle(route, NONE, host).vehicle, host);
		vehicle = try_vehicle(route, NONE, host).vehicle;
	}
	order_for_vehicle(route, vehicle, host);
	measure_route(route, vehicle, host);
}
