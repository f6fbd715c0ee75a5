/*
 * listing.c
 *	  Routes written out one after another.
 */
#include "solver/model/itinerary.h"
#include "solver/model/listing.h"

Listing
listing_create(Run *run, int32_t routes, int32_t items)
{
	return (Listing){.routes = ALLOCATE(run, ListedRoute, routes),
					 .items = ALLOCATE(run, int32_t, items)};
}

void
listing_free(Run *run, Listing *listing)
{
	RELEASE(run, listing->routes, listing->items);
}

Listing
list_plan(const Plan *plan, const int32_t *routes, int32_t count)
{
	Run *run = plan->problem->run;
	int32_t *all = routes == NULL ? list_routes(plan) : NULL;
	int32_t items = 0;
	Listing listing;

	if (routes == NULL)
	{
		routes = all;
		count = plan->route_count;
	}
	for (int32_t r = 0; r < count; r++)
		items += plan->routes[routes[r]].count;
	listing = listing_create(run, count, items);
	for (int32_t r = 0; r < count; r++)
	{
		const Route *route = &plan->routes[routes[r]];

		listing.routes[listing.route_count++] =
			(ListedRoute){listing.item_count, route->count, (Quote){route->freight, route->vehicle},
						  route->roster, route->origin};
		listing.item_count += list_items(plan, routes[r], listing.items + listing.item_count);
	}
	run_release(run, all);
	return listing;
}

void
write_listing(Plan *plan, const Listing *listing)
{
	int32_t before = NONE;

	for (int32_t r = 0; r < listing->route_count; r++)
	{
		const ListedRoute *listed = &listing->routes[r];
		int32_t route =
			plan_write_route(plan, listing->items + listed->first, listed->count, listed->quote);

		plan->routes[route].roster = listed->roster;
		plan->routes[route].origin = listed->origin;
		plan->freight += listed->roster.cost;
		if (listed->roster.trip > 1)
			plan->routes[before].next_trip = route;
		before = route;
	}
}
