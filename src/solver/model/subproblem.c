/*
 * subproblem.c
 *	  Copies a part of a plan, with only the stops and the roads that it needs.
 */
#include "solver/model/subproblem.h"

#include <string.h>

#include "solver/model/listing.h"

IdleFleet
list_idle_fleet(const Plan *plan)
{
	IdleFleet idle = {.drivers = count_idle_drivers(plan)};

	memcpy(idle.vehicles, plan->fleet_left, sizeof(idle.vehicles));
	return idle;
}

/* Lists an item, and those on no route that must ride with it. */
static void
mark_member(const Plan *whole, uint64_t *listed, int32_t item)
{
	int32_t mate = item;

	do
	{
		if (mate == item || whole->route_of[mate] == NONE)
			listed[mate / 64] |= BIT(mate & 63);
		spend(whole->problem->run, 4);
	} while ((mate = next_mate(whole->problem, mate)) != item);
}

/* Farthest first, as in the whole.  Returns how many. */
static int32_t
list_members(Subproblem *subproblem, const Listing *listing)
{
	const Plan *whole = subproblem->whole;
	Run *run = whole->problem->run;
	int32_t words = whole->problem->item_count / 64 + 1;
	uint64_t *listed = ALLOCATE(run, uint64_t, words);
	int32_t count = 0;

	for (int32_t i = 0; i < listing->item_count; i++)
		mark_member(whole, listed, listing->items[i]);
	for (int32_t i = 0; i < subproblem->part.unrouted_count; i++)
		mark_member(whole, listed, subproblem->part.unrouted[i]);
	for (int32_t word = 0; word < words; word++)
		count += count_bits(listed[word]);
	subproblem->members = ALLOCATE(run, int32_t, count);
	count = 0;
	for (int32_t word = 0; word < words; word++)
		FOR_EACH_BIT (bit, listed[word])
			subproblem->members[count++] = word * 64 + (int32_t) bit;
	spend(run, INT64_C(2) * words);
	run_release(run, listed);
	return count;
}

/* The members' rows of an array with one for each item, unless that is NULL. */
static void *
select_rows(const Subproblem *subproblem, const void *rows, size_t size)
{
	const Problem *problem = subproblem->problem;
	char *selected = rows != NULL ? run_reserve(problem->run, problem->item_count, size) : NULL;

	for (int32_t i = 0; i < problem->item_count && rows != NULL; i++)
	{
		memcpy(selected + i * size, (const char *) rows + subproblem->members[i] * size, size);
		spend(problem->run, 12);
	}
	return selected;
}

static void
select_locks(Subproblem *subproblem)
{
	const Plan *whole = subproblem->whole;
	const Problem *rules = whole->problem;
	Problem *problem = subproblem->problem;
	int32_t *new_lock = ALLOCATE(problem->run, int32_t, rules->lock_count); /* plus one */

	problem->lock_vehicle = ALLOCATE(problem->run, int32_t, subproblem->part.route_count);
	if (rules->locks != NULL)
		problem->locks = ALLOCATE(problem->run, Lock, subproblem->part.route_count);
	for (Item *item = problem->items; item < problem->items + problem->item_count; item++)
	{
		if (item->lock == NONE)
			continue;
		if (new_lock[item->lock] == 0)
		{
			if (rules->locks != NULL)
				problem->locks[problem->lock_count] = rules->locks[item->lock];
			problem->lock_vehicle[problem->lock_count] = whole->routes[item->lock].vehicle;
			new_lock[item->lock] = ++problem->lock_count;
		}
		item->lock = new_lock[item->lock] - 1;
	}
	run_release(problem->run, new_lock);
}

