/*
 * lots.c
 *	  The loads of some routes, as the search over layouts sees them.
 */
#include "solver/search/layout/lots.h"

/* Lists the lots of a route, whose items go in Lots.items from `first` on. */
static void
pack_route(Lots *lots, const Plan *plan, int32_t route, SortEntry *by_stop, int32_t first)
{
	const Problem *problem = plan->problem;
	bool by_visit = problem->stops_matter || problem->mate != NULL;
	int32_t count = 0;

	FOR_EACH_ITEM (i, plan, route)
		by_stop[count++] = (SortEntry){problem->items[i].stop, i};
	if (by_visit)
		sort_entries(problem->run, by_stop, count);
	for (int32_t at = 0; at < count; at++)
	{
		const Item *item = &problem->items[by_stop[at].index];
		LotContents *contents;

		if (!by_visit || at == 0 || by_stop[at].key != by_stop[at - 1].key)
			lots->contents[lots->count++] = (LotContents){EMPTY_CARGO, first + at, 0, false};
		contents = &lots->contents[lots->count - 1];
		cargo_add(problem, &contents->cargo, item, contents->count++ == 0);
		contents->locked |= item->lock != NONE;
		lots->items[first + at] = by_stop[at].index;
		spend(problem->run, 30);
	}
}

static void
list_lots(Lots *lots, const Plan *plan, const int32_t *routes, int32_t route_count)
{
	Run *run = plan->problem->run;
	int32_t items = 0;
	SortEntry *entries;
	LotContents *unsorted;
	int32_t *route_of;

	for (int32_t r = 0; r < route_count; r++)
		items += plan->routes[routes[r]].count;
	entries = ALLOCATE(run, SortEntry, items);
	route_of = ALLOCATE(run, int32_t, items);
	unsorted = lots->contents = ALLOCATE(run, LotContents, items);
	lots->items = ALLOCATE(run, int32_t, items);
	for (int32_t r = 0, first = 0; r < route_count; first += plan->routes[routes[r++]].count)
	{
		int32_t p = lots->count;

		for (pack_route(lots, plan, routes[r], entries, first); p < lots->count; p++)
			route_of[p] = r;
	}
	for (int32_t p = 0; p < lots->count; p++)
		entries[p] = (SortEntry){unsorted[p].cargo.distance, p};
	sort_entries(run, entries, lots->count);
	lots->lots = ALLOCATE(run, Lot, lots->count);
	lots->contents = ALLOCATE(run, LotContents, lots->count);
	for (int32_t p = 0; p < lots->count; p++)
	{
		const Cargo *cargo = &unsorted[entries[p].index].cargo;

		lots->contents[p] = unsorted[entries[p].index];
		lots->lots[p] = (Lot){{(double) cargo->quantity, (double) cargo->volume, 1},
							  .route = route_of[entries[p].index]};
		spend(run, 15);
	}
	RELEASE(run, entries, route_of, unsorted);
}

static void
choose_measures(Lots *lots)
{
	const Problem *problem = lots->problem;

	for (int32_t m = 0; m < MOST_MEASURES; m++)
	{
		int32_t kept = lots->measure_count;
		bool scarce = m == 0;
		double total = 0;

		for (int32_t p = 0; p < lots->count; p++)
			total += lots->lots[p].size[kept] = lots->lots[p].size[m];
		for (int32_t v = 0; v < problem->vehicle_count; v++)
		{
			const Vehicle *vehicle = &problem->vehicles[v];
			double limits[MOST_MEASURES] = {(double) vehicle->capacity, (double) vehicle->volume,
											vehicle->max_stops};

			lots->capacity[v][kept] = MIN(limits[m], MAX(total, 1));
			scarce |= vehicle->available > 0 && limits[m] < total;
		}
		lots->measure_count += scarce;
		spend(problem->run, INT64_C(3) * lots->count);
	}
}

static bool
same_charge(Charge a, Charge b)
{
	return a.haul == b.haul && a.rate == b.rate;
}

static void
list_levels(Lots *lots)
{
	const Problem *problem = lots->problem;
	int32_t vehicles = problem->vehicle_count;

	lots->charges = ALLOCATE(problem->run, LevelCharge, (size_t) lots->count * vehicles);
	for (int32_t p = 0; p < lots->count; p++)
	{
		LevelCharge *next = lots->charges + (size_t) lots->level_count * vehicles;
		bool dearer = p == 0;

		for (int32_t v = 0; v < vehicles; v++)
		{
			next[v].charge =
				vehicle_charge(&problem->vehicles[v], lots->contents[p].cargo.distance, NONE);
			dearer = dearer || !same_charge(next[v].charge, next[v - vehicles].charge);
		}
		lots->level_count += dearer;
		lots->lots[p].level = lots->level_count - 1;
		for (int32_t v = 0; v < vehicles; v++)
			next[dearer ? v : v - vehicles].end = p + 1;
		spend(problem->run, INT64_C(10) * vehicles);
	}
	for (int64_t at = (int64_t) (lots->level_count - 1) * vehicles - 1; at >= 0; at--)
		if (same_charge(lots->charges[at].charge, lots->charges[at + vehicles].charge))
			lots->charges[at].end = lots->charges[at + vehicles].end;
}

static void
list_sets(Lots *lots)
{
	const Problem *problem = lots->problem;

	lots->words = (lots->count + 63) / 64;
	lots->locked = ALLOCATE(problem->run, uint64_t, lots->words);
	lots->by_vehicle =
		ALLOCATE(problem->run, uint64_t, (size_t) problem->vehicle_count * lots->words);
	for (int32_t p = 0; p < lots->count; p++)
	{
		const LotContents *contents = &lots->contents[p];

		lots->locked[p / 64] |= contents->locked ? BIT(p & 63) : 0;
		for (int32_t v = 0; v < problem->vehicle_count; v++)
			if ((problem->zoned & BIT(v)) == 0 && cargo_fits(problem, &contents->cargo, v))
				lots->by_vehicle[(size_t) v * lots->words + p / 64] |= BIT(p & 63);
		spend(problem->run, INT64_C(4) * problem->vehicle_count);
	}
}

Lots *
lots_create(const Plan *plan, const int32_t *routes, int32_t count)
{
	Lots *lots = ALLOCATE(plan->problem->run, Lots, 1);

	lots->problem = plan->problem;
	list_lots(lots, plan, routes, count);
	choose_measures(lots);
	list_levels(lots);
	list_sets(lots);
	return lots;
}

void
lots_free(Lots *lots)
{
	RELEASE(lots->problem->run, lots->lots, lots->contents, lots->items, lots->charges,
			lots->locked, lots->by_vehicle, lots);
}
