/*
 * visits.c
 *	  Orders the visits of one given route, whether or not it can keep its limits.
 */
#include "solver/search/search.h"
#include "solver/solver.h"
#include "solver/tours/direction.h"
#include "solver/tours/sequence.h"

/* The route as a problem: each order is an item, and its one vehicle has no limit but the load. */
typedef struct OneRoute
{
	Problem problem;
	Driving driving;
	Driver driver;
	Vehicle vehicle;
} OneRoute;

/* The stops are numbered afresh, so that nothing depends on the size of the instance. */
static void
list_orders(OneRoute *route, const Instance *instance, const SortEntry *by_stop, int32_t count)
{
	const Driving *driving = instance->driving;
	Problem *problem = &route->problem;
	Run *run = problem->run;
	Stop *stops = ALLOCATE(run, Stop, count);
	Location *locations = ALLOCATE(run, Location, count);

	problem->items = ALLOCATE(run, Item, count);
	problem->timings = driving->timed ? ALLOCATE(run, Timing, count) : NULL;
	problem->pickups = driving->pickups != NULL ? ALLOCATE(run, Pickup, count) : NULL;
	for (int32_t i = 0; i < count; i++)
	{
		const Order *order = &instance->orders[by_stop[i].index];

		if (i == 0 || by_stop[i].key != by_stop[i - 1].key)
		{
			locations[problem->stop_count] = driving->locations[order->stop];
			stops[problem->stop_count++] = instance->stops[order->stop];
		}
		problem->items[i] = (Item){.quantity = order->quantity,
								   .volume = order->volume,
								   .stop = problem->stop_count - 1,
								   .lock = NONE,
								   .bundle = NONE,
								   .spot_freight = INFINITY};
		if (driving->timed)
			problem->timings[i] = driving->timings[by_stop[i].index];
		if (driving->pickups != NULL)
			problem->pickups[i] = driving->pickups[by_stop[i].index];
		spend(run, 30);
	}
	problem->item_count = count;
	problem->stops = stops;
	route->driving.locations = locations;
}

static Plan *
make_first_tour(const Problem *problem)
{
	int32_t *items = RESERVE(problem->run, int32_t, problem->item_count);
	Plan *plan = plan_create(problem);

	for (int32_t i = 0; i < problem->item_count; i++)
		items[i] = i;
	plan_write_route(plan, items, problem->item_count, (Quote){0, 0});
	sequence_routes(plan);
	run_release(problem->run, items);
	return plan;
}

void
order_visits(const Instance *instance, int32_t *orders, int32_t count, int32_t vehicle,
			 const Host *host)
{
	static const uint64_t one_category = 1;
	const Vehicle *own = &instance->vehicles[vehicle];
	bool collects = instance->driving->pickups != NULL;
	OneRoute route = {.driving = *instance->driving,
					  .driver = instance->driving->drivers[vehicle],
					  .vehicle = {.capacity = collects ? own->capacity : MAX_LOAD,
								  .volume = collects ? own->volume : MAX_LOAD,
								  .max_stops = UNLIMITED,
								  .available = 1,
								  .cost_per_km_driven = own->cost_per_km_driven > 0}};
	Run run;
	SortEntry *by_stop;
	Plan *plan;

	run_start(&run, host, 1, -1);
	route.driver.has_shifts = false;
	route.driving.drivers = &route.driver;
	route.problem = (Problem){.run = &run,
							  .vehicle_count = 1,
							  .vehicles = &route.vehicle,
							  .max_angle = FULL_CIRCLE,
							  .compatible = &one_category,
							  .driving = &route.driving};
	by_stop = RESERVE(&run, SortEntry, count);
	for (int32_t at = 0; at < count; at++)
		by_stop[at] = (SortEntry){instance->orders[orders[at]].stop, orders[at]};
	sort_entries(&run, by_stop, count);
	list_orders(&route, instance, by_stop, count);
	problem_index(&route.problem);

	plan = make_first_tour(&route.problem);
	order_only_route(plan);
	choose_directions(plan);
	FOR_EACH_ITEM (item, plan, 0)
		*orders++ = by_stop[item].index;

	plan_free(plan);
	RELEASE(&run, route.problem.items, route.problem.timings, route.problem.pickups,
			route.problem.sibling, (void *) route.problem.stops, (void *) route.driving.locations,
			by_stop, run.scratch);
}
