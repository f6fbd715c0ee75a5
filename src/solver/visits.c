/*
 * visits.c
 *	  Orders the visits of one given route, whether or not it can keep its limits.
 */
#include "solver/solver.h"

#include "solver/routing/annealing.h"
#include "solver/routing/tidying.h"
#include "solver/tours/three_opt.h"

/* Steps for each stop: to shorten the tour, and while it breaks a limit. */
#define SHORTENING_STEPS 60
#define MENDING_STEPS 600
#define MOST_WORK 5000000 /* steps times stops */

/*
 * Makes each stop an item.  Its orders are by_stop[first[item]] up to the next item's first, and
 * the problem has room for an item for each order.
 */
static void
list_stops(Problem *problem, const Instance *instance, const SortEntry *by_stop, int32_t count,
		   int32_t *first)
{
	for (int32_t at = 0; at < count; at++)
	{
		const Order *order = &instance->orders[by_stop[at].index];
		int32_t item;

		if (at == 0 || by_stop[at].key != by_stop[at - 1].key)
		{
			first[problem->item_count] = at;
			problem->timings[problem->item_count] = ANY_TIME;
			problem->items[problem->item_count++] =
				(Item){.stop = order->stop, .bundle = NONE, .spot_freight = INFINITY};
		}
		item = problem->item_count - 1;
		problem->items[item].quantity += order->quantity;
		if (instance->driving->timed)
			problem->timings[item] =
				timing_with(problem->timings[item], instance->driving->timings[by_stop[at].index]);
		spend(problem->run, 20);
	}
	first[problem->item_count] = count;
}

/* A short tour, with the stops whose windows close sooner moved ahead.  Its depot comes first. */
static int32_t *
first_tour(const Problem *problem)
{
	Run *run = problem->run;
	int32_t count = problem->item_count;
	Point *points = ALLOCATE(run, Point, count + 1);
	int32_t *tour = ALLOCATE(run, int32_t, count + 1);
	SortEntry *by_deadline = ALLOCATE(run, SortEntry, count);

	for (int32_t i = 0; i < count; i++)
	{
		points[i + 1] = item_point(problem, i);
		tour[i + 1] = i + 1;
	}
	three_opt(run, points, tour, count + 1);
	for (int32_t at = 0; at < count; at++)
		by_deadline[at] =
			(SortEntry){problem->timings[tour[at + 1] - 1].window_end, tour[at + 1] - 1};
	sort_entries(run, by_deadline, count);
	for (int32_t at = 0; at < count; at++)
		tour[at] = by_deadline[at].index;
	RELEASE(run, points, by_deadline);
	return tour;
}

/* Improves a tour of all the problem's items in place. */
static void
improve_tour(const Problem *problem, const Driving *driving, int32_t *tour)
{
	int32_t count = problem->item_count;
	SortEntry *items = ALLOCATE(problem->run, SortEntry, count);
	int64_t most = MOST_WORK / (count + 1);
	Routing *routing;

	for (int32_t i = 0; i < count; i++)
		items[i].index = i;
	routing = routing_create(district_create(problem, driving, items, count, false), 1);
	for (int32_t job = 0; job < count; job++)
		routing_lift(routing, job);
	routing_fill(routing, routing->tour_limit++, 0, tour, count);
	routing_keep(routing);
	reorder_tours(routing, MIN((int64_t) SHORTENING_STEPS * (count - 1), most),
				  MIN((int64_t) MENDING_STEPS * (count - 1), most));
	break_ties(routing);
	for (int32_t at = 0; at < count; at++)
		tour[at] = routing->tours[0].drops[at + 1].job;
	routing_free(routing);
	run_release(problem->run, items);
}

void
order_visits(const Instance *instance, int32_t *orders, int32_t count, int32_t vehicle,
			 const Host *host)
{
	static const uint64_t one_category = 1;
	Driving driving = *instance->driving;
	Vehicle by_length = {.capacity = MAX_LOAD,
						 .volume = MAX_LOAD,
						 .max_stops = UNLIMITED,
						 .cost_per_km_driven = instance->vehicles[vehicle].cost_per_km_driven > 0};
	Run run;
	Problem problem = {.run = &run,
					   .stops = instance->stops,
					   .vehicle_count = 1,
					   .vehicles = &by_length,
					   .max_angle = FULL_CIRCLE,
					   .compatible = &one_category};
	SortEntry *by_stop;
	int32_t *first;
	int32_t *tour;

	driving.drivers += vehicle;
	run_start(&run, host, 1, -1);
	problem.items = ALLOCATE(&run, Item, count);
	problem.timings = ALLOCATE(&run, Timing, count);
	by_stop = ALLOCATE(&run, SortEntry, count);
	first = ALLOCATE(&run, int32_t, count + 1);
	for (int32_t at = 0; at < count; at++)
		by_stop[at] = (SortEntry){instance->orders[orders[at]].stop, orders[at]};
	sort_entries(&run, by_stop, count);
	list_stops(&problem, instance, by_stop, count, first);

	tour = first_tour(&problem);
	improve_tour(&problem, &driving, tour);
	for (int32_t i = 0; i < problem.item_count; i++)
		for (int32_t at = first[tour[i]]; at < first[tour[i] + 1]; at++)
			*orders++ = by_stop[at].index;
	RELEASE(&run, problem.items, problem.timings, by_stop, first, tour, run.scratch);
}
