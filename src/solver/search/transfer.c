/*
 * transfer.c
 *	  From a plan's routes to a search's trips, and back.
 */
#include "solver/search/transfer.h"
#include "solver/model/itinerary.h"
#include "solver/search/cost.h"
#include "solver/search/duties.h"
#include "solver/search/trip.h"

/* A search may have twice the trips that it starts with, one for each unrouted item, and these. */
#define SPARE_TRIPS 8

/* Returns the trip, which is in no duty yet. */
static int32_t
load_route(Search *search, const Listing *listing, const ListedRoute *route)
{
	const Problem *problem = search->problem;
	const int32_t *items = listing->items + route->first;
	int32_t number = step_open_trip(search);
	Trip *trip = &search->trips[number];

	trip->origin = route->origin;
	for (int32_t i = 0; i < route->count; i++)
	{
		const Item *item = &problem->items[items[i]];

		step_remove(search, items[i]);
		search->trip_of[items[i]] = number;
		trip->lock = MAX(trip->lock, item->lock);
		trip->lock_barred |= item->lock != NONE ? item->barred : 0;
		spend(search->run, 8);
	}
	trip_fill(search, trip, items, route->count);
	return number;
}

static void
keep_loaded(Search *search)
{
	reschedule_duties(search, true);
	step_keep(search);
}

static void
load_duties(Search *search, const Listing *listing)
{
	const Problem *problem = search->problem;
	int32_t *trips = search->duties[1];

	for (int32_t r = 0, count = 0; r < listing->route_count; r++)
	{
		const ListedRoute *route = &listing->routes[r];

		if (route->duty_place.trip == 0 && (problem->on_shifts & BIT(route->quote.vehicle)))
			continue;
		trips[count++] = load_route(search, listing, route);
		if (r + 1 < listing->route_count && route[1].duty_place.trip > 1)
			continue;
		duty_form(search,
				  route->duty_place.trip > 0 ? problem->vehicle_count + route->duty_place.shift
											 : route->quote.vehicle,
				  trips, count);
		keep_loaded(search);
		count = 0;
	}
}

/* A type's routes are never more than its shifts have trips for, so each finds some place. */
static void
post_remaining_routes(Search *search, const Listing *listing)
{
	/* Any finite penalty finds the least late place. */
	set_penalties(search, (Penalty){1e3, 1e3});
	for (const ListedRoute *route = listing->routes; route < listing->routes + listing->route_count;
		 route++)
	{
		int32_t vehicle = route->quote.vehicle;
		int32_t number;
		Trip *trip;

		if (route->duty_place.trip > 0 || (search->problem->on_shifts & BIT(vehicle)) == 0)
			continue;
		number = load_route(search, listing, route);
		trip = &search->trips[number];
		trip_set_vehicle(search, trip, vehicle, false);
		duty_join(search, number,
				  find_posting(search, vehicle, trip_times(trip), trip->bill.length, NONE));
		keep_loaded(search);
	}
}

Search *
search_open(const Plan *plan, double seconds)
{
	const Problem *problem = plan->problem;
	int32_t most_trips = MIN(2 * plan->route_count + plan->routes[NONE].count, problem->item_count);
	Search *search = search_create(problem, most_trips + SPARE_TRIPS, seconds);
	Listing listing = list_plan(plan, NULL, 0);

	load_duties(search, &listing);
	post_remaining_routes(search, &listing);
	set_penalties(search, FORBIDDING);
	listing_free(problem->run, &listing);
	return search;
}

void
list_trips(const Search *search, Listing *listing)
{
	listing->route_count = listing->item_count = 0;
	for (int32_t i = 0; i < search->open.count; i++)
	{
		int32_t first = search->open.members[i];
		int32_t number = 1;

		for (int32_t t = first; search->trips[first].first == first && t != NONE;
			 t = search->trips[t].next)
		{
			const Trip *trip = &search->trips[t];
			DutyPlace duty_place = {0};

			if (is_on_shift(search, trip))
				duty_place = (DutyPlace){number++, trip->shift - search->problem->vehicle_count,
										 t == first ? trip->duty.freight : 0};
			listing->routes[listing->route_count++] =
				(ListedRoute){listing->item_count, trip->count,
							  (Quote){trip->bill.freight, trip->vehicle}, duty_place, trip->origin};
			for (int32_t at = 1; at <= trip->count; at++)
				listing->items[listing->item_count++] = trip->nodes[at].item;
		}
	}
	spend(search->run, listing->item_count + INT64_C(6) * listing->route_count);
}

/* A step's schedule is valid, but one that is shorter may exist. */
static void
price_duties_exactly(const Problem *problem, Listing *listing)
{
	Service *services =
		RESERVE(problem->run, Service, listing->item_count + 2 * (size_t) listing->route_count);

	for (ListedRoute *first = listing->routes, *end = first + listing->route_count; first < end;
		 first++)
	{
		const Shift *shift =
			first->duty_place.trip == 1 ? &problem->driving->shifts[first->duty_place.shift] : NULL;
		int32_t count = 0;

		if (shift == NULL || (shift->cost_per_second == 0 && shift->overtime_cost == 0))
			continue;
		for (const ListedRoute *route = first;
			 route == first || (route < end && route->duty_place.trip > 1); route++)
			count += list_services(problem, listing->items + route->first, route->count,
								   services + count);
		first->duty_place.cost = round_freight(
			problem, duty_price(shift, segment_elapsed(best_schedule(problem->run, problem->driving,
																	 shift, services, count, true)
														   .times)));
	}
	run_release(problem->run, services);
}

void
store_listing(Plan *plan, Listing *listing)
{
	if (plan->problem->on_shifts != 0)
		price_duties_exactly(plan->problem, listing);
	plan_reset(plan);
	write_listing(plan, listing);
}

void
search_store(const Search *search, Plan *plan)
{
	Listing listing = listing_create(search->run, search->open.count, search->problem->item_count);

	list_trips(search, &listing);
	store_listing(plan, &listing);
	listing_free(search->run, &listing);
}
