/*
 * enumerate.c
 *	  The optimum of a tiny problem, under every rule, by dynamic programming over subsets.
 *
 * Vehicles join one stage at a time: one vehicle of a scarce type, or any number of a plentiful
 * one.  After each stage, every set of items has its least freight on the vehicles so far.
 */
#include "solver/search/enumerate.h"

#include <string.h>

#define MOST_ITEMS 12
#define MOST_STEPS 3e7

typedef struct Table
{
	const Problem *problem;
	uint32_t sets;
	Cargo *cargo;
	bool *valid;          /* as a route, on a large enough vehicle */
	double *least;        /* freight of each set */
	double *before;       /* the same at the last stage */
	double *price;        /* of each set as one route, on this stage's vehicle */
	uint16_t *last_route; /* for each stage and set: what that stage's vehicle takes, or 0 */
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
	}
	for (int32_t i = 0; i < problem->item_count; i++)
		if (items[i].lock != NONE)
			valid &= (items[i].lock == lock) == ((set & BIT(i)) != 0);
	cargo.arc = arc_narrowest(problem->run, azimuths, count);
	table->cargo[set] = cargo;
	table->valid[set] = valid && cargo_is_valid(problem, &cargo);
	spend(problem->run, 100);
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
		table->price[set] = table->valid[set]
								? vehicle_freight(&problem->vehicles[vehicle], &table->cargo[set])
								: INFINITY;
		for (uint32_t route = set; route != 0; route = (route - 1) & set)
		{
			double freight = table->price[route] + rest[set ^ route];

			if (freight < table->least[set])
			{
				table->least[set] = freight;
				last_route[set] = (uint16_t) route;
			}
		}
		spend(problem->run, INT64_C(2) << count_bits(set));
	}
}

/* Of the sets that the fleet can serve and that hold every lock, the one that leaves least. */
static uint32_t
best_set(const Table *table)
{
	const Problem *problem = table->problem;
	Shortfall least = {INT64_MAX, 0};
	uint32_t best = 0;

	for (uint32_t set = 0; set < table->sets; set++)
	{
		Shortfall shortfall = {0, 0};
		bool possible = table->least[set] < INFINITY;
		int order;

		FOR_EACH_BIT (i, (table->sets - 1) ^ set)
		{
			shortfall_add(&shortfall, &problem->items[i], 1);
			possible &= problem->items[i].lock == NONE;
		}
		order = shortfall_compare(shortfall, least);
		if (possible && (order < 0 || (order == 0 && table->least[set] < table->least[best])))
		{
			least = shortfall;
			best = set;
		}
	}
	return best;
}

static void
write_route(const Table *table, uint32_t set, int32_t vehicle, Plan *plan)
{
	const Problem *problem = table->problem;
	int32_t route = NONE;

	FOR_EACH_BIT (i, set)
		route = MAX(route, problem->items[i].lock);
	if (route == NONE)
		route = plan_open_route(plan);
	FOR_EACH_BIT (i, set)
		plan_move(plan, (int32_t) i, route);
	plan_settle(plan, route, &table->cargo[set], quote_on(problem, vehicle, &table->cargo[set]));
}

bool
enumerate(Plan *plan)
{
	const Problem *problem = plan->problem;
	Run *run = problem->run;
	size_t sets = (size_t) 1 << MIN(problem->item_count, MOST_ITEMS);
	size_t stage = 0;
	uint32_t set;
	Table table;

	for (int32_t v = 0; v < problem->vehicle_count; v++)
		stage += stages_of(problem, v);
	if (problem->item_count > MOST_ITEMS ||
		(double) stage * pow(3, problem->item_count) > MOST_STEPS)
		return false;
	table = (Table){problem,
					(uint32_t) sets,
					ALLOCATE(run, Cargo, sets),
					ALLOCATE(run, bool, sets),
					ALLOCATE(run, double, sets),
					ALLOCATE(run, double, sets),
					ALLOCATE(run, double, sets),
					ALLOCATE(run, uint16_t, stage * sets)};
	for (set = 1; set < sets; set++)
	{
		measure_set(&table, set);
		table.least[set] = INFINITY;
	}
	stage = 0;
	for (int32_t v = 0; v < problem->vehicle_count; v++)
		for (int32_t copy = 0; copy < stages_of(problem, v); copy++)
			add_stage(&table, v, table.last_route + stage++ * sets);

	plan_reset(plan);
	set = best_set(&table);
	for (int32_t v = problem->vehicle_count - 1; v >= 0; v--)
		for (int32_t copy = 0; copy < stages_of(problem, v); copy++)
		{
			const uint16_t *last_route = table.last_route + --stage * sets;

			for (bool more = true; more && last_route[set] != 0;
				 more = !vehicle_is_scarce(problem, v))
			{
				write_route(&table, last_route[set], v, plan);
				set ^= last_route[set];
			}
		}
	RELEASE(run, table.cargo, table.valid, table.least, table.before, table.price,
			table.last_route);
	return true;
}
