/*
 * transcribe.c
 *	  Carries a plan over to a problem of the same orders with more bundles divided.
 */
#include "solver/bundles/transcribe.h"

#include "solver/model/listing.h"

Plan *
transcribe_plan(const Plan *plan, const Bundling *whole, const Bundling *divided)
{
	Run *run = plan->problem->run;
	Plan *copy = plan_create(divided->problem);
	Listing listing = list_plan(plan, NULL, 0);
	int32_t *items = ALLOCATE(run, int32_t, divided->problem->item_count);
	int32_t count = 0;

	for (ListedRoute *route = listing.routes; route < listing.routes + listing.route_count; route++)
	{
		int32_t first = count;

		for (int32_t at = route->first; at < route->first + route->count; at++)
			FOR_EACH_ORDER (o, whole, listing.items[at])
				if (divided->first_order[divided->item_of[o]] == o)
					items[count++] = divided->item_of[o];
		route->first = first;
		route->count = count - first;
	}
	write_listing(copy, &(Listing){listing.route_count, listing.routes, count, items});
	listing_free(run, &listing);
	run_release(run, items);
	return copy;
}
