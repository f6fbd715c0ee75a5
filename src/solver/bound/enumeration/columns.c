/*
 * columns.c
 *	  Every route that a small problem has, by a depth-first search that adds ever nearer items.
 */
#include "solver/bound/enumeration/columns.h"

typedef struct Lister
{
	RouteList *columns;
	int32_t most;
	int32_t fleet[MAX_VEHICLES];
	int32_t quota_of[MAX_VEHICLES];
	uint64_t at_stop[MOST_COLUMN_ITEMS]; /* for each item, as is the next: a set of items */
	uint64_t with_lock[MOST_COLUMN_ITEMS];
	uint64_t locked;
	uint64_t followers; /* the locked items that come in with an earlier one */
} Lister;

typedef struct PartialRoute
{
	uint64_t items;
	Cargo cargo;
	Charge zones[MAX_VEHICLES];
} PartialRoute;

static bool
add_column(Lister *lister, EnumeratedRoute column)
{
	if (lister->columns->count == lister->most)
		return false;
	lister->columns->columns[lister->columns->count++] = column;
	return true;
}

static Arc
narrowest_arc(const Problem *problem, uint64_t items)
{
	SortEntry azimuths[MOST_COLUMN_ITEMS];
	int32_t count = 0;

	FOR_EACH_BIT (i, items)
		if (problem->items[i].azimuth != NO_AZIMUTH)
			azimuths[count++].key = problem->items[i].azimuth;
	return arc_narrowest(problem->run, azimuths, count);
}

/* Makes `load` of `before` and these items, and tells if it keeps the angle and categories. */
static bool
extend_load(const Lister *lister, const PartialRoute *before, uint64_t items, PartialRoute *load)
{
	const Problem *problem = lister->columns->problem;

	load->items = before->items;
	load->cargo = before->cargo;
	FOR_EACH_BIT (i, items)
	{
		cargo_add(problem, &load->cargo, &problem->items[i],
				  (load->items & lister->at_stop[i]) == 0);
		load->items |= BIT(i);
	}
	spend(problem->run, 15);
	if (!angle_allows(problem, load->cargo.arc.width) &&
		arc_may_reopen(load->cargo.arc, problem->max_angle))
		load->cargo.arc = narrowest_arc(problem, load->items);
	zones_clear(problem, load->zones);
	zones_merge(problem, load->zones, before->zones);
	FOR_EACH_BIT (i, items)
		zones_add(problem, load->zones, &problem->items[i]);
	return cargo_is_valid(problem, &load->cargo);
}

/* Returns how many types take the load, or NONE once there are too many columns. */
static int32_t
add_routes(Lister *lister, const PartialRoute *load)
{
	const Problem *problem = lister->columns->problem;
	double freights[MAX_VEHICLES];
	Quote plentiful = NO_QUOTE;
	int32_t takers = 0;

	for (int32_t v = 0; v < problem->vehicle_count; v++)
	{
		freights[v] =
			lister->fleet[v] > 0 ? cargo_freight(problem, &load->cargo, load->zones, v) : INFINITY;
		takers += freights[v] < INFINITY;
		if (lister->quota_of[v] == NONE)
			plentiful = better_quote(problem, plentiful, (Quote){freights[v], v});
	}
	spend(problem->run, INT64_C(10) * problem->vehicle_count);
	for (int32_t v = 0; v < problem->vehicle_count; v++)
		if ((v == plentiful.vehicle || freights[v] < plentiful.freight) &&
			!add_column(lister,
						(EnumeratedRoute){load->items, freights[v], v, lister->quota_of[v], 1}))
			return NONE;
	return takers;
}

/* Lists the routes that add `item`, and then any of the `nearer` ones, to a load. */
static bool
grow(Lister *lister, const PartialRoute *before, int32_t item, uint64_t nearer)
{
	const Problem *problem = lister->columns->problem;
	int32_t lock = problem->items[item].lock;
	int32_t takers;
	PartialRoute load;

	if (lock_is_closed(problem, lock) && before->items != 0)
		return true;
	if (!extend_load(lister, before, lister->with_lock[item], &load))
		return true;
	takers = add_routes(lister, &load);
	if (takers <= 0 || lock_is_closed(problem, lock))
		return takers != NONE;
	for (nearer &= lock != NONE ? ~lister->locked : UINT64_MAX; nearer != 0;)
	{
		int32_t next = lowest_bit(nearer);

		nearer &= nearer - 1;
		if (categories_allow(&load.cargo, BIT(problem->items[next].category)) &&
			!grow(lister, &load, next, nearer))
			return false;
	}
	return true;
}

