/*
 * problem.c
 *	  What is derived from a problem's items, and problems made of some of them.
 */
#include "problem.h"

#include <string.h>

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

		problem->fleet_limited |= vehicle->available < problem->item_count;
		if (vehicle->available == 0)
			continue;
		problem->most_capacity = MAX(problem->most_capacity, vehicle->capacity);
		problem->stops_matter |= vehicle->cost_per_stop > 0 || vehicle->max_stops != UNLIMITED;
	}
}

Problem *
problem_part(const Problem *whole, const int32_t *items, int32_t count)
{
	Run *run = whole->run;
	Problem *part = ALLOCATE(run, Problem, 1);
	int32_t *new_lock = ALLOCATE(run, int32_t, whole->lock_count); /* plus one */

	*part = (Problem){.run = run,
					  .item_count = count,
					  .items = ALLOCATE(run, Item, count),
					  .stop_count = whole->stop_count,
					  .stops = whole->stops,
					  .vehicle_count = whole->vehicle_count,
					  .vehicles = ALLOCATE(run, Vehicle, whole->vehicle_count),
					  .max_angle = whole->max_angle,
					  .compatible = whole->compatible,
					  .is_part = true};
	memcpy(part->vehicles, whole->vehicles, sizeof(Vehicle) * whole->vehicle_count);
	for (int32_t i = 0; i < count; i++)
	{
		Item item = whole->items[items[i]];

		if (item.lock != NONE)
		{
			if (new_lock[item.lock] == 0)
				new_lock[item.lock] = ++part->lock_count;
			item.lock = new_lock[item.lock] - 1;
		}
		part->items[i] = item;
		spend(run, 10);
	}
	part->lock_vehicle = ALLOCATE(run, int32_t, part->lock_count);
	run_release(run, new_lock);
	return part;
}

void
problem_free(Problem *problem)
{
	Run *run = problem->run;

	RELEASE(run, problem->items, problem->sibling, problem->vehicles, problem->lock_vehicle,
			problem);
}
