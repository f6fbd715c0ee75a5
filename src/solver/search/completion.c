/*
 * completion.c
 *	  Makes a plan valid and inserts its unrouted items, by greedy steps that need no cooling.
 */

#include "solver/search/anneal.h"
#include "solver/search/cost.h"
#include "solver/search/first_plan.h"
#include "solver/search/insertion.h"
#include "solver/search/parts.h"
#include "solver/search/search.h"
#include "solver/search/transfer.h"
#include "solver/search/trip.h"
#include "solver/search/weights.h"

static double
excess_of(const Trip *trip)
{
	return trip->vehicle == NONE
			   ? 0
			   : trip->bill.overload + trip->duty.excess_length + trip->duty.lateness / 600;
}

/* Begins a step, and returns the excess that is left in the trip and its duty. */
static double
try_without(Search *search, int32_t item)
{
	int32_t number = search->trip_of[item];
	const Trip *trip = step_touch(search, number);
	int32_t other = trip->first != number ? trip->first : trip->next;

	step_remove(search, item);
	trip_prune(search, number);
	duty_measure(search, number);
	close_empty_trips(search);
	reschedule_duties(search, false);
	return excess_of(trip->vehicle == NONE && other != NONE ? &search->trips[other] : trip);
}

/* Of the overloaded trip, or else of the late duty: the free item whose leaving helps most. */
static int32_t
choose_item_to_shed(Search *search, int32_t number)
{
	bool overloaded = search->trips[number].bill.overload > 0;
	int32_t chosen = NONE;
	double least = INFINITY;

	for (int32_t t = overloaded ? number : search->trips[number].first; t != NONE;
		 t = overloaded ? NONE : search->trips[t].next)
	{
		int32_t count = search->trips[t].count;
		int32_t first = random_below(search->run, count);

		for (int32_t i = 0, tried = 0; i < count && tried < MAX(MOST_TRIED * MOST_TRIED / count, 1);
			 i++)
		{
			int32_t item = search->trips[t].nodes[1 + (first + i) % count].item;
			double excess;

			if (search->problem->items[item].lock != NONE)
				continue;
			tried++;
			excess = try_without(search, item);
			step_undo(search);
			if (excess < least)
			{
				least = excess;
				chosen = item;
			}
		}
	}
	return chosen;
}

/* Takes free items off each trip until it keeps its limits, or has only its lock's. */
static void
shed_excess(Search *search)
{
	for (int32_t t = 0; t < search->most_trips; t++)
		while (search->trips[t].vehicle != NONE && !trip_is_valid(&search->trips[t]))
		{
			int32_t item = choose_item_to_shed(search, t);

			if (item == NONE)
				break;
			try_without(search, item);
			step_keep(search);
		}
}

/* One step, which is kept only if its trips stay valid and the freight rises by less than this. */
static bool
insert_validly(Search *search, int32_t item, const Insertion *insertion, double most_rise)
{
	bool valid;

	step_remove(search, item);
	valid = make_insertion(search, item, insertion);
	reschedule_duties(search, false);
	valid = valid && trip_is_valid(&search->trips[search->trip_of[item]]) &&
			step_freight(search) - search->totals.freight < most_rise;
	if (valid)
		step_keep(search);
	else
		step_undo(search);
	return valid;
}

/* The estimates may be wrong about a break or a window, so each idle driver is tried exactly. */
static void
insert_alone(Search *search, int32_t number)
{
	const Problem *problem = search->problem;
	const Item *item = &problem->items[number];
	Insertion insertion = {.trip = NONE, .posting.beside = NONE};

	for (int32_t mate = next_mate(problem, number); mate != number; mate = next_mate(problem, mate))
		if (search->trip_of[mate] != NONE)
			return;
	if (problem->timings != NULL)
		insertion.window = first_window_of(problem->driving, &problem->timings[number]);
	for (int32_t s = 0; s < search->shift_count; s++)
	{
		insertion.posting.shift = s;
		insertion.vehicle = search->shifts[s].vehicle;
		if (search->idle[s] > 0 && (item->barred & BIT(insertion.vehicle)) == 0 &&
			insert_validly(search, number, &insertion, INFINITY))
			return;
	}
}

/* By priority, and then farthest first.  Those that need not ride come last. */
static void
insert_unrouted(Search *search, double optimism)
{
	const Problem *problem = search->problem;
	int32_t count = search->unrouted.count;
	SortEntry *waiting = RESERVE(search->run, SortEntry, count);

	for (int32_t i = 0; i < count; i++)
	{
		int32_t number = search->unrouted.members[i];
		const Item *item = &problem->items[number];

		waiting[i] = (SortEntry){number - (item_must_ride(item) ? item->priority + 1.0 : 0) *
											  problem->item_count,
								 number};
	}
	sort_entries(search->run, waiting, count);
	weigh_for_construction(search);
	set_penalties(search, FORBIDDING);
	for (int32_t i = 0; i < count; i++)
	{
		int32_t item = waiting[i].index;
		double spot = problem->items[item].spot_freight;
		Insertion insertion = find_insertion(search, (Removal){item, NONE}, ALL_TRIPS,
											 optimism * placement_cost(search, item, NONE));

		if ((insertion.vehicle == NONE ||
			 !insert_validly(search, item, &insertion,
							 isinf(spot) ? INFINITY : (optimism - 1) * spot)) &&
			isinf(spot))
			insert_alone(search, item);
	}
	run_release(search->run, waiting);
}

