/*
 * subproblem.c
 *	  Some routes of a plan, as a problem of their own.
 */
#include "solver/model/subproblem.h"

static void
list_members(Subproblem *subproblem)
{
	const Plan *whole = subproblem->whole;
	Run *run = whole->problem->run;
	int32_t words = whole->problem->item_count / 64 + 1;
	uint64_t *listed = ALLOCATE(run, uint64_t, words);
	int32_t count = 0;

	for (int32_t r = 0; r < subproblem->route_count; r++)
	{
		count += whole->routes[subproblem->routes[r]].count;
		FOR_EACH_ITEM (i, whole, subproblem->routes[r])
			listed[i / 64] |= BIT(i & 63);
		spend(run, INT64_C(10) * whole->routes[subproblem->routes[r]].count);
	}
	subproblem->members = ALLOCATE(run, int32_t, count);
	subproblem->item_of = ALLOCATE(run, int32_t, count);
	for (int32_t word = 0; word < words; word++)
		FOR_EACH_BIT (bit, listed[word])
			subproblem->members[subproblem->member_count++] = word * 64 + (int32_t) bit;
	run_release(run, listed);
}

static void
copy_items(Subproblem *subproblem)
{
	const Plan *whole = subproblem->whole;
	Problem *problem = subproblem->problem;
	int32_t *new_lock = ALLOCATE(problem->run, int32_t, whole->problem->lock_count); /* plus one */

	for (int32_t m = 0; m < subproblem->member_count; m++)
	{
		Item item = whole->problem->items[subproblem->members[m]];

		if (item.lock != NONE)
		{
			if (new_lock[item.lock] == 0)
			{
				problem->lock_vehicle[problem->lock_count] = whole->routes[item.lock].vehicle;
				new_lock[item.lock] = ++problem->lock_count;
			}
			item.lock = new_lock[item.lock] - 1;
		}
		subproblem->item_of[m] = problem->item_count;
		problem->items[problem->item_count++] = item;
		spend(problem->run, 10);
	}
	run_release(problem->run, new_lock);
}

/* Visits that allow the same categories beside them share a number.   Returns false if there are
 * too many. */
static bool
number_categories(Subproblem *subproblem, const Cargo *visits)
{
	Problem *problem = subproblem->problem;
	const Cargo *kinds[MAX_CATEGORIES];
	int32_t count = 0;

	for (int32_t i = 0; i < problem->item_count; i++)
	{
		int32_t kind = 0;

		while (kind < count && kinds[kind]->allowed != visits[i].allowed)
			kind++;
		if (kind == MAX_CATEGORIES)
			return false;
		if (kind == count)
			kinds[count++] = &visits[i];
		problem->items[i].category = kind;
		spend(problem->run, 10 + kind);
	}
	for (int32_t a = 0; a < count; a++)
		for (int32_t b = 0; b < count; b++)
			subproblem->compatible[a] |= (uint64_t) categories_allow(kinds[a], kinds[b]->categories)
										 << b;
	problem->compatible = subproblem->compatible;
	return true;
}

static bool
merge_visits(Subproblem *subproblem)
{
	const Plan *whole = subproblem->whole;
	Problem *problem = subproblem->problem;
	Run *run = problem->run;
	SortEntry *by_visit = ALLOCATE(run, SortEntry, subproblem->member_count);
	Cargo *visits = ALLOCATE(run, Cargo, subproblem->member_count);
	bool numbered;

	for (int32_t m = 0; m < subproblem->member_count; m++)
		by_visit[m] = (SortEntry){(double) whole->problem->items[subproblem->members[m]].stop *
										  whole->route_limit +
									  whole->route_of[subproblem->members[m]],
								  m};
	sort_entries(run, by_visit, subproblem->member_count);

	/* Until its turn comes, a member's entry names the first member of its visit. */
	for (int32_t i = 0; i < subproblem->member_count; i++)
		subproblem->item_of[by_visit[i].index] = i > 0 && by_visit[i].key == by_visit[i - 1].key
													 ? subproblem->item_of[by_visit[i - 1].index]
													 : by_visit[i].index;
	for (int32_t m = 0; m < subproblem->member_count; m++)
	{
		const Item *member = &whole->problem->items[subproblem->members[m]];
		bool first = subproblem->item_of[m] == m;
		int32_t i = subproblem->item_of[m] =
			first ? problem->item_count++ : subproblem->item_of[subproblem->item_of[m]];

		if (first)
			visits[i] = EMPTY_CARGO;
		cargo_load(whole->problem, &visits[i], member, false);
		problem->items[i] = (Item){.quantity = visits[i].quantity,
								   .volume = visits[i].volume,
								   .distance = visits[i].distance,
								   .azimuth = member->azimuth,
								   .stop = i,
								   .lock = NONE};
		spend(run, 30);
	}
	problem->stop_count = problem->item_count;
	problem->stops = NULL;
	numbered = number_categories(subproblem, visits);
	RELEASE(run, by_visit, visits);
	return numbered;
}

