/*
 * previous.c
 *	  From a previous plan's orders to today's items and routes.
 */
#include "solver/repair/previous.h"

#include "solver/model/itinerary.h"

typedef struct Recall
{
	Plan *plan;
	const Bundling *bundling;
	const PreviousPlan *previous;
	int32_t *of_item;  /* as Problem.previous_route */
	int32_t *position; /* of each item in its previous route; past them all if it had none */
	int32_t *route_of; /* for each previous route: the one that continues it, or NONE */
	int32_t *items;
	SortEntry *entries;
} Recall;

static int32_t
item_at(const Bundling *bundling, const PreviousPlan *previous, const PlanRoute *route, int32_t at)
{
	return bundling->item_of[previous->sequence[route->first + at]];
}

/* An item of several routes goes by the first.  Returns whether there is any such. */
static bool
find_previous_routes(const Bundling *bundling, const PreviousPlan *previous, int32_t *of_item,
					 int32_t *position)
{
	bool divides = false;

	for (int32_t i = 0; i < bundling->problem->item_count; i++)
	{
		const Order *order = &bundling->screening.instance->orders[bundling->first_order[i]];

		of_item[i] = order->has_spot && order->was_spot ? BY_SPOT : NONE;
		position[i] = bundling->screening.instance->order_count;
	}
	for (int32_t p = 0; p < previous->route_count; p++)
		for (int32_t at = 0; at < previous->routes[p].count; at++)
		{
			int32_t item = item_at(bundling, previous, &previous->routes[p], at);

			spend(bundling->problem->run, 10);
			if (item == NONE)
				continue;
			if (of_item[item] < 0)
			{
				of_item[item] = p;
				position[item] = at;
			}
			divides |= of_item[item] != p;
		}
	return divides;
}

bool
previous_divides_items(const Bundling *bundling, const PreviousPlan *previous)
{
	int32_t count = bundling->problem->item_count;
	int32_t *numbers = ALLOCATE(bundling->problem->run, int32_t, 2 * count);
	bool divides = find_previous_routes(bundling, previous, numbers, numbers + count);

	run_release(bundling->problem->run, numbers);
	return divides;
}

void
match_routes(Plan *plan, const PreviousPlan *previous, const int32_t *previous_route)
{
	Run *run = plan->problem->run;
	int32_t routes = previous->route_count;
	int32_t *shared = ALLOCATE(run, int32_t, routes);
	bool *continued = ALLOCATE(run, bool, routes);
	SortEntry *pairs = ALLOCATE(run, SortEntry, plan->problem->item_count); /* by one item each */
	int32_t count = 0;

	for (int32_t route = 0; route < plan->route_limit; route++)
	{
		plan->routes[route].origin = NO_ORIGIN;
		FOR_EACH_ITEM (item, plan, route)
			if (previous_route[item] >= 0)
				shared[previous_route[item]]++;
		FOR_EACH_ITEM (item, plan, route)
			if (previous_route[item] >= 0 && shared[previous_route[item]] > 0)
			{
				pairs[count++] = (SortEntry){-shared[previous_route[item]], item};
				shared[previous_route[item]] = 0;
			}
		spend(run, 10 + INT64_C(10) * plan->routes[route].count);
	}
	sort_entries(run, pairs, count);
	for (int32_t i = 0; i < count; i++)
	{
		int32_t route = plan->route_of[pairs[i].index];
		int32_t origin = previous_route[pairs[i].index];

		if (plan->routes[route].origin.route == NONE && !continued[origin])
		{
			plan->routes[route].origin = (Origin){origin, previous->routes[origin].vehicle};
			continued[origin] = true;
		}
	}
	RELEASE(run, shared, continued, pairs);
}

/* The locks keep their previous vehicles if all can.  Else those that are known to do stay. */
static void
recall_lock_vehicles(const Recall *recall)
{
	Plan *plan = recall->plan;
	const Problem *problem = plan->problem;
	int32_t *vehicles = recall->items;
	int32_t used[MAX_VEHICLES] = {0};

	for (int32_t lock = 0; lock < problem->lock_count; lock++)
	{
		int32_t previous = plan->routes[lock].origin.route;
		int32_t vehicle = previous != NONE ? recall->previous->routes[previous].vehicle : NONE;

		if (vehicle == NONE || !cargo_fits(problem, &plan->routes[lock].cargo, vehicle))
			vehicle = plan->routes[lock].vehicle;
		vehicles[lock] = vehicle;
		if (++used[vehicle] > problem->vehicles[vehicle].available)
			return;
	}
	for (int32_t lock = 0; lock < problem->lock_count; lock++)
		plan_settle(plan, lock, &plan->routes[lock].cargo, (Quote){0, vehicles[lock]});
}

