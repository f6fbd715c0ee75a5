/*
 * locks.c
 *	  Checks the locked routes, and finds each a vehicle.
 */
#include "solver/model/locks.h"

typedef struct LockChoice
{
	uint64_t able; /* the types that can run the lock */
	int32_t cheapest;
} LockChoice;

typedef struct Matching
{
	Problem *problem;
	LockChoice *choices; /* for each lock */
	int32_t fleet_left[MAX_VEHICLES];
} Matching;

/*
 * Finds the lock a vehicle that is not in `tried`, moving other locks to other vehicles if need
 * be: an augmenting path of a bipartite matching, at most one step for each type.  The lock's
 * present vehicle is the caller's to free.  Changes nothing on failure.
 */
static bool
find_vehicle(Matching *matching, int32_t lock, uint64_t *tried)
{
	const Problem *problem = matching->problem;
	LockChoice choice = matching->choices[lock];
	int32_t spare = NONE;

	FOR_EACH_BIT (v, choice.able)
		if (matching->fleet_left[v] > 0 && (spare == NONE || (int32_t) v == choice.cheapest))
			spare = (int32_t) v;
	if (spare != NONE)
	{
		matching->fleet_left[spare]--;
		problem->lock_vehicle[lock] = spare;
		return true;
	}
	while ((choice.able & ~*tried) != 0)
	{
		int32_t v = lowest_bit(choice.able & ~*tried);

		*tried |= BIT(v);
		for (int32_t other = 0; other < problem->lock_count; other++)
		{
			spend(problem->run, 5);
			if (other != lock && problem->lock_vehicle[other] == v &&
				find_vehicle(matching, other, tried))
			{
				problem->lock_vehicle[lock] = v;
				return true;
			}
		}
	}
	return false;
}

/*
 * Overwrites the entries of the lock's members.  `last_lock` is the last lock at each stop, plus
 * one.
 */
static LockChoice
list_choices(const Problem *problem, SortEntry *members, int32_t count, int32_t *last_lock)
{
	Cargo cargo = EMPTY_CARGO;
	Charge zones[MAX_VEHICLES];
	LockChoice choice = {0, NONE};
	Quote cheapest = NO_QUOTE;
	int32_t azimuths = 0;

	zones_clear(problem, zones);
	for (int32_t m = 0; m < count; m++)
	{
		const Item *item = &problem->items[members[m].index];

		cargo_load(problem, &cargo, item, last_lock[item->stop] != item->lock + 1);
		zones_add(problem, zones, item);
		last_lock[item->stop] = item->lock + 1;
		if (item->azimuth != NO_AZIMUTH)
			members[azimuths++].key = item->azimuth;
		spend(problem->run, 20 + problem->vehicle_count);
	}
	cargo.arc = arc_narrowest(problem->run, members, azimuths);
	for (int32_t v = 0; v < problem->vehicle_count && cargo_is_valid(problem, &cargo); v++)
	{
		Quote quote = {cargo_freight(problem, &cargo, zones, v), v};

		choice.able |= isinf(quote.freight) ? 0 : BIT(v);
		cheapest = better_quote(problem, cheapest, quote);
	}
	choice.cheapest = cheapest.vehicle;
	return choice;
}

static LockChoice *
list_all_choices(const Problem *problem)
{
	Run *run = problem->run;
	LockChoice *choices = ALLOCATE(run, LockChoice, problem->lock_count);
	SortEntry *members = ALLOCATE(run, SortEntry, problem->item_count);
	int32_t *last_lock = ALLOCATE(run, int32_t, problem->stop_count);
	int32_t count = 0;

	for (int32_t i = 0; i < problem->item_count; i++)
		if (problem->items[i].lock != NONE)
			members[count++] = (SortEntry){problem->items[i].lock, i};
	sort_entries(run, members, count);
	for (int32_t lock = 0, first = 0, end = 0; lock < problem->lock_count; lock++, first = end)
	{
		while (end < count && members[end].key == lock)
			end++;
		choices[lock] = list_choices(problem, members + first, end - first, last_lock);
	}
	RELEASE(run, members, last_lock);
	return choices;
}

void
find_lock_vehicles(Problem *problem, Outcome *outcome)
{
	Matching matching = {.problem = problem};

	if (problem->lock_count == 0)
		return;
	matching.choices = list_all_choices(problem);
	for (int32_t v = 0; v < problem->vehicle_count; v++)
		matching.fleet_left[v] = problem->vehicles[v].available;
	for (int32_t lock = problem->lock_count - 1; lock >= 0; lock--)
	{
		problem->lock_vehicle[lock] = NONE;
		if (matching.choices[lock].able == 0)
		{
			outcome->verdict = LOCK_BREAKS_RULE;
			outcome->culprit = lock;
		}
	}
	for (int32_t lock = 0; lock < problem->lock_count && outcome->verdict == SOLVED; lock++)
	{
		uint64_t tried = 0;

		spend(problem->run, 20);
		if (!find_vehicle(&matching, lock, &tried))
		{
			outcome->verdict = LOCKS_EXCEED_FLEET;
			outcome->culprit = lock;
		}
	}
	run_release(problem->run, matching.choices);
}
