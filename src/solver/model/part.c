/*
 * part.c
 *	  Some routes of a plan, as a problem of their own.
 */
#include "solver/model/part.h"

static void
list_members(Part *part)
{
	const Solution *whole = part->whole;
	Run *run = whole->problem->run;
	int32_t words = whole->problem->item_count / 64 + 1;
	uint64_t *listed = ALLOCATE(run, uint64_t, words);
	int32_t count = 0;

	for (int32_t r = 0; r < part->route_count; r++)
	{
		count += whole->routes[part->routes[r]].count;
		FOR_EACH_ITEM (i, whole, part->routes[r])
			listed[i / 64] |= BIT(i & 63);
		spend(run, INT64_C(10) * whole->routes[part->routes[r]].count);
	}
	part->members = ALLOCATE(run, int32_t, count);
	part->item_of = ALLOCATE(run, int32_t, count);
	for (int32_t word = 0; word < words; word++)
		FOR_EACH_BIT (bit, listed[word])
			part->members[part->member_count++] = word * 64 + (int32_t) bit;
	run_release(run, listed);
}

static void
copy_items(Part *part)
{
	const Solution *whole = part->whole;
	Problem *problem = part->problem;
	int32_t *new_lock = ALLOCATE(problem->run, int32_t, whole->problem->lock_count); /* plus one */

	for (int32_t m = 0; m < part->member_count; m++)
	{
		Item item = whole->problem->items[part->members[m]];

		if (item.lock != NONE)
		{
			if (new_lock[item.lock] == 0)
			{
				problem->lock_vehicle[problem->lock_count] = whole->routes[item.lock].vehicle;
				new_lock[item.lock] = ++problem->lock_count;
			}
			item.lock = new_lock[item.lock] - 1;
		}
		part->item_of[m] = problem->item_count;
		problem->items[problem->item_count++] = item;
		spend(problem->run, 10);
	}
	run_release(problem->run, new_lock);
}

/* Visits that allow the same categories beside them share a number.   Returns false if there are
 * too many. */
static bool
number_categories(Part *part, const Cargo *visits)
{
	Problem *problem = part->problem;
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
			part->compatible[a] |= (uint64_t) categories_allow(kinds[a], kinds[b]->categories) << b;
	problem->compatible = part->compatible;
	return true;
}

static bool
merge_visits(Part *part)
{
	const Solution *whole = part->whole;
	Problem *problem = part->problem;
	Run *run = problem->run;
	Keyed *by_visit = ALLOCATE(run, Keyed, part->member_count);
	Cargo *visits = ALLOCATE(run, Cargo, part->member_count);
	bool numbered;

	for (int32_t m = 0; m < part->member_count; m++)
		by_visit[m] =
			(Keyed){(double) whole->problem->items[part->members[m]].stop * whole->route_limit +
						whole->route_of[part->members[m]],
					m};
	sort_keyed(run, by_visit, part->member_count);

	/* Until its turn comes, a member's entry names the first member of its visit. */
	for (int32_t i = 0; i < part->member_count; i++)
		part->item_of[by_visit[i].index] = i > 0 && by_visit[i].key == by_visit[i - 1].key
											   ? part->item_of[by_visit[i - 1].index]
											   : by_visit[i].index;
	for (int32_t m = 0; m < part->member_count; m++)
	{
		const Item *member = &whole->problem->items[part->members[m]];
		bool first = part->item_of[m] == m;
		int32_t i = part->item_of[m] =
			first ? problem->item_count++ : part->item_of[part->item_of[m]];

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
	numbered = number_categories(part, visits);
	RELEASE(run, by_visit, visits);
	return numbered;
}

/* Gives `to` the routes that `from` has for the members.  Their items are on no route of `to`. */
static void
transcribe(const Part *part, const Solution *from, const int32_t *from_items, Solution *to,
		   const int32_t *to_items)
{
	Run *run = to->problem->run;
	int32_t *targets = ALLOCATE(run, int32_t, from->route_limit); /* plus one */

	for (int32_t m = 0; m < part->member_count; m++)
		if (to->problem->items[to_items[m]].lock != NONE)
			targets[from->route_of[from_items[m]]] = to->problem->items[to_items[m]].lock + 1;
	for (int32_t m = 0; m < part->member_count; m++)
	{
		int32_t *target = &targets[from->route_of[from_items[m]]];

		if (*target == 0)
			*target = solution_open_route(to) + 1;
		solution_move(to, to_items[m], *target - 1);
		spend(run, 25);
	}
	for (int32_t route = 0; route < from->route_limit; route++)
	{
		int32_t vehicle = from->routes[route].vehicle;
		Cargo cargo;

		if (targets[route] == 0)
			continue;
		cargo = solution_measure(to, targets[route] - 1, from->routes[route].cargo.arc);
		solution_settle(to, targets[route] - 1, &cargo, quote_on(to->problem, vehicle, &cargo));
	}
	run_release(run, targets);
}

Part *
part_open(Solution *whole, const int32_t *routes, int32_t count, bool by_visit)
{
	const Problem *rules = whole->problem;
	Run *run = rules->run;
	Part *part = ALLOCATE(run, Part, 1);
	Problem *problem = ALLOCATE(run, Problem, 1);

	*part = (Part){.whole = whole, .routes = routes, .route_count = count, .problem = problem};
	list_members(part);
	*problem = (Problem){.run = run,
						 .items = ALLOCATE(run, Item, part->member_count),
						 .stop_count = rules->stop_count,
						 .stops = rules->stops,
						 .vehicle_count = rules->vehicle_count,
						 .vehicles = ALLOCATE(run, Vehicle, rules->vehicle_count),
						 .lock_vehicle = ALLOCATE(run, int32_t, count),
						 .max_angle = rules->max_angle,
						 .compatible = rules->compatible,
						 .is_part = true};
	for (int32_t v = 0; v < rules->vehicle_count; v++)
	{
		problem->vehicles[v] = rules->vehicles[v];
		problem->vehicles[v].available = whole->fleet_left[v];
	}
	for (int32_t r = 0; r < count; r++)
		problem->vehicles[whole->routes[routes[r]].vehicle].available++;
	if (!by_visit)
		copy_items(part);
	else if (!merge_visits(part))
	{
		part_close(part);
		return NULL;
	}
	problem_index(problem);
	part->plan = solution_create(problem);
	transcribe(part, whole, part->members, part->plan, part->item_of);
	return part;
}

void
part_write_back(const Part *part)
{
	Solution *whole = part->whole;

	for (int32_t m = 0; m < part->member_count; m++)
	{
		if (whole->problem->items[part->members[m]].lock == NONE)
			solution_move(whole, part->members[m], NONE);
		spend(part->problem->run, 20);
	}
	for (int32_t r = 0; r < part->route_count; r++)
		solution_refresh(whole, part->routes[r], whole->routes[part->routes[r]].cargo.arc);
	transcribe(part, part->plan, part->item_of, whole, part->members);
}

void
part_close(Part *part)
{
	Run *run = part->problem->run;

	if (part->plan != NULL)
		solution_free(part->plan);
	problem_free(part->problem);
	RELEASE(run, part->members, part->item_of, part);
}
