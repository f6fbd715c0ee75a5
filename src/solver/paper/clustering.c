/*
 * clustering.c
 *	  The paper's construction after Mulvey and Beck's capacitated clustering.
 *
 * Random items seed the routes.  The others join the nearest seed that takes them, those with
 * the most to lose by their second choice going first.  The angle and the categories usually
 * call for more routes than were seeded: an item that fits none seeds another.
 */
#include "solver/paper/construct.h"

#include "solver/base/geometry.h"
#include "solver/model/first_fit.h"

typedef struct Clusters
{
	Plan *plan;
	RouteIndex *route_index;
	Point *seeds; /* of each route */
} Clusters;

typedef struct ClusterChoice
{
	int32_t route;
	double regret;
} ClusterChoice;

static ClusterChoice
choose_route(const Clusters *clusters, int32_t item)
{
	Plan *plan = clusters->plan;
	Point point = item_point(plan->problem, item);
	int32_t count = route_index_find(clusters->route_index, plan->problem->items[item].azimuth);
	double nearest = INFINITY;
	double second = INFINITY;
	int32_t chosen = NONE;

	for (int32_t i = 0; i < count; i++)
	{
		int32_t route = clusters->route_index->found[i];
		double squared = squared_distance(point, clusters->seeds[route]);
		Cargo cargo = plan->routes[route].cargo;

		if (squared >= second || plan_try_item(plan, route, NONE, item, &cargo).vehicle == NONE)
			continue;
		second = MAX(nearest, squared);
		if (squared < nearest)
		{
			nearest = squared;
			chosen = route;
		}
	}
	return (ClusterChoice){chosen, isinf(second) ? INFINITY : sqrt(second) - sqrt(nearest)};
}

static void
seed_route(const Clusters *clusters, int32_t item)
{
	int32_t route = plan_start_route(clusters->plan, item);

	if (route == NONE)
		return;
	clusters->seeds[route] = item_point(clusters->plan->problem, item);
	route_index_add(clusters->route_index, route);
}

void
construct_clusters(Plan *plan)
{
	const Problem *problem = plan->problem;
	Run *run = problem->run;
	Clusters clusters = {plan, NULL, ALLOCATE(run, Point, problem->item_count)};
	SortEntry *waiting = ALLOCATE(run, SortEntry, problem->item_count);
	double seed_count =
		round((double) problem->total_quantity / (double) MAX(problem->most_capacity, 1));
	int32_t count = 0;

	plan_reset(plan);
	clusters.route_index = route_index_create(plan);
	for (int32_t lock = 0; lock < problem->lock_count; lock++)
		clusters.seeds[lock] = item_point(problem, plan->routes[lock].first);
	FOR_EACH_ITEM (item, plan, NONE)
		waiting[count++].index = item;
	while (count > 0 && plan->route_count < seed_count && !run->expired)
	{
		int32_t drawn = random_below(run, count);

		seed_route(&clusters, waiting[drawn].index);
		waiting[drawn] = waiting[--count];
		spend(run, 60);
	}
	for (int32_t i = 0; i < count && !run->expired; i++)
		waiting[i].key = -choose_route(&clusters, waiting[i].index).regret;
	if (!run->expired)
		sort_entries(run, waiting, count);
	for (int32_t i = 0; i < count && !run->expired; i++)
	{
		int32_t route = choose_route(&clusters, waiting[i].index).route;

		if (route == NONE || !plan_insert(plan, route, waiting[i].index))
			seed_route(&clusters, waiting[i].index);
	}
	route_index_free(clusters.route_index);
	insert_unserved(plan);
	RELEASE(run, clusters.seeds, waiting);
}