/* Appends the previous route's free items to those listed, and returns how many there then are. */
static int32_t
list_free_items(const Recall *recall, int32_t previous, int32_t count)
{
	const PlanRoute *route = &recall->previous->routes[previous];

	for (int32_t at = 0; at < route->count; at++)
	{
		int32_t item = item_at(recall->bundling, recall->previous, route, at);

		spend(recall->plan->problem->run, 10);
		if (item != NONE && recall->of_item[item] == previous && recall->position[item] == at &&
			recall->plan->route_of[item] == NONE && plan_route_of_mates(recall->plan, item) == NONE)
			recall->items[count++] = item;
	}
	return count;
}

/* Keeps those that may ride with the ones before them, of which the locked come first. */
static int32_t
drop_misfits(const Recall *recall, int32_t count, int32_t vehicle, Arc locked)
{
	const Problem *problem = recall->plan->problem;
	Cargo cargo = EMPTY_CARGO;
	int32_t azimuths = 0;
	int32_t kept = 0;

	for (int32_t i = 0; i < count; i++)
		if (problem->items[recall->items[i]].azimuth != NO_AZIMUTH)
			recall->entries[azimuths++].key = problem->items[recall->items[i]].azimuth;
	cargo.arc = arc_narrowest(problem->run, recall->entries, azimuths);
	if (!angle_allows(problem, cargo.arc.width))
		cargo.arc = locked;
	for (int32_t i = 0; i < count; i++)
	{
		const Item *item = &problem->items[recall->items[i]];

		spend(problem->run, 15);
		if (!cargo_admits(problem, &cargo, item) || (item->barred & BIT(vehicle)))
			continue;
		cargo_add(problem, &cargo, item, false);
		recall->items[kept++] = recall->items[i];
	}
	return kept;
}

/* In the previous order, with the items of one visit where the first of them was. */
static void
order_as_before(const Recall *recall, int32_t count)
{
	const Problem *problem = recall->plan->problem;
	SortEntry *entries = recall->entries;

	for (int32_t i = 0; i < count; i++)
		entries[i] = (SortEntry){recall->position[recall->items[i]], recall->items[i]};
	sort_entries(problem->run, entries, count);
	for (int32_t i = 0; i < count; i++)
	{
		recall->items[i] = entries[i].index;
		entries[i] = (SortEntry){problem->items[entries[i].index].stop, i};
	}
	sort_entries(problem->run, entries, count);
	for (int32_t i = 0, first = 0; i < count; i++)
	{
		int32_t item = recall->items[entries[i].index];
		int32_t twin;

		if (problem->items[item].stop != problem->items[recall->items[entries[first].index]].stop)
			first = i;
		for (twin = first; !share_a_visit(problem, item, recall->items[entries[twin].index]);)
			twin++;
		entries[i].key = entries[twin].index;
		spend(problem->run, 10 + twin - first);
	}
	for (int32_t i = 0; i < count; i++)
		entries[i].index = recall->items[entries[i].index];
	sort_entries(problem->run, entries, count);
	for (int32_t i = 0; i < count; i++)
		recall->items[i] = entries[i].index;
}

/* Of the idle types, the largest that the fewest of the listed items bar; or NONE. */
static int32_t
choose_substitute(const Recall *recall, int32_t count)
{
	const Problem *problem = recall->plan->problem;
	int32_t chosen = NONE;
	int32_t most = 1;

	for (int32_t v = 0; v < problem->vehicle_count; v++)
	{
		int32_t taken = 0;

		for (int32_t i = 0; i < count && recall->plan->fleet_left[v] > 0; i++)
			taken += (problem->items[recall->items[i]].barred & BIT(v)) == 0;
		spend(problem->run, INT64_C(3) * count);
		if (taken > most ||
			(taken == most && (chosen == NONE || vehicle_is_smaller(problem, chosen, v))))
		{
			most = taken;
			chosen = v;
		}
	}
	return chosen;
}

