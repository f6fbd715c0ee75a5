/*
 * loads.c
 *	  Pricing that knows what a route carries, but not in what order: a knapsack for each type.
 */
#include "solver/prices/loads.h"

#include "solver/prices/offers.h"

/* A family spans this part of the angle limit. */
#define FAMILIES_PER_ANGLE 2
#define MOST_FAMILIES 4096

/* A round that need not be thorough sweeps about this many of a family's lanes. */
#define QUICK_LANES 3

/* It mostly passes over a family whose best route last fell short by this part of its bill. */
#define SLEEP_GAP 0.015
#define WAKING 0.2

/* Routes of up to this many items are priced whole: on their own units, or on a rounded grid. */
#define SHORT_ROUTE 12
#define VERY_SHORT_ROUTE 5
#define LUMPY 0.33 /* or if the mean kilogram is in an item that fills this much of a vehicle */
#define FEWEST_CELLS 256
#define MOST_TABLE 2e6

/* Picking ends for good once it would leave time for fewer rounds than this. */
#define FEWEST_ROUNDS 8

typedef struct LoadPricing
{
	Pricing pricing;
	Tolls *tolls; /* for each vehicle */
	Grid grids[MAX_VEHICLES];
	int32_t family_count;
	Family *families;
	double *shortfalls;   /* by what part of its bill each one's best route last failed to gain */
	int64_t picking_work; /* that it may take in a round; 0 once it has wanted more */
	Sweep sweep;
} LoadPricing;

/*
 * Dividing gains most where an item is a good part of a vehicle, and that may be only a few of
 * them. But on a rounded grid each item loses up to a cell.
 */
static Grid
choose_grid(const Relaxation *relaxation, int32_t vehicle, const Tolls *tolls, bool may_pick)
{
	const Ranking *ranking = &relaxation->rankings[vehicle];
	const Problem *problem = relaxation->lanes->problem;
	double most_cells = MIN(MOST_CELLS, floor(MOST_TABLE / (ranking->count + 1)));
	double cell = (double) common_size(problem, tolls->size == MEASURE_VOLUME) / tolls->capacity;
	double loads = 0;
	double squares = 0;
	bool lumpy;
	bool picks;

	for (int32_t place = 0; place < ranking->count; place++)
	{
		double size = size_of(&relaxation->workload, tolls, ranking->items[place]);

		loads += size;
		squares += size * size;
		spend(relaxation->run, 6);
	}
	lumpy = squares >= LUMPY * loads;
	picks = may_pick && ranking->count <= SHORT_ROUTE * loads_to_pick(tolls, ranking);
	if ((picks || lumpy || ranking->count <= SHORT_ROUTE * loads) && cell * most_cells >= 1)
		return (Grid){(int32_t) (1 / cell + 1e-6), cell, picks};
	if ((picks || ranking->count <= (lumpy ? SHORT_ROUTE : VERY_SHORT_ROUTE) * loads) &&
		most_cells >= FEWEST_CELLS)
		return (Grid){(int32_t) most_cells, 1 / most_cells, picks};
	return (Grid){0, 0, false};
}

static void
choose_grids(LoadPricing *loads)
{
	const Relaxation *relaxation = loads->pricing.relaxation;

	for (int32_t v = 0; v < relaxation->lanes->problem->vehicle_count && !relaxation->run->expired;
		 v++)
		loads->grids[v] = choose_grid(relaxation, v, &loads->tolls[v], loads->picking_work > 0);
}

static void
price_family(LoadPricing *loads, int32_t number, bool thorough)
{
	Run *run = loads->pricing.relaxation->run;
	const Family *family = &loads->families[number];
	Sweep *sweep = &loads->sweep;
	int32_t sectors = family->end_sector - family->first_sector;
	int32_t stride = thorough ? 1 : (sectors + QUICK_LANES - 1) / QUICK_LANES;

	if (!thorough && loads->shortfalls[number] > SLEEP_GAP && !random_chance(run, WAKING))
		return;
	sweep->grid = loads->grids[family->vehicle];
	sweep->shortfall = INFINITY;
	if (market_open(&sweep->market, family, &loads->tolls[family->vehicle], sweep->grid.cells == 0))
	{
		sweep->filling.count = sweep->market.piece_count;
		for (int32_t sector = family->first_sector + random_below(run, stride);
			 sector < family->end_sector && !run->expired; sector += stride)
			sweep_lane(sweep, sector);
		offer_finds(sweep);
	}
	loads->shortfalls[number] = sweep->shortfall;
}

