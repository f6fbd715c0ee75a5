/*
 * enumerate.c
 *	  The optimum of a tiny problem, under every rule, by dynamic programming over subsets.
 *
 * Drivers join one stage at a time: one of a scarce shift, or any number of a plentiful one.  A
 * type without shifts counts as a shift.  After each stage, every set of items has its least
 * freight so far.
 *
 * Whether a divisible bundle is best kept together depends on which of its items ride, so the most
 * hopeful sets of riders are partitioned again, each with its own ties.
 */
#include "solver/exact/enumerate.h"

#include <string.h>

#include "solver/exact/duties.h"
#include "solver/model/duty.h"

#define MOST_ENUMERATED 12
#define MOST_STEPS 3e7
#define MOST_VISITS 3e6

typedef uint16_t Set;

typedef struct Table
{
	const Problem *problem;
	uint32_t sets;
	int32_t stages;
	int32_t shift_count;
	double *prices;       /* [shift * sets + set]: as one duty; infinite where that breaks a rule */
	uint64_t *fits;       /* the types in service that hold each set, whatever the locks say */
	Set *tied;            /* each set, with all that must ride with it or not at all */
	double *least;        /* freight of each set */
	double *before;       /* the same at the last stage */
	Set *routes;          /* [stage * sets + set]: what that stage's vehicle takes, or 0 */
	CheapestDuty *duties; /* as the prices; NULL without `driving` */
} Table;

/* The types come first. */
static Shift
shift_at(const Problem *problem, int32_t row)
{
	Shift shift = row < problem->vehicle_count
					  ? single_trip_shift(row)
					  : problem->driving->shifts[row - problem->vehicle_count];

	if (row < problem->vehicle_count &&
		(problem->on_shifts == 0 || !problem->driving->drivers[row].has_shifts))
		shift.available = problem->vehicles[row].available;
	return shift;
}

static bool
is_scarce(const Problem *problem, int32_t row)
{
	return shift_at(problem, row).available < problem->item_count;
}

static int32_t
stages_of(const Problem *problem, int32_t row)
{
	return is_scarce(problem, row) ? shift_at(problem, row).available : 1;
}

static bool
locks_allow(const Problem *problem, uint32_t set)
{
	int32_t lock = NONE;

	FOR_EACH_BIT (i, set)
		lock = MAX(lock, problem->items[i].lock);
	for (int32_t i = 0; i < problem->item_count; i++)
		if ((problem->items[i].lock != NONE || lock_is_closed(problem, lock)) &&
			(problem->items[i].lock == lock) != ((set & BIT(i)) != 0))
			return false;
	return true;
}

static void
price_set(const Table *table, uint32_t set)
{
	const Problem *problem = table->problem;
	const Item *items = problem->items;
	Cargo cargo = EMPTY_CARGO;
	Charge zones[MAX_VEHICLES];
	SortEntry azimuths[MOST_ENUMERATED];
	int32_t count = 0;
	bool valid;

	zones_clear(problem, zones);
	FOR_EACH_BIT (i, set)
	{
		bool new_stop = problem->stops_matter;

		FOR_EACH_BIT (earlier, set & (BIT(i) - 1))
			new_stop &= items[earlier].stop != items[i].stop;
		cargo_load(problem, &cargo, &items[i], new_stop);
		zones_add(problem, zones, &items[i]);
		if (items[i].azimuth != NO_AZIMUTH)
			azimuths[count++].key = items[i].azimuth;
	}
	cargo.arc = arc_narrowest(problem->run, azimuths, count);
	valid = cargo_is_valid(problem, &cargo) && locks_allow(problem, set);
	for (int32_t v = 0; v < problem->vehicle_count; v++)
	{
		table->prices[(size_t) v * table->sets + set] =
			valid ? cargo_freight(problem, &cargo, zones, v) : INFINITY;
		if (problem->vehicles[v].available > 0 && cargo_fits(problem, &cargo, v) &&
			cargo_is_valid(problem, &cargo))
			table->fits[set] |= BIT(v);
	}
	spend(problem->run, 100 + INT64_C(10) * problem->vehicle_count);
}

/* Whether any vehicle or driver could run these items, of one bundle, as one route. */
static bool
runs_whole(Plan *plan, uint32_t set)
{
	const Problem *problem = plan->problem;
	int32_t items[MOST_ENUMERATED];
	int32_t count = 0;
	bool runs = false;

	FOR_EACH_BIT (i, set)
		items[count++] = (int32_t) i;
	for (int32_t row = 0; row < problem->vehicle_count + count_shifts(problem) && !runs; row++)
	{
		Shift shift = shift_at(problem, row);

		runs = shift.available > 0 &&
			   price_duty(plan, &shift, &(ListedRoute){.count = count}, 1, items) < INFINITY;
	}
	return runs;
}

