/*
 * gather.c
 *	  Brings a customer's orders together in a finished plan.
 *
 * A divided bundle must be gathered if an idle vehicle could run it.  Any other is gathered where
 * one of its routes has the room, unless no vehicle at all takes it whole.  Free orders join their
 * customer's lock where that costs nothing.
 */
#include "solver/bundles/gather.h"

#include <string.h>

#include "solver/model/itinerary.h"
#include "solver/model/listing.h"

/* No more of a bundle's routes are tried as its destination. */
#define MOST_DESTINATIONS 4

/* The work that may go into what the rule does not demand: this much, and more for each item. */
#define LEAST_WORK 2000000
#define WORK_PER_ITEM 1000

typedef struct BundleMerge
{
	Plan *plan;
	int32_t *members; /* the free items of one bundle that are on routes, by route */
	int32_t member_count;
	bool *is_member; /* for each item */
	int32_t *tour;   /* room for one route's items */
	int64_t last_work;
} BundleMerge;

/* Where the members end up. */
typedef struct Destination
{
	int32_t route; /* NONE for a new one */
	bool by_spot;  /* those that are not on it yet go at their spot prices instead */
	double cost;   /* more than now */
} Destination;

static bool
has_time(const BundleMerge *merge)
{
	const Run *run = merge->plan->problem->run;

	return run->work < merge->last_work;
}

static int32_t
route_of_member(const BundleMerge *merge, int32_t member)
{
	return merge->plan->route_of[merge->members[member]];
}

static bool
starts_route(const BundleMerge *merge, int32_t member)
{
	return member == 0 || route_of_member(merge, member) != route_of_member(merge, member - 1);
}

/* Lists a route without the members, or else with all of them at their stop.  Returns the count. */
static int32_t
list_tour(const BundleMerge *merge, int32_t route, bool with_members)
{
	const Plan *plan = merge->plan;
	int32_t count = 0;

	for (int32_t i = route == NONE ? merge->members[0] : plan->routes[route].first; i != NONE;
		 i = route == NONE ? NONE : next_item(plan, i))
	{
		if (with_members && share_a_visit(plan->problem, i, merge->members[0]))
		{
			memcpy(merge->tour + count, merge->members, sizeof(int32_t) * merge->member_count);
			count += merge->member_count;
			with_members = false;
		}
		if (!merge->is_member[i])
			merge->tour[count++] = i;
	}
	return count;
}

/* Leaves the route's new items in BundleMerge.tour. */
static Quote
quote_tour(const BundleMerge *merge, int32_t route, bool with_members, int32_t *count)
{
	Plan *plan = merge->plan;
	int32_t own = route == NONE ? NONE : plan->routes[route].vehicle;
	Itinerary itinerary;

	*count = list_tour(merge, route, with_members);

	/* That would change its whole duty. */
	if (route != NONE && plan->routes[route].duty_place.trip > 0)
		return NO_QUOTE;
	itinerary_measure(&itinerary, plan, merge->tour, *count);
	if (with_members)
		return itinerary_quote(&itinerary, plan->fleet_left, own);
	return (Quote){itinerary_freight(&itinerary, own), own};
}

static double
added_cost(const BundleMerge *merge, int32_t route, bool with_members)
{
	int32_t count;

	return quote_tour(merge, route, with_members, &count).freight -
		   (route == NONE ? 0 : merge->plan->routes[route].freight);
}

static Destination
price_destination(const BundleMerge *merge, int32_t route, bool by_spot)
{
	const Item *items = merge->plan->problem->items;
	Destination destination = {route, by_spot, by_spot ? 0 : added_cost(merge, route, true)};

	for (int32_t r = 0; r < merge->member_count && destination.cost < INFINITY; r++)
	{
		if (route_of_member(merge, r) == route)
			continue;
		if (by_spot)
			destination.cost += items[merge->members[r]].spot_freight;
		if (starts_route(merge, r) && destination.cost < INFINITY)
			destination.cost += added_cost(merge, route_of_member(merge, r), false);
	}
	return destination;
}

static void
rewrite_route(const BundleMerge *merge, int32_t route, bool with_members)
{
	int32_t count;
	Quote quote = quote_tour(merge, route, with_members, &count);

	if (route != NONE)
		plan_clear_route(merge->plan, route);
	if (count > 0)
		plan_write_route(merge->plan, merge->tour, count, quote);
}

static void
move_destination(const BundleMerge *merge, Destination destination)
{
	for (int32_t r = 0; r < merge->member_count; r++)
		if (route_of_member(merge, r) != NONE && route_of_member(merge, r) != destination.route)
			rewrite_route(merge, route_of_member(merge, r), false);
	if (!destination.by_spot)
		rewrite_route(merge, destination.route, true);
}

