/*
 * enumerate.c
 *	  The optimum of a tiny problem, under every rule, by dynamic programming over subsets.
 *
 * Vehicles join one stage at a time: one vehicle of a scarce type, or any number of a plentiful
 * one.  After each stage, every set of items has its least freight on the vehicles so far.  A
 * vehicle is given whole bundles, and sends those of their items by spot that it does not carry.
 */
#include "solver/search/enumerate.h"

#include <string.h>

#define MOST_ITEMS 12
#define MOST_STEPS 3e7

/* What one vehicle does with a set. */
typedef struct Offer
{
	double price;     /* with that of the items that go by spot */
	uint32_t carried; /* the others */
} Offer;

typedef struct Table
{
	const Problem *problem;
	uint32_t sets;
	Cargo *cargo;
	bool *valid;       /* as a route, on a suitable vehicle */
	uint16_t *bundled; /* each set, with the rest of its items' bundles */
	double *spot;      /* the price of sending each set with no route */
	double *least;     /* freight of each set */
	double *before;    /* the same at the last stage */
	Charge *charges;   /* of each set, on the type of this stage, as are the offers */
	Offer *offers;
	uint16_t *last_route; /* for each stage and set: what that stage's vehicle is given, or 0 */
} Table;

static int32_t
stages_of(const Problem *problem, int32_t vehicle)
{
	return vehicle_is_scarce(problem, vehicle) ? problem->vehicles[vehicle].available : 1;
}

static void
measure_set(Table *table, uint32_t set)
{
	const Problem *problem = table->problem;
	const Item *items = problem->items;
	Cargo cargo = EMPTY_CARGO;
	SortEntry azimuths[MOST_ITEMS];
	int32_t count = 0;
	int32_t lock = NONE;
	bool valid = true;

	FOR_EACH_BIT (i, set)
	{
		bool new_stop = problem->stops_matter;

		FOR_EACH_BIT (earlier, set & (BIT(i) - 1))
			new_stop &= items[earlier].stop != items[i].stop;
		cargo_load(problem, &cargo, &items[i], new_stop);
		if (items[i].azimuth != NO_AZIMUTH)
			azimuths[count++].key = items[i].azimuth;
		lock = MAX(lock, items[i].lock);
		table->spot[set] += items[i].spot_freight;
		table->bundled[set] |= BIT(i);
		for (int32_t mate = 0; mate < problem->item_count && items[i].bundle != NONE; mate++)
			table->bundled[set] |= items[mate].bundle == items[i].bundle ? BIT(mate) : 0;
	}
	for (int32_t i = 0; i < problem->item_count; i++)
		if (items[i].lock != NONE || lock_is_closed(problem, lock))
			valid &= (items[i].lock == lock) == ((set & BIT(i)) != 0);
	cargo.arc = arc_narrowest(problem->run, azimuths, count);
	table->cargo[set] = cargo;
	table->valid[set] = valid && cargo_is_valid(problem, &cargo);
	table->least[set] = INFINITY;
	spend(problem->run, 100);
}

static double
price_of(const Table *table, uint32_t set, int32_t vehicle)
{
	const Cargo *cargo = &table->cargo[set];

	if (!table->valid[set] || !cargo_fits(table->problem, cargo, vehicle))
		return INFINITY;
	return route_price(table->problem, vehicle, table->charges[set], cargo->quantity, cargo->stops);
}

static void
make_offers(Table *table, int32_t vehicle)
{
	const Problem *problem = table->problem;

	for (uint32_t set = 1; set < table->sets; set++)
		table->offers[set] = (Offer){INFINITY, 0};
	for (uint32_t set = 1; set < table->sets; set++)
	{
		Offer *offer = &table->offers[table->bundled[set]];
		double price;

		table->charges[set] =
			dearer_charge(table->charges[set & (set - 1)],
						  item_charge(problem, &problem->items[lowest_bit(set)], vehicle));
		price = price_of(table, set, vehicle) + table->spot[table->bundled[set] ^ set];
		if (price <= offer->price)
			*offer = (Offer){price, set};
		spend(problem->run, 20);
	}
}