static void
relate_items(Lister *lister)
{
	const Problem *problem = lister->columns->problem;
	const Item *items = problem->items;

	for (int32_t i = 0; i < problem->item_count; i++)
	{
		for (int32_t other = 0; other < problem->item_count; other++)
		{
			lister->at_stop[i] |= items[other].stop == items[i].stop ? BIT(other) : 0;
			if (other == i || (items[i].lock != NONE && items[other].lock == items[i].lock))
				lister->with_lock[i] |= BIT(other);
		}
		lister->locked |= items[i].lock != NONE ? BIT(i) : 0;
		lister->followers |= lowest_bit(lister->with_lock[i]) < i ? BIT(i) : 0;
	}
	spend(problem->run, INT64_C(2) * problem->item_count * problem->item_count);
}

/* Items draw on one quota if they have one priority, or if neither has any quantity. */
static int32_t
kind_of(const Item *item)
{
	return item->quantity == 0 ? NONE : item->priority;
}

static int64_t
draw_of(const Item *item)
{
	return item->quantity == 0 ? item->weightless : item->quantity;
}

/* Sets the quota on which each item that must ride draws if it stays; NONE if it cannot. */
static void
set_allowances(RouteList *columns, const Plan *plan, int32_t *quota_of)
{
	const Problem *problem = columns->problem;

	for (int32_t i = 0; i < problem->item_count; i++)
		quota_of[i] = NONE;
	FOR_EACH_ITEM (left, plan, NONE)
	{
		if (!item_must_ride(&problem->items[left]))
			continue;
		if (quota_of[left] == NONE)
		{
			for (int32_t i = 0; i < problem->item_count; i++)
				if (kind_of(&problem->items[i]) == kind_of(&problem->items[left]))
					quota_of[i] = columns->quota_count;
			columns->quota_count++;
		}
		columns->quotas[quota_of[left]] += draw_of(&problem->items[left]);
	}
}

static bool
add_absence(Lister *lister, int32_t number, int32_t quota)
{
	const Item *item = &lister->columns->problem->items[number];

	if (!item_must_ride(item))
		return add_column(lister,
						  (EnumeratedRoute){BIT(number), item->spot_freight, NONE, NONE, 0});
	if (item->lock != NONE || quota == NONE || draw_of(item) > lister->columns->quotas[quota])
		return true;
	return add_column(lister, (EnumeratedRoute){BIT(number), 0, NONE, quota, draw_of(item)});
}

bool
list_columns(RouteList *columns, const Problem *problem, const Plan *model, int32_t most)
{
	Lister lister = {.columns = columns, .most = most};
	int32_t allowance_of[MOST_COLUMN_ITEMS] = {0};
	uint64_t leaders;
	PartialRoute empty = {.cargo = EMPTY_CARGO};

	*columns =
		(RouteList){.problem = problem, .columns = RESERVE(problem->run, EnumeratedRoute, most)};
	for (int32_t v = 0; v < problem->vehicle_count; v++)
	{
		lister.fleet[v] = problem->vehicles[v].available;
		lister.quota_of[v] = vehicle_is_scarce(problem, v) ? columns->quota_count++ : NONE;
		if (lister.quota_of[v] != NONE)
			columns->quotas[lister.quota_of[v]] = lister.fleet[v];
	}
	set_allowances(columns, model, allowance_of);
	relate_items(&lister);
	leaders = (UINT64_MAX >> (64 - problem->item_count)) & ~lister.followers;
	for (int32_t i = 0; i < problem->item_count; i++)
	{
		bool leads = leaders & BIT(i);

		leaders &= ~BIT(i);
		if (leads &&
			!(grow(&lister, &empty, i, leaders) && add_absence(&lister, i, allowance_of[i])))
		{
			run_release(problem->run, columns->columns);
			return false;
		}
		columns->ends[i] = columns->count;
	}
	return true;
}
