/*
 * part.c
 *	  Some routes of a plan, as a problem of their own.
 */
#include "part.h"

/* Moves a route's items, numbered through `numbers`, to one route of another solution. */
static void
transcribe(const Solution *from, int32_t route, const int32_t *numbers, Solution *to)
{
	const Route *source = &from->routes[route];
	Cargo cargo;
	int32_t target = NONE;

	FOR_EACH_ITEM (i, from, route)
		target = MAX(target, to->problem->items[numbers[i]].lock);
	if (target == NONE)
		target = solution_open_route(to);
	FOR_EACH_ITEM (i, from, route)
		solution_move(to, numbers[i], target);
	cargo = solution_measure(to, target, source->cargo.arc);
	solution_settle(to, target, &cargo, (Quote){source->freight, source->vehicle});
}

Part
part_open(Solution *whole, const int32_t *routes, int32_t count)
{
	const Problem *problem = whole->problem;
	Run *run = problem->run;
	int32_t *numbers = ALLOCATE(run, int32_t, problem->item_count);
	int32_t item_count = 0;
	Part part = {.whole = whole};

	for (int32_t r = 0; r < count; r++)
	{
		item_count += whole->routes[routes[r]].count;
		FOR_EACH_ITEM (i, whole, routes[r])
			numbers[i] = 1;
		spend(run, INT64_C(10) * whole->routes[routes[r]].count);
	}
	part.items = ALLOCATE(run, int32_t, item_count);
	for (int32_t i = 0, at = 0; at < item_count; i++)
	{
		if (numbers[i] == 0)
			continue;
		numbers[i] = at;
		part.items[at++] = i;
	}
	spend(run, problem->item_count);
	part.problem = problem_part(problem, part.items, item_count);
	for (int32_t v = 0; v < problem->vehicle_count; v++)
		part.problem->vehicles[v].available = whole->fleet_left[v];
	for (int32_t r = 0; r < count; r++)
	{
		int32_t vehicle = whole->routes[routes[r]].vehicle;

		part.problem->vehicles[vehicle].available++;
		FOR_EACH_ITEM (i, whole, routes[r])
			if (problem->items[i].lock != NONE)
				part.problem->lock_vehicle[part.problem->items[numbers[i]].lock] = vehicle;
	}
	problem_index(part.problem);
	part.plan = solution_create(part.problem);
	for (int32_t r = 0; r < count; r++)
		transcribe(whole, routes[r], numbers, part.plan);
	run_release(run, numbers);
	return part;
}

void
part_write_back(const Part *part, const int32_t *routes, int32_t count)
{
	Solution *whole = part->whole;

	for (int32_t i = 0; i < part->problem->item_count; i++)
	{
		if (part->problem->items[i].lock == NONE)
			solution_move(whole, part->items[i], NONE);
		spend(part->problem->run, 20);
	}
	for (int32_t r = 0; r < count; r++)
		solution_refresh(whole, routes[r], whole->routes[routes[r]].cargo.arc);
	for (int32_t route = 0; route < part->plan->route_limit; route++)
		if (part->plan->routes[route].count > 0)
			transcribe(part->plan, route, part->items, whole);
}

void
part_close(Part *part)
{
	Run *run = part->problem->run;

	solution_free(part->plan);
	problem_free(part->problem);
	run_release(run, part->items);
}