static void
select_stops(Subproblem *subproblem)
{
	const Problem *rules = subproblem->whole->problem;
	Problem *problem = subproblem->problem;
	Run *run = problem->run;
	SortEntry *by_stop = RESERVE(run, SortEntry, problem->item_count);
	Stop *stops = RESERVE(run, Stop, problem->item_count);
	Location *locations = rules->driving ? RESERVE(run, Location, problem->item_count) : NULL;

	for (int32_t i = 0; i < problem->item_count; i++)
		by_stop[i] = (SortEntry){problem->items[i].stop, i};
	sort_entries(run, by_stop, problem->item_count);
	for (int32_t at = 0; at < problem->item_count; at++)
	{
		Item *item = &problem->items[by_stop[at].index];

		if (at == 0 || by_stop[at].key != by_stop[at - 1].key)
		{
			if (locations != NULL)
				locations[problem->stop_count] = rules->driving->locations[item->stop];
			stops[problem->stop_count++] = rules->stops[item->stop];
		}
		item->stop = problem->stop_count - 1;
		spend(run, 12);
	}
	problem->stops = stops;
	subproblem->driving.locations = locations;
	run_release(run, by_stop);
}

/* The sites keep their order, and so do each one's legs. */
static void
select_legs(Subproblem *subproblem)
{
	const Driving *all = subproblem->whole->problem->driving;
	Run *run = subproblem->problem->run;
	Driving *driving = &subproblem->driving;
	Location *locations = (Location *) driving->locations;
	int32_t *new_site = ALLOCATE(run, int32_t, all->site_count); /* plus one */
	int64_t *first_leg = ALLOCATE(run, int64_t, subproblem->problem->stop_count + 2);
	Leg *legs = NULL;

	new_site[DEPOT_SITE] = 1;
	for (int32_t stop = 0; stop < subproblem->problem->stop_count; stop++)
		if (locations[stop].site != NONE)
			new_site[locations[stop].site] = 1;
	driving->site_count = 0;
	for (int32_t site = 0; site < all->site_count; site++)
		new_site[site] = new_site[site] != 0 ? ++driving->site_count : 0;
	for (int32_t stop = 0; stop < subproblem->problem->stop_count; stop++)
		if (locations[stop].site != NONE)
			locations[stop].site = new_site[locations[stop].site] - 1;

	/* The first round only counts them. */
	for (int32_t round = 0; round < 2; round++)
	{
		int64_t count = 0;

		if (round == 1)
			legs = RESERVE(run, Leg, first_leg[driving->site_count]);
		for (int32_t site = 0; site < all->site_count; site++)
		{
			if (new_site[site] == 0)
				continue;
			for (int64_t l = all->first_leg[site]; l < all->first_leg[site + 1]; l++)
			{
				Leg leg = all->legs[l];

				leg.destination = new_site[leg.destination] - 1;
				if (leg.destination != NONE && legs != NULL)
					legs[count] = leg;
				count += leg.destination != NONE;
			}
			first_leg[new_site[site]] = count;
			spend(run, 10 + 2 * (all->first_leg[site + 1] - all->first_leg[site]));
		}
	}
	driving->first_leg = first_leg;
	driving->legs = legs;
	run_release(run, new_site);
}

static int32_t
take_share(Run *run, int32_t *idle, double share)
{
	int32_t taken = (int32_t) MIN(*idle * share + random_fraction(run), *idle);

	*idle -= taken;
	return taken;
}