/* Gives `to` the routes that `from` has for the members.  Their items are on no route of `to`. */
static void
transcribe(const Subproblem *subproblem, const Plan *from, const int32_t *from_items, Plan *to,
		   const int32_t *to_items)
{
	Run *run = to->problem->run;
	int32_t *targets = ALLOCATE(run, int32_t, from->route_limit); /* plus one */

	for (int32_t m = 0; m < subproblem->member_count; m++)
		if (to->problem->items[to_items[m]].lock != NONE)
			targets[from->route_of[from_items[m]]] = to->problem->items[to_items[m]].lock + 1;
	for (int32_t m = 0; m < subproblem->member_count; m++)
	{
		int32_t *target = &targets[from->route_of[from_items[m]]];

		if (*target == 0)
			*target = plan_open_route(to) + 1;
		plan_move(to, to_items[m], *target - 1);
		spend(run, 25);
	}
	for (int32_t route = 0; route < from->route_limit; route++)
	{
		int32_t vehicle = from->routes[route].vehicle;
		Cargo cargo;

		if (targets[route] == 0)
			continue;
		cargo = plan_measure(to, targets[route] - 1, from->routes[route].cargo.arc);
		plan_settle(to, targets[route] - 1, &cargo, quote_on(to->problem, vehicle, &cargo));
	}
	run_release(run, targets);
}

Subproblem *
subproblem_open(Plan *whole, const int32_t *routes, int32_t count, bool by_visit)
{
	const Problem *rules = whole->problem;
	Run *run = rules->run;
	Subproblem *subproblem = ALLOCATE(run, Subproblem, 1);
	Problem *problem = ALLOCATE(run, Problem, 1);

	*subproblem =
		(Subproblem){.whole = whole, .routes = routes, .route_count = count, .problem = problem};
	list_members(subproblem);
	*problem = (Problem){.run = run,
						 .items = ALLOCATE(run, Item, subproblem->member_count),
						 .stop_count = rules->stop_count,
						 .stops = rules->stops,
						 .vehicle_count = rules->vehicle_count,
						 .vehicles = ALLOCATE(run, Vehicle, rules->vehicle_count),
						 .lock_vehicle = ALLOCATE(run, int32_t, count),
						 .max_angle = rules->max_angle,
						 .compatible = rules->compatible,
						 .is_subproblem = true};
	for (int32_t v = 0; v < rules->vehicle_count; v++)
	{
		problem->vehicles[v] = rules->vehicles[v];
		problem->vehicles[v].available = whole->fleet_left[v];
	}
	for (int32_t r = 0; r < count; r++)
		problem->vehicles[whole->routes[routes[r]].vehicle].available++;
	if (!by_visit)
		copy_items(subproblem);
	else if (!merge_visits(subproblem))
	{
		subproblem_close(subproblem);
		return NULL;
	}
	problem_index(problem);
	subproblem->plan = plan_create(problem);
	transcribe(subproblem, whole, subproblem->members, subproblem->plan, subproblem->item_of);
	return subproblem;
}

void
subproblem_write_back(const Subproblem *subproblem)
{
	Plan *whole = subproblem->whole;

	for (int32_t m = 0; m < subproblem->member_count; m++)
	{
		if (whole->problem->items[subproblem->members[m]].lock == NONE)
			plan_move(whole, subproblem->members[m], NONE);
		spend(subproblem->problem->run, 20);
	}
	for (int32_t r = 0; r < subproblem->route_count; r++)
		plan_refresh(whole, subproblem->routes[r], whole->routes[subproblem->routes[r]].cargo.arc);
	transcribe(subproblem, subproblem->plan, subproblem->item_of, whole, subproblem->members);
}

void
subproblem_close(Subproblem *subproblem)
{
	Run *run = subproblem->problem->run;

	if (subproblem->plan != NULL)
		plan_free(subproblem->plan);
	problem_free(subproblem->problem);
	RELEASE(run, subproblem->members, subproblem->item_of, subproblem);
}
