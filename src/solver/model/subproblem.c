/*
 * subproblem.c
 *	  Some routes of a plan, as a problem of their own.
 */
#include "solver/model/subproblem.h"

static bool
may_join(const Plan *whole, const uint64_t *listed, int32_t item)
{
	int32_t route = plan_route_of_mates(whole, item);

	return route == NONE || has_bit(listed, whole->routes[route].first);
}

static void
list_members(Subproblem *subproblem, const int32_t *waiting, int32_t waiting_count)
{
	const Plan *whole = subproblem->whole;
	Run *run = whole->problem->run;
	int32_t words = whole->problem->item_count / 64 + 1;
	uint64_t *listed = ALLOCATE(run, uint64_t, words);
	int32_t count = waiting_count;

	for (int32_t r = 0; r < subproblem->route_count; r++)
	{
		count += whole->routes[subproblem->routes[r]].count;
		FOR_EACH_ITEM (i, whole, subproblem->routes[r])
			listed[i / 64] |= BIT(i & 63);
		spend(run, INT64_C(10) * whole->routes[subproblem->routes[r]].count);
	}
	for (int32_t w = 0; w < waiting_count; w++)
	{
		if (may_join(whole, listed, waiting[w]))
			listed[waiting[w] / 64] |= BIT(waiting[w] & 63);
		spend(run, 10);
	}
	subproblem->members = ALLOCATE(run, int32_t, count);
	for (int32_t word = 0; word < words; word++)
		FOR_EACH_BIT (bit, listed[word])
			subproblem->members[subproblem->member_count++] = word * 64 + (int32_t) bit;
	run_release(run, listed);
}

static Subproblem *
start(Plan *whole, const int32_t *routes, int32_t count, const int32_t *waiting,
	  int32_t waiting_count)
{
	const Problem *rules = whole->problem;
	Run *run = rules->run;
	Subproblem *subproblem = ALLOCATE(run, Subproblem, 1);
	Problem *problem = ALLOCATE(run, Problem, 1);

	*subproblem =
		(Subproblem){.whole = whole, .routes = routes, .route_count = count, .problem = problem};
	list_members(subproblem, waiting, waiting_count);
	*problem = (Problem){.run = run,
						 .items = ALLOCATE(run, Item, subproblem->member_count),
						 .stop_count = rules->stop_count,
						 .stops = rules->stops,
						 .vehicle_count = rules->vehicle_count,
						 .vehicles = ALLOCATE(run, Vehicle, rules->vehicle_count),
						 .lock_vehicle = ALLOCATE(run, int32_t, count),
						 .max_angle = rules->max_angle,
						 .compatible = rules->compatible,
						 .zone_count = rules->zone_count,
						 .freight_step = rules->freight_step,
						 .driving = rules->driving,
						 .is_subproblem = true,
						 .spares_visits = rules->spares_visits};
	for (int32_t v = 0; v < rules->vehicle_count; v++)
	{
		problem->vehicles[v] = rules->vehicles[v];
		problem->vehicles[v].available = whole->fleet_left[v];
	}
	for (int32_t r = 0; r < count; r++)
		problem->vehicles[whole->routes[routes[r]].vehicle].available++;
	return subproblem;
}

/* Sets `item_of` for each member of the whole. */
static void
copy_items(Subproblem *subproblem, int32_t *item_of)
{
	const Plan *whole = subproblem->whole;
	const Problem *rules = whole->problem;
	Problem *problem = subproblem->problem;
	Run *run = problem->run;
	int32_t *new_lock = ALLOCATE(run, int32_t, rules->lock_count); /* plus one */

	if (rules->locks != NULL)
		problem->locks = ALLOCATE(run, Lock, subproblem->route_count);
	if (rules->timings != NULL)
		problem->timings = ALLOCATE(run, Timing, subproblem->member_count);
	for (int32_t m = 0; m < subproblem->member_count; m++)
	{
		Item item = rules->items[subproblem->members[m]];

		if (item.lock != NONE && new_lock[item.lock] == 0)
		{
			if (rules->locks != NULL)
				problem->locks[problem->lock_count] = rules->locks[item.lock];
			problem->lock_vehicle[problem->lock_count] = whole->routes[item.lock].vehicle;
			new_lock[item.lock] = ++problem->lock_count;
		}
		if (item.lock != NONE)
			item.lock = new_lock[item.lock] - 1;
		if (rules->timings != NULL)
			problem->timings[m] = rules->timings[subproblem->members[m]];
		item_of[subproblem->members[m]] = m;
		problem->items[problem->item_count++] = item;
		spend(run, 15);
	}
	run_release(run, new_lock);
}

static void
copy_routes(Subproblem *subproblem, const int32_t *item_of)
{
	const Plan *whole = subproblem->whole;
	Run *run = whole->problem->run;
	int32_t *items = ALLOCATE(run, int32_t, subproblem->problem->item_count);

	problem_index(subproblem->problem);
	subproblem->plan = plan_create(subproblem->problem);
	for (int32_t r = 0; r < subproblem->route_count; r++)
	{
		const Route *route = &whole->routes[subproblem->routes[r]];
		int32_t count = 0;

		FOR_EACH_ITEM (i, whole, subproblem->routes[r])
			items[count++] = item_of[i];
		plan_write_route(subproblem->plan, items, count, (Quote){route->freight, route->vehicle});
	}
	run_release(run, items);
}

Subproblem *
subproblem_open(Plan *whole, const int32_t *routes, int32_t count, const int32_t *waiting,
				int32_t waiting_count)
{
	Subproblem *subproblem = start(whole, routes, count, waiting, waiting_count);
	int32_t *item_of = RESERVE(whole->problem->run, int32_t, whole->problem->item_count);

	copy_items(subproblem, item_of);
	copy_routes(subproblem, item_of);
	run_release(whole->problem->run, item_of);
	return subproblem;
}

void
subproblem_write_back(const Subproblem *subproblem)
{
	const Plan *plan = subproblem->plan;
	Plan *whole = subproblem->whole;
	Run *run = whole->problem->run;
	int32_t *items = ALLOCATE(run, int32_t, subproblem->member_count);

	for (int32_t r = 0; r < subproblem->route_count; r++)
		plan_clear_route(whole, subproblem->routes[r]);
	for (int32_t r = 0; r < plan->route_limit; r++)
	{
		int32_t count = 0;

		FOR_EACH_ITEM (i, plan, r)
			items[count++] = subproblem->members[i];
		if (count > 0)
			plan_write_route(whole, items, count,
							 (Quote){plan->routes[r].freight, plan->routes[r].vehicle});
	}
	run_release(run, items);
}

void
subproblem_close(Subproblem *subproblem)
{
	Run *run = subproblem->problem->run;

	plan_free(subproblem->plan);
	problem_free(subproblem->problem);
	RELEASE(run, subproblem->members, subproblem);
}
