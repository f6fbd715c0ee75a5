/*
 * sequence.c
 *	  The visiting order of each route.
 */
#include "solver/tours/sequence.h"

#include "solver/tours/three_opt.h"

/* The depot is door 0, and a route's stops are the doors after it. */
typedef struct Doors
{
	int32_t count;
	Point *points;
	int32_t *last_item;
	int32_t *earlier_item; /* for each item: another at its door, or NONE */
	int32_t *door_of;      /* for each stop; 0 between routes */
	int32_t *tour;
} Doors;

static void
list_doors(const Plan *plan, int32_t route, Doors *doors)
{
	const Problem *problem = plan->problem;

	doors->count = 1;
	FOR_EACH_ITEM (item, plan, route)
	{
		int32_t *door = &doors->door_of[problem->items[item].stop];

		if (*door == 0)
		{
			*door = doors->count++;
			doors->points[*door] = item_point(problem, item);
			doors->last_item[*door] = NONE;
			doors->tour[*door] = *door;
		}
		doors->earlier_item[item] = doors->last_item[*door];
		doors->last_item[*door] = item;
		spend(problem->run, 30);
	}
}

/* Moves the doors that are at the depot itself to the front. */
static void
serve_depot_first(Doors *doors)
{
	int32_t first = doors->count;

	for (int32_t at = doors->count - 1; at > 0; at--)
	{
		int32_t door = doors->tour[at];

		if (squared_distance(doors->points[door], DEPOT_POINT) == 0)
			continue;
		doors->tour[at] = doors->tour[--first];
		doors->tour[first] = door;
	}
}

static void
sequence_route(Plan *plan, int32_t route, Doors *doors, bool afresh)
{
	const Problem *problem = plan->problem;

	list_doors(plan, route, doors);
	if (afresh && doors->count > 3)
	{
		order_along_curve(problem->run, doors->points + 1, doors->count - 1, doors->tour + 1);
		for (int32_t at = 1; at < doors->count; at++)
			doors->tour[at]++;
	}
	three_opt(problem->run, doors->points, doors->tour, doors->count);
	serve_depot_first(doors);
	for (int32_t at = doors->count - 1; at > 0; at--)
		for (int32_t item = doors->last_item[doors->tour[at]]; item != NONE;
			 item = doors->earlier_item[item])
		{
			doors->door_of[problem->items[item].stop] = 0;
			plan_move(plan, item, route);
			spend(problem->run, 20);
		}
}

static void
sequence_all(Plan *plan, bool afresh)
{
	const Problem *problem = plan->problem;
	Run *run = problem->run;
	int32_t most = 0;
	Doors doors;

	for (int32_t route = 0; route < plan->route_limit; route++)
		most = MAX(most, plan->routes[route].count);
	doors = (Doors){.points = ALLOCATE(run, Point, most + 1),
					.last_item = ALLOCATE(run, int32_t, most + 1),
					.earlier_item = ALLOCATE(run, int32_t, problem->item_count),
					.door_of = ALLOCATE(run, int32_t, problem->stop_count),
					.tour = ALLOCATE(run, int32_t, most + 1)};
	for (int32_t route = 0; route < plan->route_limit; route++)
		if (plan->routes[route].count > 0 &&
			(afresh || !problem->vehicles[plan->routes[route].vehicle].stays_out))
			sequence_route(plan, route, &doors, afresh);
	RELEASE(run, doors.points, doors.last_item, doors.earlier_item, doors.door_of, doors.tour);
}

void
sequence_routes(Plan *plan)
{
	sequence_all(plan, true);
}

void
resequence_routes(Plan *plan)
{
	sequence_all(plan, false);
}
