/*
 * locks.c
 *	  Checks the locked routes, and finds each a vehicle.
 */
#include "solver/model/locks.h"

/*
 * Finds the lock a vehicle that is not in `tried`, moving other locks to other vehicles if need
 * be: an augmenting path of a bipartite matching, at most one step for each type.  The lock's
 * present vehicle is the caller's to free.  Changes nothing on failure.
 */
static bool
find_vehicle(Locks *locks, int32_t lock, uint64_t *tried)
{
	const Problem *problem = locks->problem;
	Quote spare = cargo_quote(problem, &locks->cargo[lock], locks->fleet_left, NONE);

	if (spare.vehicle != NONE)
	{
		locks->fleet_left[spare.vehicle]--;
		problem->lock_vehicle[lock] = spare.vehicle;
		return true;
	}
	for (int32_t v = 0; v < problem->vehicle_count; v++)
	{
		if ((*tried & BIT(v)) || isinf(vehicle_freight(&problem->vehicles[v], &locks->cargo[lock])))
			continue;
		*tried |= BIT(v);
		for (int32_t other = 0; other < problem->lock_count; other++)
		{
			spend(problem->run, 5);
			if (other != lock && problem->lock_vehicle[other] == v &&
				find_vehicle(locks, other, tried))
			{
				problem->lock_vehicle[lock] = v;
				return true;
			}
		}
	}
	return false;
}

static bool
some_type_runs(const Problem *problem, const Cargo *cargo)
{
	for (int32_t v = 0; v < problem->vehicle_count; v++)
		if (!isinf(vehicle_freight(&problem->vehicles[v], cargo)))
			return true;
	return false;
}

static void
measure_locks(Locks *locks, const Instance *instance)
{
	Run *run = locks->problem->run;
	SortEntry *members = ALLOCATE(run, SortEntry, instance->order_count);
	int32_t *visitor = ALLOCATE(run, int32_t, instance->stop_count); /* a lock, plus one */
	int32_t count = 0;

	for (int32_t o = 0; o < instance->order_count; o++)
		if (instance->orders[o].lock != NONE)
			members[count++] = (SortEntry){instance->orders[o].lock, o};
	sort_entries(run, members, count);
	for (int32_t lock = 0, at = 0; lock < instance->lock_count; lock++)
	{
		Cargo cargo = EMPTY_CARGO;
		SortEntry *azimuths = members + at; /* over the entries already read */
		int32_t azimuth_count = 0;

		for (; at < count && members[at].key == lock; at++)
		{
			const Order *order = &instance->orders[members[at].index];
			Item item = {.quantity = order->quantity,
						 .volume = order->volume,
						 .distance = order->distance,
						 .category = order->category};

			cargo_load(locks->problem, &cargo, &item, visitor[order->stop] != lock + 1);
			visitor[order->stop] = lock + 1;
			if (instance->stops[order->stop].azimuth != NO_AZIMUTH)
				azimuths[azimuth_count++].key = instance->stops[order->stop].azimuth;
			spend(run, 20);
		}
		cargo.arc = arc_narrowest(run, azimuths, azimuth_count);
		locks->cargo[lock] = cargo;
	}
	RELEASE(run, members, visitor);
}

Locks
locks_open(const Problem *problem, const Instance *instance, Outcome *outcome)
{
	Locks locks = {.problem = problem, .cargo = ALLOCATE(problem->run, Cargo, problem->lock_count)};

	for (int32_t v = 0; v < problem->vehicle_count; v++)
		locks.fleet_left[v] = problem->vehicles[v].available;
	if (problem->lock_count > 0)
		measure_locks(&locks, instance);
	for (int32_t lock = 0; lock < problem->lock_count; lock++)
	{
		const Cargo *cargo = &locks.cargo[lock];

		problem->lock_vehicle[lock] = NONE;
		spend(problem->run, 20);
		if (!cargo_is_valid(problem, cargo) || !some_type_runs(problem, cargo))
		{
			outcome->verdict = LOCK_BREAKS_RULE;
			outcome->culprit = lock;
			return locks;
		}
	}
	for (int32_t lock = 0; lock < problem->lock_count; lock++)
	{
		uint64_t tried = 0;

		spend(problem->run, 20);
		if (!find_vehicle(&locks, lock, &tried))
		{
			outcome->verdict = LOCKS_EXCEED_FLEET;
			outcome->culprit = lock;
			break;
		}
	}
	return locks;
}

bool
locks_grow(Locks *locks, int32_t lock, const Item *load)
{
	Cargo before = locks->cargo[lock];
	int32_t vehicle = locks->problem->lock_vehicle[lock];
	uint64_t tried = 0;

	cargo_add(locks->problem, &locks->cargo[lock], load, false);
	locks->fleet_left[vehicle]++;
	locks->problem->lock_vehicle[lock] = NONE;
	if (find_vehicle(locks, lock, &tried))
		return true;
	locks->problem->lock_vehicle[lock] = vehicle;
	locks->fleet_left[vehicle]--;
	locks->cargo[lock] = before;
	return false;
}
