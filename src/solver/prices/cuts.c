/*
 * cuts.c
 *	  Adds to the master the rounded counts of routes that its solution breaks.
 */
#include "solver/prices/cuts.h"

#include "solver/lanes/parity.h"

/* The master's solution is rough, and these are its noise. */
#define LEAST_AMOUNT 0.002
#define LEAST_VIOLATION 0.05

/* A cut goes once it has had no price at this many searches for others. */
#define LONG_IDLE 3

#define MOST_TYPES 1500

/* For a guess at how long the search for cuts takes to set up. */
#define TYPES_PER_ROUTE 6
#define SECONDS_PER_LINK 1.2e-8

/* Rounding gains little where there are more routes than this. */
#define MOST_ROUTES 200

/* A search adds this many cuts of each kind. */
#define CUTS_PER_ROUND 32

static int32_t
merge_columns(const Relaxation *relaxation, Type *types)
{
	const Master *master = relaxation->master;
	SortEntry *order = ALLOCATE(master->run, SortEntry, master->column_count);
	int32_t used = 0;
	int32_t count = 0;

	for (int32_t c = 0; c < master->column_count; c++)
	{
		const Type *type = &master->columns[c].type;

		if (type->count > 0 && type->vehicle != NONE)
			order[used++] =
				(SortEntry){(type->lane * 0x1p32 + type->level) * MAX_VEHICLES + type->vehicle, c};
	}
	sort_entries(master->run, order, used);
	for (int32_t i = 0; i < used; i++)
	{
		if (i > 0 && order[i].key == order[i - 1].key)
			types[count - 1].count += master->columns[order[i].index].type.count;
		else
			types[count++] = master->columns[order[i].index].type;
	}
	run_release(master->run, order);
	return count;
}

static void
fill_holds(const Relaxation *relaxation, const Type *type, uint64_t *holds)
{
	const Ranking *ranking = &relaxation->rankings[type->vehicle];
	Members members;

	if (type->lane == NONE)
	{
		holds[type->level / 64] = BIT(type->level & 63);
		return;
	}
	members = type_members(relaxation->lanes, relaxation->rankings, type);
	FOR_EACH_MEMBER (place, members, ranking->levels[type->level].end)
	{
		int32_t item = ranking->items[place];

		holds[item / 64] |= BIT(item & 63);
		spend(relaxation->run, 2);
	}
}

Support
read_support(const Relaxation *relaxation, double least_count)
{
	Run *run = relaxation->run;
	size_t words = relaxation->lanes->words;
	Type *merged = ALLOCATE(run, Type, relaxation->master->column_count);
	int32_t count = merge_columns(relaxation, merged);
	SortEntry *order = ALLOCATE(run, SortEntry, count);
	Support support = {0};

	for (int32_t t = 0; t < count; t++)
		if (merged[t].count >= least_count)
			order[support.count++] = (SortEntry){-merged[t].count, t};
	sort_entries(run, order, support.count);
	support.count = MIN(support.count, MOST_TYPES);
	support.types = ALLOCATE(run, Type, support.count);
	support.holds = ALLOCATE(run, uint64_t, support.count * words);
	for (int32_t t = 0; t < support.count; t++)
	{
		support.types[t] = merged[order[t].index];
		fill_holds(relaxation, &support.types[t], support.holds + t * words);
	}
	RELEASE(run, merged, order);
	return support;
}

/* Returns how many more there is room for. */
static int32_t
drop_idle_cuts(Counts *counts)
{
	FOR_EACH_COUNT (slot, counts->used)
	{
		int32_t row = counts->first_row + slot;

		counts->idle[slot] = counts->master->prices[row] > 0 ? 0 : counts->idle[slot] + 1;
		if (counts->counts[slot].cut && counts->idle[slot] >= LONG_IDLE)
			counts_remove(counts, slot);
	}
	return counts_room(counts);
}

/* Returns how many it adds, and frees them all. */
static int32_t
add_cuts(Relaxation *relaxation, Cuts found)
{
	int32_t added = 0;

	for (int32_t c = 0; c < found.count; c++)
	{
		const Cut *cut = &found.cuts[c];

		/* Items of no size need a route too, but no share of them would count. */
		if (cut->violation < LEAST_VIOLATION || cut->size == 0)
			continue;
		counts_add(
			relaxation->counts,
			(Count){cut->resource, cut->rounding, UINT64_MAX, true, 1, cut->rounding.need, 0, 0},
			found.items + (size_t) c * relaxation->lanes->words);
		added++;
	}
	RELEASE(relaxation->run, found.cuts, found.items);
	return added;
}

/* About what it takes to link the types in use with their members. */
static double
network_seconds(const Relaxation *relaxation)
{
	const Lanes *lanes = relaxation->lanes;
	double part = MIN((double) lanes->problem->max_angle / FULL_CIRCLE, 1);

	return SECONDS_PER_LINK * part * lanes->item_count *
		   MIN(TYPES_PER_ROUTE * relaxation->aim.route_count, MOST_TYPES);
}

int32_t
renew_cuts(Relaxation *relaxation, int32_t seeds, double until)
{
	int32_t room = drop_idle_cuts(relaxation->counts);
	int32_t added = 0;

	if (room > 0 && relaxation->aim.route_count <= MOST_ROUTES &&
		relaxation->run->now + network_seconds(relaxation) < until)
	{
		Support support = read_support(relaxation, LEAST_AMOUNT);
		Network network =
			network_create(relaxation->lanes, support.types, support.count, support.holds);

		added = add_cuts(relaxation, find_cuts(&network, MIN(room, CUTS_PER_ROUND), seeds, until));
		if (added < room)
			added +=
				add_cuts(relaxation, find_odd_sets(&network, MIN(room - added, CUTS_PER_ROUND)));
		network_free(&network);
		RELEASE(relaxation->run, support.types, support.holds);
	}
	counts_settle(relaxation->counts);
	return added;
}
