/*
 * sequence.c
 *	  The visiting order of each route.
 */
#include "solver/tours/sequence.h"

#include "solver/tours/three_opt.h"

/* The depot is node 0, and a route's stops are the nodes after it. */
typedef struct RouteStops
{
	int32_t count;
	Point *points;
	int32_t *last_item;
	int32_t *earlier_item; /* for each item: another at its node, or NONE */
	int32_t *node_of;      /* for each stop; 0 between routes */
	int32_t *tour;
} RouteStops;

static void
list_stops(const Plan *plan, int32_t route, RouteStops *nodes)
{
	const Problem *problem = plan->problem;

	nodes->count = 1;
	FOR_EACH_ITEM (item, plan, route)
	{
		int32_t *node = &nodes->node_of[problem->items[item].stop];

		if (*node == 0)
		{
			*node = nodes->count++;
			nodes->points[*node] = item_point(problem, item);
			nodes->last_item[*node] = NONE;
			nodes->tour[*node] = *node;
		}
		nodes->earlier_item[item] = nodes->last_item[*node];
		nodes->last_item[*node] = item;
		spend(problem->run, 30);
	}
}

/* Moves the nodes that are at the depot itself to the front. */
static void
serve_depot_first(RouteStops *nodes)
{
	int32_t first = nodes->count;

	for (int32_t at = nodes->count - 1; at > 0; at--)
	{
		int32_t node = nodes->tour[at];

		if (squared_distance(nodes->points[node], DEPOT_POINT) == 0)
			continue;
		nodes->tour[at] = nodes->tour[--first];
		nodes->tour[first] = node;
	}
}

static void
sequence_route(Plan *plan, int32_t route, RouteStops *nodes, bool afresh)
{
	const Problem *problem = plan->problem;

	list_stops(plan, route, nodes);
	if (afresh && nodes->count > 3)
	{
		order_along_curve(problem->run, nodes->points + 1, nodes->count - 1, nodes->tour + 1);
		for (int32_t at = 1; at < nodes->count; at++)
			nodes->tour[at]++;
	}
	three_opt(problem->run, nodes->points, nodes->tour, nodes->count);
	serve_depot_first(nodes);
	for (int32_t at = nodes->count - 1; at > 0; at--)
		for (int32_t item = nodes->last_item[nodes->tour[at]]; item != NONE;
			 item = nodes->earlier_item[item])
		{
			nodes->node_of[problem->items[item].stop] = 0;
			plan_move(plan, item, route);
			spend(problem->run, 20);
		}
}

/* The sorts are stable, so this also brings together a stop's items with the same windows. */
static void
sort_by_windows(Plan *plan, int32_t route)
{
	const Problem *problem = plan->problem;
	SortEntry *entries = RESERVE(problem->run, SortEntry, plan->routes[route].count);
	int32_t count = 0;

	FOR_EACH_ITEM (item, plan, route)
		entries[count++].index = item;
	for (int32_t key = 0; key < 3; key++)
	{
		for (int32_t at = 0; at < count; at++)
		{
			const Timing *timing = &problem->timings[entries[at].index];

			entries[at].key = key == 0   ? timing->first_window
							  : key == 1 ? timing->window_start
										 : timing->window_end;
		}
		sort_entries(problem->run, entries, count);
	}
	while (count > 0)
		plan_move(plan, entries[--count].index, route);
	run_release(problem->run, entries);
}

static void
sequence_all(Plan *plan, bool afresh)
{
	const Problem *problem = plan->problem;
	Run *run = problem->run;
	int32_t most = 0;
	RouteStops nodes;

	for (int32_t route = 0; route < plan->route_limit; route++)
		most = MAX(most, plan->routes[route].count);
	nodes = (RouteStops){.points = ALLOCATE(run, Point, most + 1),
						 .last_item = ALLOCATE(run, int32_t, most + 1),
						 .earlier_item = ALLOCATE(run, int32_t, problem->item_count),
						 .node_of = ALLOCATE(run, int32_t, problem->stop_count),
						 .tour = ALLOCATE(run, int32_t, most + 1)};
	for (int32_t route = 0; route < plan->route_limit; route++)
		if (plan->routes[route].count > 0 &&
			(afresh || !problem->vehicles[plan->routes[route].vehicle].stays_out))
			sequence_route(plan, route, &nodes, afresh);
	RELEASE(run, nodes.points, nodes.last_item, nodes.earlier_item, nodes.node_of, nodes.tour);
}

void
sequence_routes(Plan *plan)
{
	sequence_all(plan, true);
	for (int32_t route = 0; route < plan->route_limit && plan->problem->timings != NULL; route++)
		sort_by_windows(plan, route);
}

void
resequence_routes(Plan *plan)
{
	sequence_all(plan, false);
}
