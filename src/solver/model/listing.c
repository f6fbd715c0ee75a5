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
						  route->duty_place, route->origin};
		listing.item_count += list_items(plan, routes[r], listing.items + listing.item_count);
	}
	run_release(run, all);
	return listing;
}

double
price_duty(Plan *plan, const Shift *shift, ListedRoute *routes, int32_t count, const int32_t *items)
{
	const Problem *problem = plan->problem;
	const Driver *driver = &problem->driving->drivers[shift->vehicle];
	Service *services;
	Schedule schedule;
	int32_t size = 0;
	double freight;

	for (int32_t t = 0; t < count; t++)
		size += routes[t].count + 2;
	services = run_scratch(problem->run, sizeof(Service) * size);
	for (int32_t t = 0, at = 0; t < count; t++)
		at += list_services(problem, items + routes[t].first, routes[t].count, services + at);
	schedule = best_schedule(problem->run, problem->driving, shift, services, size, true);
	if (!schedule_is_valid(driver, schedule))
		return INFINITY;

	freight = routes[0].duty_place.cost =
		round_freight(problem, duty_price(shift, segment_elapsed(schedule.times)));
	for (int32_t t = 0; t < count; services += routes[t++].count + 2)
	{
		double length = 0;
		Itinerary itinerary;

		for (int32_t s = 0; s < routes[t].count + (t + 1 < count || driver->returns); s++)
			if (services[s].stop != services[s + 1].stop)
				length +=
					road_between(problem->driving, services[s].stop, services[s + 1].stop).length;
		itinerary_measure(&itinerary, plan, items + routes[t].first, routes[t].count);
		routes[t].quote =
			(Quote){trip_freight(&itinerary, shift->vehicle, services, length), shift->vehicle};
		freight += routes[t].quote.freight;
	}
	return freight;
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

		plan->routes[route].duty_place = listed->duty_place;
		plan->routes[route].origin = listed->origin;
		plan->freight += listed->duty_place.cost;
		if (listed->duty_place.trip > 1)
			plan->routes[before].next_trip = route;
		before = route;
	}
}