/*
 * Turns the prices of routes into those of duties, and rules out the bundles that none can drive.
 */
static void
price_duties(const Table *table, Plan *plan)
{
	const Problem *problem = table->problem;

	for (int32_t row = 0; row < table->shift_count; row++)
	{
		Shift shift = shift_at(problem, row);

		if (shift.available > 0)
			find_cheapest_duties(plan, &shift, table->prices + (size_t) shift.vehicle * table->sets,
								 table->fits, table->duties + (size_t) row * table->sets);
	}
	for (uint32_t set = 1; set < table->sets; set++)
	{
		int32_t bundle = problem->items[lowest_bit(set)].bundle;

		for (int32_t row = 0; row < table->shift_count; row++)
		{
			size_t cell = (size_t) row * table->sets + set;

			table->prices[cell] =
				shift_at(problem, row).available > 0 ? table->duties[cell].freight : INFINITY;
		}
		FOR_EACH_BIT (i, set)
			bundle = problem->items[i].bundle == bundle ? bundle : NONE;
		if (bundle != NONE && !runs_whole(plan, set))
			table->fits[set] = 0;
		spend(problem->run, INT64_C(10) * table->shift_count);
	}
}

/*
 * Ties each bundle's part of `riders`.  A divisible one is tied only if `neatly`, and if it fits.
 */
static void
tie_bundles(const Table *table, uint32_t riders, bool neatly)
{
	const Item *items = table->problem->items;

	FOR_EACH_BIT (i, riders)
	{
		uint32_t bundle = BIT(i);

		FOR_EACH_BIT (other, riders)
			if (items[i].bundle != NONE && items[other].bundle == items[i].bundle)
				bundle |= BIT(other);
		table->tied[BIT(i)] =
			(Set) (!items[i].divisible || (neatly && table->fits[bundle] != 0) ? bundle : BIT(i));
	}
	for (uint32_t set = -riders & riders; set != 0; set = (set - riders) & riders)
		table->tied[set] = table->tied[set & (set - 1)] | table->tied[-set & set];
}

/* Larger routes are tried first, so that of equal plans one with few routes wins. */
static void
add_stage(const Table *table, uint32_t riders, int32_t row, Set *routes)
{
	const Problem *problem = table->problem;
	const double *rest = is_scarce(problem, row) ? table->before : table->least;
	const double *prices = table->prices + (size_t) row * table->sets;

	memcpy(table->before, table->least, sizeof(double) * table->sets);
	for (uint32_t set = -riders & riders; set != 0; set = (set - riders) & riders)
	{
		routes[set] = 0;
		for (uint32_t route = set; route != 0; route = (route - 1) & set)
		{
			double freight = prices[route] + rest[set ^ route];

			if (freight < table->least[set] && (table->tied[route] & set) == route)
			{
				table->least[set] = freight;
				routes[set] = (Set) route;
			}
		}
		spend(problem->run, INT64_C(2) << count_bits(set));
	}
}

/* Finds the least freight of every subset of `riders`. */
static void
partition(const Table *table, uint32_t riders, bool neatly)
{
	const Problem *problem = table->problem;
	Set *routes = table->routes;

	tie_bundles(table, riders, neatly);
	for (uint32_t set = 1; set < table->sets; set++)
		table->least[set] = INFINITY;
	spend(problem->run, (int64_t) table->sets * (1 + table->stages));
	for (int32_t row = 0; row < table->shift_count; row++)
		for (int32_t copy = 0; copy < stages_of(problem, row); copy++, routes += table->sets)
			add_stage(table, riders, row, routes);
}

/* Adds up the items that do not ride, and returns their spot prices: infinite if one is locked. */
static double
leave_others(const Table *table, uint32_t riders, Shortfall *shortfall)
{
	const Problem *problem = table->problem;
	double freight = 0;

	shortfall_clear(shortfall);
	FOR_EACH_BIT (i, (table->sets - 1) ^ riders)
	{
		const Item *item = &problem->items[i];

		if (item->lock != NONE || !item_must_ride(item))
			freight += item->spot_freight;
		else
			shortfall_add(shortfall, item, 1);
	}
	spend(problem->run, 30 + problem->priority_count);
	return freight;
}

/* The sets of riders that serve the most, by rising freight.  Returns how many there are. */
static int32_t
list_best_sets(const Table *table, SortEntry *sets)
{
	const Problem *problem = table->problem;
	Shortfall least = shortfall_create(problem->run, problem->priority_count);
	Shortfall shortfall = shortfall_create(problem->run, problem->priority_count);
	int32_t count = 0;

	for (uint32_t set = table->sets; set-- > 0;)
	{
		double freight = table->least[set] + leave_others(table, set, &shortfall);
		int order = count == 0 ? -1 : shortfall_compare(&shortfall, &least);

		if (isinf(freight) || order > 0)
			continue;
		if (order < 0)
		{
			shortfall_copy(&least, &shortfall);
			count = 0;
		}
		sets[count++] = (SortEntry){freight, (int32_t) set};
	}
	RELEASE(problem->run, least.by_priority, shortfall.by_priority);
	sort_entries(problem->run, sets, count);
	return count;
}