static Destination
cheaper_destination(Destination a, Destination b)
{
	return b.cost < a.cost ? b : a;
}

/* A route of their own for the members, on an idle vehicle or else with an idle driver. */
static bool
quote_alone(const Plan *plan, const Itinerary *alone, const int32_t *idle, ListedRoute *route)
{

	*route = (ListedRoute){0, alone->count, itinerary_quote(alone, plan->fleet_left, NONE),
						   .origin = NO_ORIGIN};
	return route->quote.vehicle != NONE ||
		   itinerary_roster(alone, idle, &route->quote, &route->duty_place);
}

/*
 * Takes the members off a listed duty, of which `kept` gets what is left.  If given roads leave
 * that unable to do without them, it is given up.  Returns false if a lock forbids that.
 */
static bool
keep_rest_of_duty(const BundleMerge *merge, const Listing *all, const ListedRoute *routes,
				  int32_t count, Listing *kept)
{
	const Driving *driving = merge->plan->problem->driving;
	ListedRoute *first = kept->routes + kept->route_count;
	Shift shift = routes->duty_place.trip > 0 ? driving->shifts[routes->duty_place.shift]
											  : single_trip_shift(routes->quote.vehicle);
	int32_t items_before = kept->item_count;
	bool changed = false;
	int32_t trips = 0;

	for (const ListedRoute *route = routes; route < routes + count; route++)
	{
		first[trips] = *route;
		first[trips].first = kept->item_count;
		first[trips].duty_place.trip = route->duty_place.trip > 0 ? trips + 1 : 0;
		for (int32_t at = route->first; at < route->first + route->count; at++)
			if (!merge->is_member[all->items[at]])
				kept->items[kept->item_count++] = all->items[at];
		first[trips].count = kept->item_count - first[trips].first;
		changed |= first[trips].count < route->count;
		trips += first[trips].count > 0;
	}
	if (!changed || trips == 0 ||
		price_duty(merge->plan, &shift, first, trips, kept->items) < INFINITY)
	{
		kept->route_count += trips;
		return true;
	}
	for (; kept->item_count > items_before; kept->item_count--)
		if (merge->plan->problem->items[kept->items[kept->item_count - 1]].lock != NONE)
			return false;
	return true;
}

/* The last resort with `driving`.  It may change whole duties, so the plan is written anew. */
static bool
gather_on_own_route(const BundleMerge *merge, const ListedRoute *own)
{
	Plan *plan = merge->plan;
	Run *run = plan->problem->run;
	Listing all = list_plan(plan, NULL, 0);
	Listing kept = listing_create(run, all.route_count, all.item_count);
	bool valid = true;

	for (int32_t first = 0, end = 1; first < all.route_count && valid; first = end++)
	{
		while (end < all.route_count && all.routes[end].duty_place.trip > 1)
			end++;
		valid = keep_rest_of_duty(merge, &all, all.routes + first, end - first, &kept);
	}
	if (valid)
	{
		plan_reset(plan);
		write_listing(plan, &kept);
		write_listing(plan, &(Listing){1, (ListedRoute *) own, own->count, merge->members});
	}
	listing_free(run, &all);
	listing_free(run, &kept);
	return valid;
}

/* Returns whether the bundle keeps the rule afterwards. */
static bool
gather_members(const BundleMerge *merge, bool *changed)
{
	const Problem *problem = merge->plan->problem;
	Destination best = {NONE, false, INFINITY};
	int32_t whole_fleet[MAX_VEHICLES];
	Itinerary alone;
	ListedRoute own;
	int32_t *idle;
	bool must;

	if (route_of_member(merge, 0) == route_of_member(merge, merge->member_count - 1))
		return true;
	for (int32_t v = 0; v < problem->vehicle_count; v++)
		whole_fleet[v] = problem->vehicles[v].available;
	itinerary_measure(&alone, merge->plan, merge->members, merge->member_count);
	idle = count_idle_drivers(merge->plan);
	must = quote_alone(merge->plan, &alone, idle, &own);
	run_release(problem->run, idle);
	if (!must && (!has_time(merge) || itinerary_quote(&alone, whole_fleet, NONE).vehicle == NONE))
		return true;
	for (int32_t r = 0, destinations = 0;
		 r < merge->member_count && destinations < MOST_DESTINATIONS; r++)
	{
		if (!starts_route(merge, r))
			continue;
		destinations++;
		best =
			cheaper_destination(best, price_destination(merge, route_of_member(merge, r), false));
		if (must)
			best = cheaper_destination(best,
									   price_destination(merge, route_of_member(merge, r), true));
	}
	if (must)
		best = cheaper_destination(best, price_destination(merge, NONE, false));
	if (best.cost < INFINITY)
		move_destination(merge, best);
	else if (!must || problem->driving == NULL || !gather_on_own_route(merge, &own))
		return !must;
	*changed = true;
	return true;
}

