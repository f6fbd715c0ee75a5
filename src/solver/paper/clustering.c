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
#include "solver/model/shelf.h"

typedef struct Clusters
{
	Solution *solution;
	Shelf *shelf;
	Point *seeds; /* of each route */
} Clusters;

typedef struct Choice
{
	int32_t route;
	double regret;
} Choice;

static Choice
choose_route(const Clusters *clusters, int32_t item)
{
	Solution *solution = clusters->solution;
	Point point = item_point(solution->problem, item);
	int32_t count = shelf_find(clusters->shelf, solution->problem->items[item].azimuth);
	double nearest = INFINITY;
	double second = INFINITY;
	int32_t chosen = NONE;

	for (int32_t i = 0; i < count; i++)
	{
		int32_t route = clusters->shelf->found[i];
		double squared = squared_distance(point, clusters->seeds[route]);
		Cargo cargo = solution->routes[route].cargo;

		if (squared >= second ||
			solution_try_item(solution, route, NONE, item, &cargo).vehicle == NONE)
			continue;
		second = MAX(nearest, squared);
		if (squared < nearest)
		{
			nearest = squared;
			chosen = route;
		}
	}
	return (Choice){chosen, isinf(second) ? INFINITY : sqrt(second) - sqrt(nearest)};
}

static void
seed_route(const Clusters *clusters, int32_t item)
{
	int32_t route = solution_start_route(clusters->solution, item);

	if (route == NONE)
		return;
	clusters->seeds[route] = item_point(clusters->solution->problem, item);
	shelf_add(clusters->shelf, route);
}

void
construct_clusters(Solution *solution)
{
	const Problem *problem = solution->problem;
	Run *run = problem->run;
	Clusters clusters = {solution, NULL, ALLOCATE(run, Point, problem->item_count)};
	Keyed *waiting = ALLOCATE(run, Keyed, problem->item_count);
	double seed_count =
		round((double) problem->total_quantity / (double) MAX(problem->most_capacity, 1));
	int32_t count = 0;

	solution_reset(solution);
	clusters.shelf = shelf_create(solution);
	for (int32_t lock = 0; lock < problem->lock_count; lock++)
		clusters.seeds[lock] = item_point(problem, solution->routes[lock].first);
	FOR_EACH_ITEM (item, solution, NONE)
		waiting[count++].index = item;
	while (count > 0 && solution->route_count < seed_count && !run->expired)
	{
		int32_t drawn = random_below(run, count);

		seed_route(&clusters, waiting[drawn].index);
		waiting[drawn] = waiting[--count];
		spend(run, 60);
	}
	for (int32_t i = 0; i < count && !run->expired; i++)
		waiting[i].key = -choose_route(&clusters, waiting[i].index).regret;
	if (!run->expired)
		sort_keyed(run, waiting, count);
	for (int32_t i = 0; i < count && !run->expired; i++)
	{
		int32_t route = choose_route(&clusters, waiting[i].index).route;

		if (route == NONE || !solution_seat(solution, route, waiting[i].index))
			seed_route(&clusters, waiting[i].index);
	}
	shelf_free(clusters.shelf);
	seat_unserved(solution);
	RELEASE(run, clusters.seeds, waiting);
}