static void
list_set(const Table *table, Plan *plan, int32_t row, uint32_t set, Listing *listing)
{
	const Problem *problem = table->problem;
	Shift shift = shift_at(problem, row);
	size_t cell = (size_t) row * table->sets + set;

	if (table->duties != NULL)
	{
		list_duty(plan, &shift, row < problem->vehicle_count ? NONE : row - problem->vehicle_count,
				  table->duties[cell], count_bits(set), listing);
		return;
	}
	listing->routes[listing->route_count++] =
		(ListedRoute){listing->item_count, count_bits(set), (Quote){table->prices[cell], row},
					  .origin = NO_ORIGIN};
	FOR_EACH_BIT (i, set)
		listing->items[listing->item_count++] = (int32_t) i;
}

/* Goes back through the stages of the last partition. */
static void
write_routes(const Table *table, uint32_t set, Plan *plan)
{
	const Problem *problem = table->problem;
	const Set *routes = table->routes + (size_t) table->stages * table->sets;
	Listing listing = listing_create(problem->run, problem->item_count, problem->item_count);

	for (int32_t row = table->shift_count - 1; row >= 0; row--)
		for (int32_t copy = 0; copy < stages_of(problem, row); copy++)
		{
			routes -= table->sets;
			for (bool more = true; more && routes[set] != 0; more = !is_scarce(problem, row))
			{
				list_set(table, plan, row, routes[set], &listing);
				set ^= routes[set];
			}
		}
	plan_reset(plan);
	write_listing(plan, &listing);
	listing_free(problem->run, &listing);
}

/* Replaces the plan if one of these sets can ride with no bundle divided that a vehicle takes. */
static void
seek_neat_plan(const Table *table, const SortEntry *sets, int32_t count, Plan *plan)
{
	Run *run = table->problem->run;
	Shortfall shortfall = shortfall_create(run, table->problem->priority_count);
	int64_t last_work = run->work + (int64_t) (2 * MOST_STEPS);
	double least = INFINITY;

	for (int32_t s = 0; s < count && sets[s].key < least && run->work < last_work; s++)
	{
		uint32_t riders = (uint32_t) sets[s].index;
		double freight;

		partition(table, riders, true);
		freight = table->least[riders] + leave_others(table, riders, &shortfall);
		if (freight < least)
		{
			least = freight;
			write_routes(table, riders, plan);
		}
	}
	run_release(run, shortfall.by_priority);
}

bool
enumerate(Plan *plan, double *bound)
{
	const Problem *problem = plan->problem;
	Run *run = problem->run;
	size_t sets = (size_t) 1 << MIN(problem->item_count, MOST_ENUMERATED);
	int32_t shifts = problem->vehicle_count + count_shifts(problem);
	int32_t stages = 0;
	double visits = 0;
	SortEntry *best;
	int32_t count;
	Table table;

	if (problem->item_count > MOST_ENUMERATED)
		return false;
	for (int32_t row = 0; row < shifts; row++)
	{
		Shift shift = shift_at(problem, row);

		stages += stages_of(problem, row);
		visits += problem->driving != NULL && shift.available > 0
					  ? count_orders_of_visits(problem, &shift)
					  : 0;
	}
	if (stages * pow(3, problem->item_count) > MOST_STEPS || visits > MOST_VISITS)
		return false;
	best = ALLOCATE(run, SortEntry, sets);
	table = (Table){problem,
					(uint32_t) sets,
					stages,
					shifts,
					ALLOCATE(run, double, sets *shifts),
					ALLOCATE(run, uint64_t, sets),
					ALLOCATE(run, Set, sets),
					ALLOCATE(run, double, sets),
					ALLOCATE(run, double, sets),
					ALLOCATE(run, Set, sets * stages),
					problem->driving != NULL ? ALLOCATE(run, CheapestDuty, sets * shifts) : NULL};
	for (uint32_t set = 1; set < sets; set++)
		price_set(&table, set);
	if (table.duties != NULL)
		price_duties(&table, plan);
	partition(&table, table.sets - 1, false);
	count = list_best_sets(&table, best);
	if (count > 0)
	{
		*bound = best[0].key;
		write_routes(&table, (uint32_t) best[0].index, plan);
	}
	if (problem->has_divisible)
		seek_neat_plan(&table, best, count, plan);
	RELEASE(run, best, table.prices, table.fits, table.tied, table.least, table.before,
			table.routes, table.duties);
	return count > 0;
}
