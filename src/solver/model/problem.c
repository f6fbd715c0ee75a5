/*
 * problem.c
 *	  What is derived from a problem's items.
 */
#include "solver/model/problem.h"

static void
link_siblings(Problem *problem)
{
	Run *run = problem->run;
	int32_t *first = ALLOCATE(run, int32_t, problem->stop_count); /* plus one */

	problem->sibling = ALLOCATE(run, int32_t, problem->item_count);
	for (int32_t i = 0; i < problem->item_count; i++)
	{
		int32_t *head = &first[problem->items[i].stop];

		if (*head == 0)
		{
			*head = i + 1;
			problem->sibling[i] = i;
		}
		else
		{
			problem->sibling[i] = problem->sibling[*head - 1];
			problem->sibling[*head - 1] = i;
		}
		spend(run, 10);
	}
	run_release(run, first);
}

void
problem_index(Problem *problem)
{
	link_siblings(problem);
	problem->least_quantity = MAX_LOAD;
	for (int32_t i = 0; i < problem->item_count; i++)
	{
		const Item *item = &problem->items[i];

		problem->categories |= BIT(item->category);
		problem->total_quantity += item->quantity;
		problem->least_quantity = MIN(problem->least_quantity, item->quantity);
	}
	for (int32_t v = 0; v < problem->vehicle_count; v++)
	{
		const Vehicle *vehicle = &problem->vehicles[v];

		problem->fleet_limited |= vehicle_is_scarce(problem, v);
		if (vehicle->available == 0)
			continue;
		problem->most_capacity = MAX(problem->most_capacity, vehicle->capacity);
		problem->stops_matter |= vehicle->cost_per_stop > 0 || vehicle->max_stops != UNLIMITED;
	}
}

void
problem_free(Problem *problem)
{
	Run *run = problem->run;

	RELEASE(run, problem->items, problem->sibling, problem->vehicles, problem->lock_vehicle,
			problem);
}

int32_t *
nearest_items(const Problem *problem, int32_t width)
{
	Point *points = ALLOCATE(problem->run, Point, problem->item_count);
	int32_t *neighbours;

	for (int32_t i = 0; i < problem->item_count; i++)
	{
		points[i] = item_point(problem, i);
		spend(problem->run, 5);
	}
	neighbours = nearest_neighbours(problem->run, points, problem->item_count, width);
	run_release(problem->run, points);
	return neighbours;
}
