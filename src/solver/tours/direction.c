/*
 * direction.c
 *	  Turns routes round to unload sooner.
 */
#include "solver/tours/direction.h"
#include "solver/model/itinerary.h"

/* For items that are not at the depot. */
static bool
unloads_sooner_backwards(const Problem *problem, const int32_t *items, int32_t count)
{
	double way = 0;
	double quantity = 0;
	double carried = 0; /* each quantity times its way, as `visited` is for each item */
	double visited = 0;
	Point last = DEPOT_POINT;
	double lead;

	for (int32_t at = 0; at < count; at++)
	{
		way += point_distance(last, item_point(problem, items[at]));
		last = item_point(problem, items[at]);
		visited += way;
		quantity += (double) problem->items[items[at]].quantity;
		carried += (double) problem->items[items[at]].quantity * way;
		spend(problem->run, 15);
	}
	way += point_distance(last, DEPOT_POINT);
	lead = 2 * carried - quantity * way;
	return fabs(lead) > 1e-9 * quantity * way ? lead > 0 : 2 * visited > count * way * (1 + 1e-9);
}

static void
reverse_items(int32_t *items, int32_t count)
{
	for (int32_t a = 0, b = count - 1; a < b; a++, b--)
	{
		int32_t item = items[a];

		items[a] = items[b];
		items[b] = item;
	}
}

static Schedule
schedule_items(const Problem *problem, int32_t vehicle, const int32_t *items, int32_t count)
{
	Shift shift = single_trip_shift(vehicle);
	Service *services = run_scratch(problem->run, sizeof(Service) * (count + 2));

	return best_schedule(problem->run, problem->driving, &shift, services,
						 list_services(problem, items, count, services), false);
}

/* Reverses the listed items from `first` on, and returns whether the route is then no worse. */
static bool
try_reversing(Plan *plan, int32_t number, int32_t *items, int32_t first)
{
	const Problem *problem = plan->problem;
	const Route *route = &plan->routes[number];
	Itinerary itinerary;
	Schedule before = {0};
	Schedule after;

	if (problem->driving != NULL)
		before = schedule_items(problem, route->vehicle, items, route->count);
	reverse_items(items + first, route->count - first);
	if (problem->driving == NULL)
		return !problem->vehicles[route->vehicle].stays_out;
	after = schedule_items(problem, route->vehicle, items, route->count);
	if (after.length > before.length * (1 + 1e-12) ||
		after.times.duration > before.times.duration + TIME_TOLERANCE)
		return false;
	itinerary_measure(&itinerary, plan, items, route->count);
	return fabs(itinerary_freight(&itinerary, route->vehicle) - route->freight) <=
		   1e-12 * route->freight;
}

void
choose_directions(Plan *plan)
{
	const Problem *problem = plan->problem;
	int32_t *items = RESERVE(problem->run, int32_t, problem->item_count);

	for (int32_t route = 0; route < plan->route_limit; route++)
	{
		int32_t count = list_items(plan, route, items);
		int32_t first = 0;

		while (first < count &&
			   squared_distance(item_point(problem, items[first]), DEPOT_POINT) == 0)
			first++;
		if (count == 0 || plan->routes[route].duty_place.trip > 0 ||
			plan->routes[route].origin.route != NONE ||
			!unloads_sooner_backwards(problem, items + first, count - first) ||
			!try_reversing(plan, route, items, first))
			continue;
		for (int32_t at = count - 1; at >= 0; at--)
		{
			plan_move(plan, items[at], route);
			spend(problem->run, 10);
		}
	}
	run_release(problem->run, items);
}