static void
select_fleet(Subproblem *subproblem, const Listing *listing, IdleFleet *idle, double share)
{
	const Problem *rules = subproblem->whole->problem;
	Run *run = rules->run;
	Vehicle *vehicles = subproblem->problem->vehicles =
		ALLOCATE(run, Vehicle, rules->vehicle_count);
	Shift *shifts = ALLOCATE(run, Shift, count_shifts(rules));

	for (int32_t v = 0; v < rules->vehicle_count; v++)
	{
		vehicles[v] = rules->vehicles[v];
		vehicles[v].available =
			rules->on_shifts & BIT(v) ? 0 : take_share(run, &idle->vehicles[v], share);
	}
	for (int32_t s = 0; s < count_shifts(rules); s++)
	{
		shifts[s] = rules->driving->shifts[s];
		shifts[s].available = take_share(run, &idle->drivers[s], share);
	}
	for (const ListedRoute *route = listing->routes; route < listing->routes + listing->route_count;
		 route++)
	{
		if (route->duty_place.trip == 0)
			vehicles[route->quote.vehicle].available++;
		else if (route->duty_place.trip == 1)
			shifts[route->duty_place.shift].available++;
	}
	for (int32_t s = 0; s < count_shifts(rules); s++)
	{
		int32_t *trips = &vehicles[shifts[s].vehicle].available;

		*trips =
			(int32_t) MIN(*trips + (int64_t) shifts[s].available * shifts[s].max_trips, UNLIMITED);
	}
	subproblem->driving.shifts = shifts;
	subproblem->driving.shift_count = count_shifts(rules);
}

Subproblem *
subproblem_open(Plan *whole, Part part, IdleFleet *idle, double share)
{
	const Problem *rules = whole->problem;
	Run *run = rules->run;
	Subproblem *subproblem = ALLOCATE(run, Subproblem, 1);
	Problem *problem = ALLOCATE(run, Problem, 1);
	Listing listing = list_plan(whole, part.routes, part.route_count);
	int32_t *new_item = RESERVE(run, int32_t, rules->item_count);

	*subproblem = (Subproblem){.whole = whole, .part = part, .problem = problem};
	if (rules->driving != NULL)
		subproblem->driving = *rules->driving;
	*problem = (Problem){.run = run,
						 .item_count = list_members(subproblem, &listing),
						 .vehicle_count = rules->vehicle_count,
						 .max_angle = rules->max_angle,
						 .compatible = rules->compatible,
						 .zone_count = rules->zone_count,
						 .freight_step = rules->freight_step,
						 .driving = rules->driving != NULL ? &subproblem->driving : NULL,
						 .is_subproblem = true,
						 .spares_visits = rules->spares_visits};
	problem->items = select_rows(subproblem, rules->items, sizeof(Item));
	problem->timings = select_rows(subproblem, rules->timings, sizeof(Timing));
	problem->pickups = select_rows(subproblem, rules->pickups, sizeof(Pickup));
	problem->previous_route = select_rows(subproblem, rules->previous_route, sizeof(int32_t));
	select_locks(subproblem);
	select_stops(subproblem);
	select_fleet(subproblem, &listing, idle, share);
	if (subproblem->driving.site_count > 0)
		select_legs(subproblem);
	problem_index(problem);

	for (int32_t i = 0; i < problem->item_count; i++)
		new_item[subproblem->members[i]] = i;
	for (int32_t at = 0; at < listing.item_count; at++)
		listing.items[at] = new_item[listing.items[at]];
	subproblem->plan = plan_create(problem);
	write_listing(subproblem->plan, &listing);
	listing_free(run, &listing);
	run_release(run, new_item);
	return subproblem;
}

void
subproblem_close(Subproblem *subproblem)
{
	Run *run = subproblem->problem->run;
	const Driving *driving = &subproblem->driving;
	Listing listing = list_plan(subproblem->plan, NULL, 0);

	for (int32_t r = 0; r < subproblem->part.route_count; r++)
		plan_clear_route(subproblem->whole, subproblem->part.routes[r]);
	for (int32_t at = 0; at < listing.item_count; at++)
		listing.items[at] = subproblem->members[listing.items[at]];
	write_listing(subproblem->whole, &listing);
	listing_free(run, &listing);

	if (driving->site_count > 0)
		RELEASE(run, (void *) driving->first_leg, (void *) driving->legs);
	RELEASE(run, (void *) driving->shifts, (void *) driving->locations,
			(void *) subproblem->problem->stops);
	plan_free(subproblem->plan);
	problem_free(subproblem->problem);
	RELEASE(run, subproblem->members, subproblem);
}