/* Returns whether the route got a vehicle. */
static bool
recall_route(const Recall *recall, int32_t previous, int32_t lock, bool on_any_vehicle)
{
	Plan *plan = recall->plan;
	int32_t vehicle = previous != NONE ? recall->previous->routes[previous].vehicle : NONE;
	int32_t count = lock != NONE ? list_items(plan, lock, recall->items) : 0;

	if (previous != NONE && !lock_is_closed(plan->problem, lock))
		count = list_free_items(recall, previous, count);
	if (lock != NONE)
		vehicle = plan->routes[lock].vehicle;
	else if (on_any_vehicle)
		vehicle = choose_substitute(recall, count);
	if (lock == NONE && (vehicle == NONE || plan->fleet_left[vehicle] == 0))
		return false;
	count = drop_misfits(recall, count, vehicle,
						 lock != NONE ? plan->routes[lock].cargo.arc : EMPTY_ARC);
	order_as_before(recall, count);
	if (count == 0)
		return false;
	lock = plan_write_route(plan, recall->items, count, (Quote){0, vehicle});
	if (previous != NONE)
		recall->route_of[previous] = lock;
	return true;
}

/* Where a type has too few vehicles left, the fuller routes keep theirs. */
static void
recall_free_routes(const Recall *recall)
{
	Run *run = recall->plan->problem->run;
	const PreviousPlan *previous = recall->previous;
	SortEntry *routes = ALLOCATE(run, SortEntry, previous->route_count);
	int32_t count = 0;
	int32_t stranded = 0;

	for (int32_t p = 0; p < previous->route_count; p++)
		if (recall->route_of[p] == NONE)
			routes[count++] = (SortEntry){-previous->routes[p].count, p};
	sort_entries(run, routes, count);
	for (int32_t r = 0; r < count; r++)
		if (!recall_route(recall, routes[r].index, NONE, false))
			routes[stranded++] = routes[r];
	for (int32_t r = 0; r < stranded; r++)
		recall_route(recall, routes[r].index, NONE, true);
	run_release(run, routes);
}

/*
 * A duty stays as far as its routes have kept their type, and its shift has the driver and the
 * trips.
 */
static void
recall_duties(const Recall *recall)
{
	Plan *plan = recall->plan;
	const Driving *driving = plan->problem->driving;
	int32_t *idle = count_idle_drivers(plan);
	int32_t last = NONE;

	for (int32_t p = 0; p < recall->previous->route_count && plan->problem->on_shifts != 0; p++)
	{
		const PlanRoute *before = &recall->previous->routes[p];
		int32_t number = recall->route_of[p];
		int32_t trip;

		if (p == 0 || before->trip <= 1 || before[-1].trip != before->trip - 1 ||
			before[-1].shift != before->shift)
			last = NONE;
		trip = last == NONE ? 1 : plan->routes[last].duty_place.trip + 1;
		if (number == NONE || before->trip == 0 ||
			driving->shifts[before->shift].vehicle != plan->routes[number].vehicle ||
			(last == NONE ? idle[before->shift] <= 0
						  : trip > driving->shifts[before->shift].max_trips))
			continue;
		plan->routes[number].duty_place = (DutyPlace){trip, before->shift, 0};
		if (last == NONE)
			idle[before->shift]--;
		else
			plan->routes[last].next_trip = number;
		last = number;
	}
	run_release(plan->problem->run, idle);
}

int32_t *
recall_previous(Plan *plan, const Bundling *bundling, const PreviousPlan *previous)
{
	const Problem *problem = plan->problem;
	Run *run = problem->run;
	Recall recall = {plan,
					 bundling,
					 previous,
					 ALLOCATE(run, int32_t, problem->item_count),
					 ALLOCATE(run, int32_t, problem->item_count),
					 ALLOCATE(run, int32_t, previous->route_count),
					 ALLOCATE(run, int32_t, problem->item_count),
					 ALLOCATE(run, SortEntry, problem->item_count)};

	find_previous_routes(bundling, previous, recall.of_item, recall.position);
	match_routes(plan, previous, recall.of_item);
	recall_lock_vehicles(&recall);
	for (int32_t p = 0; p < previous->route_count; p++)
		recall.route_of[p] = NONE;
	for (int32_t lock = 0; lock < problem->lock_count; lock++)
		recall_route(&recall, plan->routes[lock].origin.route, lock, false);
	recall_free_routes(&recall);
	recall_duties(&recall);
	match_routes(plan, previous, recall.of_item);
	RELEASE(run, recall.position, recall.route_of, recall.items, recall.entries);
	return recall.of_item;
}