/* Larger routes are tried first, so that of equal plans one with few routes wins. */
static void
add_stage(Table *table, int32_t vehicle, uint16_t *last_route)
{
	const Problem *problem = table->problem;
	const double *rest = vehicle_is_scarce(problem, vehicle) ? table->before : table->least;

	memcpy(table->before, table->least, sizeof(double) * table->sets);
	for (uint32_t set = 1; set < table->sets; set++)
	{
		for (uint32_t route = set; route != 0; route = (route - 1) & set)
		{
			double freight = table->offers[route].price + rest[set ^ route];

			if (freight < table->least[set])
			{
				table->least[set] = freight;
				last_route[set] = (uint16_t) route;
			}
		}
		spend(problem->run, INT64_C(2) << count_bits(set));
	}
}

/* Of the sets that the fleet can be given and that hold every lock, the best. */
static uint32_t
best_set(const Table *table)
{
	const Problem *problem = table->problem;
	Shortfall least = shortfall_create(problem);
	Shortfall shortfall = shortfall_create(problem);
	double cheapest = INFINITY;
	uint32_t best = 0;

	for (uint32_t set = table->sets; set-- > 0;)
	{
		double freight = table->least[set];
		int order;

		shortfall_clear(&shortfall);
		FOR_EACH_BIT (i, (table->sets - 1) ^ set)
		{
			const Item *item = &problem->items[i];

			if (item->lock != NONE || !item_must_ride(item))
				freight += item->spot_freight;
			else
				shortfall_add(&shortfall, item, 1);
		}
		order = isinf(cheapest) ? -1 : shortfall_compare(&shortfall, &least);
		if (freight < INFINITY && (order < 0 || (order == 0 && freight < cheapest)))
		{
			shortfall_copy(&least, &shortfall);
			cheapest = freight;
			best = set;
		}
		spend(problem->run, 30 + problem->priority_count);
	}
	RELEASE(problem->run, least.by_priority, shortfall.by_priority);
	return best;
}

static void
write_route(const Table *table, uint32_t set, int32_t vehicle, Plan *plan)
{
	int32_t items[MOST_ITEMS];
	int32_t count = 0;

	FOR_EACH_BIT (i, set)
		items[count++] = (int32_t) i;
	plan_write_route(plan, items, count, (Quote){price_of(table, set, vehicle), vehicle});
}

/* Goes back through the stages, which end at `last_route`. */
static void
write_plan(Table *table, const uint16_t *last_route, Plan *plan)
{
	const Problem *problem = table->problem;
	uint32_t set = best_set(table);

	plan_reset(plan);
	for (int32_t v = problem->vehicle_count - 1; v >= 0; v--)
	{
		make_offers(table, v);
		for (int32_t copy = 0; copy < stages_of(problem, v); copy++)
		{
			last_route -= table->sets;
			for (bool more = true; more && last_route[set] != 0;
				 more = !vehicle_is_scarce(problem, v))
			{
				write_route(table, table->offers[last_route[set]].carried, v, plan);
				set ^= last_route[set];
			}
		}
	}
}

bool
enumerate(Plan *plan)
{
	const Problem *problem = plan->problem;
	Run *run = problem->run;
	size_t sets = (size_t) 1 << MIN(problem->item_count, MOST_ITEMS);
	size_t stages = 0;
	uint16_t *last_route;
	Table table;

	for (int32_t v = 0; v < problem->vehicle_count; v++)
		stages += stages_of(problem, v);
	if (problem->item_count > MOST_ITEMS ||
		(double) stages * pow(3, problem->item_count) > MOST_STEPS)
		return false;
	table = (Table){problem,
					(uint32_t) sets,
					ALLOCATE(run, Cargo, sets),
					ALLOCATE(run, bool, sets),
					ALLOCATE(run, uint16_t, sets),
					ALLOCATE(run, double, sets),
					ALLOCATE(run, double, sets),
					ALLOCATE(run, double, sets),
					ALLOCATE(run, Charge, sets),
					ALLOCATE(run, Offer, sets),
					ALLOCATE(run, uint16_t, stages * sets)};
	for (uint32_t set = 1; set < sets; set++)
		measure_set(&table, set);
	last_route = table.last_route;
	for (int32_t v = 0; v < problem->vehicle_count; v++)
	{
		make_offers(&table, v);
		for (int32_t copy = 0; copy < stages_of(problem, v); copy++, last_route += sets)
			add_stage(&table, v, last_route);
	}
	write_plan(&table, last_route, plan);
	RELEASE(run, table.cargo, table.valid, table.bundled, table.spot, table.least, table.before,
			table.charges, table.offers, table.last_route);
	return true;
}