/* How many steps the trips that break a limit are worth. */
static int64_t
count_reordering_steps(const Search *search, int64_t per_item)
{
	int64_t items = 0;
	int32_t longest = 1;

	for (int32_t i = 0; i < search->open.count; i++)
	{
		const Trip *trip = &search->trips[search->open.members[i]];

		items += trip_is_valid(trip) ? 0 : trip->count;
		longest = MAX(longest, trip_is_valid(trip) ? 1 : trip->count);
	}
	return MIN(per_item * items, (int64_t) MOST_REORDERING_WORK / longest);
}

/* Returns a new search in place of one with trips that break a limit. */
static Search *
reorder_invalid(Search *search, Plan *plan, int64_t steps_per_item, bool confined)
{
	int64_t steps = count_reordering_steps(search, steps_per_item);

	if (steps == 0)
		return search;
	search_store(search, plan);
	search_free(search);
	reorder_routes(plan, 0, MAX(steps, 4 * STEPS_PER_ROUND), confined);
	return search_open(plan, 0);
}

/* Returns an item of a lock that breaks a limit, or NONE. */
static int32_t
complete_part(Plan *plan, double move_cost, double optimism)
{
	const Problem *problem = plan->problem;
	Search *search = search_open(plan, 0);
	int32_t culprit = NONE;

	if (!problem->run->expired)
		search = reorder_invalid(search, plan, FIRST_REORDERING_STEPS, true);
	shed_excess(search);
	search = reorder_invalid(search, plan, LAST_REORDERING_STEPS, true);
	shed_excess(search);
	search->weights.move = move_cost;
	insert_unrouted(search, optimism);

	/* A free stop on the way may make a lock quicker. */
	if (!search_is_valid(search) &&
		(problem->driving->site_count > 0 || search->has_places || search->has_choices))
	{
		search = reorder_invalid(search, plan, LAST_REORDERING_STEPS, false);
		shed_excess(search);
	}
	for (int32_t i = 0; i < problem->item_count && !search_is_valid(search); i++)
		if (problem->items[i].lock != NONE && !trip_is_valid(&search->trips[search->trip_of[i]]) &&
			(culprit == NONE || problem->items[i].lock < problem->items[culprit].lock))
			culprit = i;
	search_store(search, plan);
	search_free(search);
	return culprit;
}

static int32_t
complete_subproblem(Subproblem *subproblem, double move_cost, double optimism)
{
	int32_t culprit = complete_part(subproblem->plan, move_cost, optimism);
	int32_t lock = culprit == NONE
					   ? NONE
					   : subproblem->whole->problem->items[subproblem->members[culprit]].lock;

	subproblem_close(subproblem);
	return lock;
}

/* All the routes as one part, so that a lock may have any vehicle and any place in a duty. */
static int32_t
complete_routes(Plan *plan, double move_cost)
{
	int32_t *routes = list_routes(plan);
	int32_t broken = complete_subproblem(
		open_part(plan, (Part){plan->route_count, .routes = routes}, 1), move_cost, 1);

	run_release(plan->problem->run, routes);
	return broken;
}

static bool
lacks_duties(const Plan *plan)
{
	bool lacks = false;

	for (const Route *route = plan->routes; route < plan->routes + plan->route_limit; route++)
		lacks |= route->count > 0 && route->duty_place.trip == 0 &&
				 (plan->problem->on_shifts & BIT(route->vehicle));
	return lacks;
}

int32_t
complete_plan(Plan *plan, double move_cost, bool is_first)
{
	const Problem *problem = plan->problem;

	double optimism = is_first && !problem->run->expired ? FIRST_OPTIMISM : 1;
	int32_t waiting = problem->item_count;
	int32_t broken = NONE;
	Decomposition decomposition;

	if (problem->driving == NULL)
	{
		open_by_first_fit(plan);
		return NONE;
	}
	if (is_one_part(plan))
	{
		broken = complete_part(plan, move_cost, optimism);
		return broken == NONE ? NONE : problem->items[broken].lock;
	}

	if (lacks_duties(plan))
		complete_routes(plan, move_cost);
	decomposition = decompose_for_search(plan);
	for (int32_t p = 0; p < decomposition.count; p++)
	{
		Part part = decomposition.parts[p];
		int32_t lock = complete_subproblem(
			open_part(plan, part, MIN((double) part.item_count / waiting, 1)), move_cost, optimism);

		broken = MAX(broken, lock);
		waiting -= part.item_count;
	}
	decomposition_free(problem->run, &decomposition);
	return broken == NONE ? NONE : complete_routes(plan, move_cost);
}

bool
lock_can_run(Plan *plan, int32_t lock)
{
	const Problem *problem = plan->problem;
	IdleFleet idle = list_idle_fleet(plan);
	bool runs;

	for (int32_t v = 0; v < problem->vehicle_count; v++)
		idle.vehicles[v] = 1;
	for (int32_t s = 0; s < count_shifts(problem); s++)
		idle.drivers[s] = 1;
	plan->routes[lock].duty_place = (DutyPlace){0};
	runs = complete_subproblem(subproblem_open(plan, (Part){1, .routes = &lock}, &idle, 1), 0, 1) ==
		   NONE;
	run_release(problem->run, idle.drivers);
	return runs;
}

void
order_only_route(Plan *plan)
{
	int64_t items = plan->problem->item_count;
	int64_t most = (int64_t) MOST_REORDERING_WORK / (items + 1);

	reorder_routes(plan, MIN(SHORTENING_STEPS * (items - 1), most / 6),
				   MIN(LAST_REORDERING_STEPS * (items - 1), most), true);
}
