/*
 * perturb.c
 *	  The paper's perturbation.
 */
#include "solver/paper/perturb.h"

/* Up to `count` of the categories, at random. */
static uint64_t
draw_categories(Run *run, uint64_t categories, int32_t count)
{
	uint64_t drawn = 0;

	for (; count > 0 && drawn != categories; count--)
		drawn |= BIT(random_bit(run, categories & ~drawn));
	return drawn;
}

void
perturb(Plan *plan, RouteIndex *route_index, SortEntry *removed)
{
	const Problem *problem = plan->problem;
	Run *run = problem->run;
	int32_t category_count = 1 + random_below(run, 2);
	int32_t unseen = plan->route_count;
	int32_t wanted = 1 + random_below(run, unseen); /* eta */
	int32_t count = 0;

	for (int32_t route = 0; wanted > 0; route++)
	{
		int32_t first = count;
		uint64_t categories;

		if (plan->routes[route].count == 0 || random_below(run, unseen--) >= wanted)
			continue;
		wanted--;
		categories = draw_categories(run, plan->routes[route].cargo.categories, category_count);
		FOR_EACH_ITEM (i, plan, route)
			if ((categories & BIT(problem->items[i].category)) && problem->items[i].lock == NONE)
				removed[count++] = (SortEntry){-(double) problem->items[i].quantity, i};
		for (int32_t i = first; i < count; i++)
			plan_move(plan, removed[i].index, NONE);
		plan_refresh(plan, route, plan->routes[route].cargo.arc);
		spend(run, INT64_C(10) * (count - first));
	}
	sort_entries(run, removed, count);
	route_index_rebuild(route_index);
	for (int32_t i = 0; i < count; i++)
		first_fit(route_index, plan, removed[i].index);
}
