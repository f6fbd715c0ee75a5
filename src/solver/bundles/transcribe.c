/*
 * transcribe.c
 *	  Carries a plan over to a problem of the same orders with more bundles divided.
 */
#include "solver/bundles/transcribe.h"

Plan *
transcribe_plan(const Plan *plan, const Bundling *whole, const Bundling *divided)
{
	Run *run = plan->problem->run;
	Plan *copy = plan_create(divided->problem);
	int32_t *items = ALLOCATE(run, int32_t, divided->problem->item_count);

	for (int32_t route = 0; route < plan->route_limit; route++)
	{
		int32_t count = 0;

		FOR_EACH_ITEM (i, plan, route)
			FOR_EACH_ORDER (o, whole, i)
				if (divided->first_order[divided->item_of[o]] == o)
					items[count++] = divided->item_of[o];
		if (count > 0)
			plan_write_route(copy, items, count,
							 (Quote){plan->routes[route].freight, plan->routes[route].vehicle});
	}
	run_release(run, items);
	return copy;
}