static void
join_lock(const BundleMerge *merge, int32_t lock, bool *changed)
{
	const Plan *plan = merge->plan;
	Destination destination;

	if (lock_is_closed(plan->problem, lock) || !has_time(merge) ||
		(route_of_member(merge, 0) == lock &&
		 route_of_member(merge, merge->member_count - 1) == lock))
		return;
	destination = price_destination(merge, lock, false);
	if (destination.cost <= 0)
	{
		move_destination(merge, destination);
		*changed = true;
	}
}

/* The items of one bundle.  Overwrites their keys. */
static bool
gather_bundle(BundleMerge *merge, SortEntry *members, int32_t count, bool *changed)
{
	const Plan *plan = merge->plan;
	const Item *items = plan->problem->items;
	int32_t lock = NONE;
	bool kept = true;

	for (int32_t m = 0; m < count; m++)
		members[m].key = plan->route_of[members[m].index];
	sort_entries(plan->problem->run, members, count);
	merge->member_count = 0;
	for (int32_t m = 0; m < count; m++)
	{
		if (items[members[m].index].lock == NONE && members[m].key != NONE)
			merge->members[merge->member_count++] = members[m].index;
		else if (lock == NONE || lock_is_closed(plan->problem, lock))
			lock = items[members[m].index].lock;
	}
	for (int32_t r = 0; r < merge->member_count; r++)
		merge->is_member[merge->members[r]] = true;
	if (merge->member_count > 0 && lock != NONE)
		join_lock(merge, lock, changed);
	if (merge->member_count > 1)
		kept = gather_members(merge, changed);
	for (int32_t r = 0; r < merge->member_count; r++)
		merge->is_member[merge->members[r]] = false;
	return kept;
}

/* Gives each item that is left behind a route of its own, if it can.  Returns whether any could. */
static bool
use_idle_vehicles(Plan *plan)
{
	const Problem *problem = plan->problem;
	int32_t *idle = count_idle_drivers(plan);
	bool started = false;

	for (int32_t i = 0; i < problem->item_count && !plan_serves_all(plan); i++)
	{
		Itinerary alone;
		ListedRoute route;

		if (plan->route_of[i] != NONE || !item_must_ride(&problem->items[i]))
			continue;
		itinerary_measure(&alone, plan, &i, 1);
		if (!quote_alone(plan, &alone, idle, &route))
			continue;
		write_listing(plan, &(Listing){1, &route, 1, &i});
		if (route.duty_place.trip > 0)
			idle[route.duty_place.shift]--;
		started = true;
	}
	run_release(problem->run, idle);
	return started;
}

static int32_t
bundle_of(const Bundling *bundling, int32_t item)
{
	return bundling->screening.instance->orders[bundling->first_order[item]].bundle;
}

bool
gather_bundles(Plan *plan, const Bundling *bundling)
{
	const Problem *problem = plan->problem;
	Run *run = problem->run;
	int32_t count = 0;
	SortEntry *members = ALLOCATE(run, SortEntry, problem->item_count);
	BundleMerge merge = {plan,
						 ALLOCATE(run, int32_t, problem->item_count),
						 0,
						 ALLOCATE(run, bool, problem->item_count),
						 ALLOCATE(run, int32_t, problem->item_count),
						 run->work + LEAST_WORK +
							 (int64_t) (run->expired ? 0 : WORK_PER_ITEM) * problem->item_count};
	bool kept = true;

	for (int32_t i = 0; i < problem->item_count; i++)
		if (problem->sibling[i] != i)
			members[count++] = (SortEntry){bundle_of(bundling, i), i};
	sort_entries(run, members, count);

	/* Gathering one bundle may free a vehicle, which another must then use. */
	for (bool changed = true; changed;)
	{
		changed = use_idle_vehicles(plan);
		kept = true;
		for (int32_t first = 0, end = 0; first < count; first = end)
		{
			while (end < count && bundle_of(bundling, members[end].index) ==
									  bundle_of(bundling, members[first].index))
				end++;
			if (end - first > 1)
				kept &= gather_bundle(&merge, members + first, end - first, &changed);
			spend(run, INT64_C(20) * (end - first));
		}
	}
	RELEASE(run, members, merge.members, merge.is_member, merge.tour);
	return kept;
}