static void
price_loads(Pricing *pricing, bool thorough)
{
	LoadPricing *loads = (LoadPricing *) pricing;
	Relaxation *relaxation = pricing->relaxation;
	int32_t first = random_below(relaxation->run, loads->family_count);

	loads->sweep.picker.work_left = loads->picking_work;
	for (int32_t f = 0; f < loads->family_count && !relaxation->run->expired; f++)
	{
		const Family *family = &loads->families[(first + f) % loads->family_count];

		if (f == 0 || family->vehicle != relaxation->tally->vehicle)
			tally_open(relaxation->tally, relaxation->counts, family->vehicle);
		price_family(loads, (int32_t) (family - loads->families), thorough);
	}
	if (loads->sweep.picker.work_left < 0)
	{
		loads->picking_work = 0;
		choose_grids(loads);
	}
}

/* Without tolls, families serve only to make the sorting of their pieces worth while. */
static void
list_families(LoadPricing *loads, int32_t vehicle, int32_t most)
{
	const Relaxation *relaxation = loads->pricing.relaxation;
	const Lanes *lanes = relaxation->lanes;
	int32_t around =
		(int32_t) MIN((double) FAMILIES_PER_ANGLE * FULL_CIRCLE / (lanes->problem->max_angle + 1.0),
					  lanes->sector_count);

	around = MAX(MIN(around, most), 1);
	for (int32_t clique = 0; clique < lanes->clique_count; clique++)
		for (int32_t a = 0; a < around; a++)
			loads->families[loads->family_count++] =
				(Family){vehicle, clique, a * lanes->sector_count / around,
						 (a + 1) * lanes->sector_count / around, NONE};
}

static void
add_toll_rows(LoadPricing *loads)
{
	Relaxation *relaxation = loads->pricing.relaxation;
	int32_t row = 0;

	for (int32_t f = 0; f < loads->family_count; f++)
		row += loads->tolls[loads->families[f].vehicle].count;
	row = master_add_rows(relaxation->master, row);
	for (int32_t f = 0; f < loads->family_count; f++)
	{
		const Tolls *tolls = &loads->tolls[loads->families[f].vehicle];

		loads->families[f].first_row = row;
		for (int32_t t = 0; t < tolls->count; t++)
			relaxation_set_toll(relaxation, row++, tolls->tolls[t].typical, tolls->tolls[t].billed);
	}
}

/* Without picking, no grid is larger. */
static void
make_room_for_grids(LoadPricing *loads)
{
	const Relaxation *relaxation = loads->pricing.relaxation;
	size_t table_size = 0;
	int32_t wares = 0;

	for (int32_t v = 0; v < relaxation->lanes->problem->vehicle_count; v++)
	{
		const Grid *grid = &loads->grids[v];
		int32_t count = relaxation->rankings[v].count;

		table_size =
			MAX(table_size, grid->cells > 0 ? table_width(grid->cells) * (2 * count + 2) : 0);
		wares = MAX(wares, grid->picks ? count : 0);
	}
	loads->sweep.table.rows = ALLOCATE(relaxation->run, double, table_size);
	loads->sweep.picker.wares = RESERVE(relaxation->run, Ware, wares);
}

static void
free_loads(Pricing *pricing)
{
	LoadPricing *loads = (LoadPricing *) pricing;

	sweep_free(&loads->sweep);
	RELEASE(pricing->relaxation->run, loads->tolls, loads->families, loads->shortfalls, loads);
}

Pricing *
load_pricing_create(Relaxation *relaxation, double seconds)
{
	Run *run = relaxation->run;
	const Lanes *lanes = relaxation->lanes;
	int32_t vehicles = lanes->problem->vehicle_count;
	int32_t most =
		MAX(MIN(MOST_FAMILIES, 8 * lanes->item_count) / (vehicles * lanes->clique_count), 1);
	LoadPricing *loads = ALLOCATE(run, LoadPricing, 1);

	*loads = (LoadPricing){.pricing = {price_loads, free_loads, relaxation, 0},
						   .tolls = ALLOCATE(run, Tolls, vehicles),
						   .families = ALLOCATE(run, Family, most * vehicles * lanes->clique_count),
						   .picking_work =
							   (int64_t) fmin(seconds / FEWEST_ROUNDS / SECONDS_PER_WORK, 1e15),
						   .sweep = sweep_create(relaxation)};
	for (int32_t v = 0; v < vehicles && !run->expired; v++)
	{
		loads->tolls[v] = list_tolls(lanes, &relaxation->rankings[v], &relaxation->workload, v);
		list_families(loads, v, most);
	}
	choose_grids(loads);
	make_room_for_grids(loads);
	loads->shortfalls = ALLOCATE(run, double, loads->family_count);
	add_toll_rows(loads);
	return &loads->pricing;
}
