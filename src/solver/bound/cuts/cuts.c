/*
 * cuts.c
 *	  Adds to the master the rounded counts of routes that its solution breaks.
 */
#include "solver/bound/cuts/cuts.h"

#include "solver/bound/cuts/arcs.h"
#include "solver/bound/cuts/parity.h"
#include "solver/bound/cuts/tuning.h"

static int32_t
merge_columns(const Relaxation *relaxation, RouteType *types)
{
	const Master *master = relaxation->master;
	SortEntry *order = ALLOCATE(master->run, SortEntry, master->column_count);
	int32_t used = 0;
	int32_t count = 0;

	for (int32_t c = 0; c < master->column_count; c++)
	{
		const RouteType *type = &master->columns[c].type;

		if (type->count > 0 && type->vehicle != NONE)
			order[used++] = (SortEntry){
				(type->domain * 0x1p32 + type->level) * MAX_VEHICLES + type->vehicle, c};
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
fill_holds(const Relaxation *relaxation, const RouteType *type, uint64_t *holds)
{
	const Ranking *ranking = &relaxation->rankings[type->vehicle];
	Members members;

	if (type->domain == NONE)
	{
		holds[type->level / 64] = BIT(type->level & 63);
		return;
	}
	members = type_members(relaxation->domains, relaxation->rankings, type);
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
	size_t words = relaxation->domains->words;
	RouteType *merged = ALLOCATE(run, RouteType, relaxation->master->column_count);
	int32_t count = merge_columns(relaxation, merged);
	SortEntry *order = ALLOCATE(run, SortEntry, count);
	Support support = {0};

	for (int32_t t = 0; t < count; t++)
		if (merged[t].count >= least_count)
			order[support.count++] = (SortEntry){-merged[t].count, t};
	sort_entries(run, order, support.count);
	support.count = MIN(support.count, MOST_SUPPORT_TYPES);
	support.types = ALLOCATE(run, RouteType, support.count);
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
drop_idle_cuts(CountRows *counts)
{
	FOR_EACH_COUNT (slot, counts->used)
	{
		int32_t row = counts->first_row + slot;

		counts->idle[slot] = counts->master->duals[row] > 0 ? 0 : counts->idle[slot] + 1;
		if (counts->counts[slot].cut && counts->idle[slot] >= IDLE_SEARCHES)
			counts_remove(counts, slot);
	}
	return counts_room(counts);
}

/* Returns how many it adds, and frees them all. */
static int32_t
add_cuts(Relaxation *relaxation, Cuts found, bool on_arcs)
{
	int32_t added = 0;

	for (int32_t c = 0; c < found.count; c++)
	{
		const Cut *cut = &found.cuts[c];

		/* Items of no size need a route too, but no share of them would count. */
		if (cut->violation < LEAST_VIOLATION || cut->size == 0)
			continue;
		counts_add(relaxation->counts,
				   (CountRow){cut->resource, cut->rounding, on_arcs ? 0 : UINT64_MAX, true, 1,
							  cut->rounding.need, 0, 0, on_arcs},
				   found.items + (size_t) c * relaxation->domains->words);
		added++;
	}
	RELEASE(relaxation->run, found.cuts, found.items);
	return added;
}

/* About what it takes to link the types in use with their members. */
static double
network_seconds(const Relaxation *relaxation)
{
	const Domains *domains = relaxation->domains;
	double part = MIN((double) domains->problem->max_angle / FULL_CIRCLE, 1);

	return SECONDS_PER_LINK * part * domains->item_count *
		   MIN(TYPES_PER_ROUTE * relaxation->scale.route_count, MOST_SUPPORT_TYPES);
}

int32_t
renew_cuts(Relaxation *relaxation, int32_t seeds, double until)
{
	double seconds = until - relaxation->run->now;
	int32_t room = drop_idle_cuts(relaxation->counts);
	int32_t added = 0;

	if (room > 0 && relaxation->scale.route_count <= MOST_ROUTES_TO_CUT &&
		relaxation->run->now + network_seconds(relaxation) < until)
	{
		Support support = read_support(relaxation, LEAST_AMOUNT);
		Network network =
			network_create(relaxation->domains, support.types, support.count, support.holds);

		added = add_cuts(relaxation, find_cuts(&network, MIN(room, CUTS_PER_ROUND), seeds, until),
						 false);
		if (added < room)
			added += add_cuts(relaxation,
							  find_odd_sets(&network, MIN(room - added, CUTS_PER_ROUND)), false);
		network_free(&network);
		RELEASE(relaxation->run, support.types, support.holds);
	}
	if (added < room && relaxation->lists_visits)
		added += add_cuts(relaxation,
						  find_arc_cuts(relaxation, MIN(room - added, ARC_CUTS_PER_ROUND),
										relaxation->run->now + seconds),
						  true);
	counts_settle(relaxation->counts);
	return added;
}
