/*
 * parcels.c
 *	  The loads of a district of routes, as the search over layouts sees them.
 */
#include "solver/search/layout/parcels.h"

/* Lists the parcels of a route, whose items go in Parcels.items from `first` on. */
static void
pack_route(Parcels *parcels, const Plan *plan, int32_t route, SortEntry *by_stop, int32_t first)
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
		Contents *contents;

		if (!by_visit || at == 0 || by_stop[at].key != by_stop[at - 1].key)
			parcels->contents[parcels->count++] = (Contents){EMPTY_CARGO, first + at, 0, false};
		contents = &parcels->contents[parcels->count - 1];
		cargo_add(problem, &contents->cargo, item, contents->count++ == 0);
		contents->locked |= item->lock != NONE;
		parcels->items[first + at] = by_stop[at].index;
		spend(problem->run, 30);
	}
}

static void
list_parcels(Parcels *parcels, const Plan *plan, const int32_t *routes, int32_t route_count)
{
	Run *run = plan->problem->run;
	int32_t items = 0;
	SortEntry *entries;
	Contents *unsorted;
	int32_t *homes;

	for (int32_t r = 0; r < route_count; r++)
		items += plan->routes[routes[r]].count;
	entries = ALLOCATE(run, SortEntry, items);
	homes = ALLOCATE(run, int32_t, items);
	unsorted = parcels->contents = ALLOCATE(run, Contents, items);
	parcels->items = ALLOCATE(run, int32_t, items);
	for (int32_t r = 0, first = 0; r < route_count; first += plan->routes[routes[r++]].count)
	{
		int32_t p = parcels->count;

		for (pack_route(parcels, plan, routes[r], entries, first); p < parcels->count; p++)
			homes[p] = r;
	}
	for (int32_t p = 0; p < parcels->count; p++)
		entries[p] = (SortEntry){unsorted[p].cargo.distance, p};
	sort_entries(run, entries, parcels->count);
	parcels->parcels = ALLOCATE(run, Parcel, parcels->count);
	parcels->contents = ALLOCATE(run, Contents, parcels->count);
	for (int32_t p = 0; p < parcels->count; p++)
	{
		const Cargo *cargo = &unsorted[entries[p].index].cargo;

		parcels->contents[p] = unsorted[entries[p].index];
		parcels->parcels[p] = (Parcel){{(double) cargo->quantity, (double) cargo->volume, 1},
									   .route = homes[entries[p].index]};
		spend(run, 15);
	}
	RELEASE(run, entries, homes, unsorted);
}

static void
choose_measures(Parcels *parcels)
{
	const Problem *problem = parcels->problem;

	for (int32_t m = 0; m < MOST_MEASURES; m++)
	{
		int32_t kept = parcels->measure_count;
		bool scarce = m == 0;
		double total = 0;

		for (int32_t p = 0; p < parcels->count; p++)
			total += parcels->parcels[p].size[kept] = parcels->parcels[p].size[m];
		for (int32_t v = 0; v < problem->vehicle_count; v++)
		{
			const Vehicle *vehicle = &problem->vehicles[v];
			double limits[MOST_MEASURES] = {(double) vehicle->capacity, (double) vehicle->volume,
											vehicle->max_stops};

			parcels->capacity[v][kept] = MIN(limits[m], MAX(total, 1));
			scarce |= vehicle->available > 0 && limits[m] < total;
		}
		parcels->measure_count += scarce;
		spend(problem->run, INT64_C(3) * parcels->count);
	}
}

static bool
same_charge(Charge a, Charge b)
{
	return a.haul == b.haul && a.rate == b.rate;
}

static void
list_levels(Parcels *parcels)
{
	const Problem *problem = parcels->problem;
	int32_t vehicles = problem->vehicle_count;

	parcels->reaches = ALLOCATE(problem->run, Reach, (size_t) parcels->count * vehicles);
	for (int32_t p = 0; p < parcels->count; p++)
	{
		Reach *next = parcels->reaches + (size_t) parcels->level_count * vehicles;
		bool dearer = p == 0;

		for (int32_t v = 0; v < vehicles; v++)
		{
			next[v].charge =
				vehicle_charge(&problem->vehicles[v], parcels->contents[p].cargo.distance, NONE);
			dearer = dearer || !same_charge(next[v].charge, next[v - vehicles].charge);
		}
		parcels->level_count += dearer;
		parcels->parcels[p].level = parcels->level_count - 1;
		for (int32_t v = 0; v < vehicles; v++)
			next[dearer ? v : v - vehicles].end = p + 1;
		spend(problem->run, INT64_C(10) * vehicles);
	}
	for (int64_t at = (int64_t) (parcels->level_count - 1) * vehicles - 1; at >= 0; at--)
		if (same_charge(parcels->reaches[at].charge, parcels->reaches[at + vehicles].charge))
			parcels->reaches[at].end = parcels->reaches[at + vehicles].end;
}

static void
list_sets(Parcels *parcels)
{
	const Problem *problem = parcels->problem;

	parcels->words = (parcels->count + 63) / 64;
	parcels->locked = ALLOCATE(problem->run, uint64_t, parcels->words);
	parcels->by_vehicle =
		ALLOCATE(problem->run, uint64_t, (size_t) problem->vehicle_count * parcels->words);
	for (int32_t p = 0; p < parcels->count; p++)
	{
		const Contents *contents = &parcels->contents[p];

		parcels->locked[p / 64] |= contents->locked ? BIT(p & 63) : 0;
		for (int32_t v = 0; v < problem->vehicle_count; v++)
			if ((problem->zoned & BIT(v)) == 0 && cargo_fits(problem, &contents->cargo, v))
				parcels->by_vehicle[(size_t) v * parcels->words + p / 64] |= BIT(p & 63);
		spend(problem->run, INT64_C(4) * problem->vehicle_count);
	}
}

Parcels *
parcels_create(const Plan *plan, const int32_t *routes, int32_t count)
{
	Parcels *parcels = ALLOCATE(plan->problem->run, Parcels, 1);

	parcels->problem = plan->problem;
	list_parcels(parcels, plan, routes, count);
	choose_measures(parcels);
	list_levels(parcels);
	list_sets(parcels);
	return parcels;
}

void
parcels_free(Parcels *parcels)
{
	RELEASE(parcels->problem->run, parcels->parcels, parcels->contents, parcels->items,
			parcels->reaches, parcels->locked, parcels->by_vehicle, parcels);
}
