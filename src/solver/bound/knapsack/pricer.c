/*
 * pricer.c
 *	  Pricing that knows what a route carries, but not in what order: a knapsack for each type.
 */
#include "solver/bound/knapsack/pricer.h"

#include "solver/bound/domains/cliques.h"
#include "solver/bound/knapsack/offers.h"
#include "solver/bound/knapsack/tuning.h"

typedef struct KnapsackPricer
{
	Pricer pricer;
	Limits *limits; /* for each vehicle */
	SizeGrid grids[MAX_VEHICLES];
	int32_t class_count;
	KnapsackClass *classes;
	double *shortfalls; /* by what part of its bill each one's best route last failed to gain */
	int64_t exact_work; /* that it may take in a round; 0 once it has wanted more */
	Sweep sweep;
} KnapsackPricer;

/*
 * Dividing gains most where an item is a good part of a vehicle, and that may be only a few of
 * them. But on a rounded grid each item loses up to a cell.
 */
static SizeGrid
choose_grid(const Relaxation *relaxation, int32_t vehicle, const Limits *limits, bool may_be_exact)
{
	const Ranking *ranking = &relaxation->rankings[vehicle];
	const Problem *problem = relaxation->domains->problem;
	double most_cells = MIN(MOST_CELLS, floor(MOST_TABLE / (ranking->count + 1)));
	double cell = (double) common_size(problem, limits->size == MEASURE_VOLUME) / limits->capacity;
	double loads = 0;
	double squares = 0;
	bool lumpy;
	bool exact;

	for (int32_t place = 0; place < ranking->count; place++)
	{
		double size = size_of(&relaxation->consumption, limits, ranking->items[place]);

		loads += size;
		squares += size * size;
		spend(relaxation->run, 6);
	}
	lumpy = squares >= LARGE_ITEM * loads;
	exact = may_be_exact && ranking->count <= SHORT_ROUTE * loads_for_exact(limits, ranking);
	if ((exact || lumpy || ranking->count <= SHORT_ROUTE * loads) && cell * most_cells >= 1)
		return (SizeGrid){(int32_t) (1 / cell + 1e-6), cell, exact};
	if ((exact || ranking->count <= (lumpy ? SHORT_ROUTE : VERY_SHORT_ROUTE) * loads) &&
		most_cells >= FEWEST_CELLS)
		return (SizeGrid){(int32_t) most_cells, 1 / most_cells, exact};
	return (SizeGrid){0, 0, false};
}

static void
choose_grids(KnapsackPricer *loads)
{
	const Relaxation *relaxation = loads->pricer.relaxation;

	for (int32_t v = 0;
		 v < relaxation->domains->problem->vehicle_count && !relaxation->run->expired; v++)
		loads->grids[v] = choose_grid(relaxation, v, &loads->limits[v], loads->exact_work > 0);
}

static void
price_class(KnapsackPricer *loads, int32_t number, bool thorough)
{
	Run *run = loads->pricer.relaxation->run;
	const KnapsackClass *kind = &loads->classes[number];
	Sweep *sweep = &loads->sweep;
	int32_t sectors = kind->end_sector - kind->first_sector;
	int32_t stride = thorough ? 1 : (sectors + QUICK_DOMAINS - 1) / QUICK_DOMAINS;

	if (!thorough && loads->shortfalls[number] > SKIPPED_SHORTFALL &&
		!random_chance(run, RETRY_CHANCE))
		return;
	sweep->grid = loads->grids[kind->vehicle];
	sweep->shortfall = INFINITY;
	if (valuation_open(&sweep->valuation, kind, &loads->limits[kind->vehicle],
					   sweep->grid.cells == 0))
	{
		sweep->filling.count = sweep->valuation.piece_count;
		for (int32_t sector = kind->first_sector + random_below(run, stride);
			 sector < kind->end_sector && !run->expired; sector += stride)
			sweep_domain(sweep, sector);
		offer_best_loads(sweep);
	}
	loads->shortfalls[number] = sweep->shortfall;
}

static void
price_knapsacks(Pricer *pricer, bool thorough)
{
	KnapsackPricer *loads = (KnapsackPricer *) pricer;
	Relaxation *relaxation = pricer->relaxation;
	int32_t first = random_below(relaxation->run, loads->class_count);

	loads->sweep.exact.work_left = loads->exact_work;
	for (int32_t f = 0; f < loads->class_count && !relaxation->run->expired; f++)
	{
		const KnapsackClass *kind = &loads->classes[(first + f) % loads->class_count];

		if (f == 0 || kind->vehicle != relaxation->tally->vehicle)
			tally_open(relaxation->tally, relaxation->counts, kind->vehicle);
		price_class(loads, (int32_t) (kind - loads->classes), thorough);
	}
	if (loads->sweep.exact.work_left < 0)
	{
		loads->exact_work = 0;
		choose_grids(loads);
	}
}

/* Without limits, classes serve only to make the sorting of their pieces worth while. */
static void
list_classes(KnapsackPricer *loads, int32_t vehicle, int32_t most)
{
	const Relaxation *relaxation = loads->pricer.relaxation;
	const Domains *domains = relaxation->domains;
	int32_t around = (int32_t) MIN((double) CLASSES_PER_ANGLE * FULL_CIRCLE /
									   (domains->problem->max_angle + 1.0),
								   domains->sector_count);

	around = MAX(MIN(around, most), 1);
	for (int32_t clique = 0; clique < domains->clique_count; clique++)
		for (int32_t a = 0; a < around; a++)
			loads->classes[loads->class_count++] =
				(KnapsackClass){vehicle, clique, a * domains->sector_count / around,
								(a + 1) * domains->sector_count / around, NONE};
}

static void
add_limit_rows(KnapsackPricer *loads)
{
	Relaxation *relaxation = loads->pricer.relaxation;
	int32_t row = 0;

	for (int32_t f = 0; f < loads->class_count; f++)
		row += loads->limits[loads->classes[f].vehicle].count;
	row = master_add_rows(relaxation->master, row);
	for (int32_t f = 0; f < loads->class_count; f++)
	{
		const Limits *limits = &loads->limits[loads->classes[f].vehicle];

		loads->classes[f].first_row = row;
		for (int32_t t = 0; t < limits->count; t++)
			relaxation_set_limit(relaxation, row++, limits->limits[t].typical,
								 limits->limits[t].billed);
	}
}

/* Without the exact knapsack, no grid is larger. */
static void
make_room_for_grids(KnapsackPricer *loads)
{
	const Relaxation *relaxation = loads->pricer.relaxation;
	size_t table_size = 0;
	int32_t members = 0;

	for (int32_t v = 0; v < relaxation->domains->problem->vehicle_count; v++)
	{
		const SizeGrid *grid = &loads->grids[v];
		int32_t count = relaxation->rankings[v].count;

		table_size =
			MAX(table_size, grid->cells > 0 ? table_width(grid->cells) * (2 * count + 2) : 0);
		members = MAX(members, grid->exact ? count : 0);
	}
	loads->sweep.table.rows = ALLOCATE(relaxation->run, double, table_size);
	loads->sweep.exact.members = RESERVE(relaxation->run, ExactItem, members);
}

static void
free_pricer(Pricer *pricer)
{
	KnapsackPricer *loads = (KnapsackPricer *) pricer;
	Run *run = pricer->relaxation->run;

	sweep_free(&loads->sweep);
	relaxation_free(pricer->relaxation);
	RELEASE(run, loads->limits, loads->classes, loads->shortfalls, loads);
}

static Domains *
affordable_domains(const Problem *problem, double seconds)
{
	Cliques cliques = find_cliques(problem);
	int32_t holding[MAX_CATEGORIES] = {0};
	double members = 0;
	double fineness;

	for (int32_t k = 0; k < cliques.count; k++)
		FOR_EACH_BIT (category, cliques.sets[k])
			holding[category]++;
	for (int32_t i = 0; i < problem->item_count; i++)
		members += holding[problem->items[i].category];
	fineness = seconds / (SWEEPS * SECONDS_PER_MEMBER * members * problem->vehicle_count);
	fineness = MIN(MAX(fineness, LEAST_FINENESS), MOST_FINENESS);
	return domains_create(problem, (int32_t) (problem->max_angle / fineness),
						  (int32_t) MIN(MOST_DOMAINS, MOST_DOMAIN_BITS / problem->item_count));
}

Pricer *
knapsack_pricer_on(Relaxation *relaxation, uint64_t types, double seconds)
{
	Run *run = relaxation->run;
	const Domains *domains = relaxation->domains;
	int32_t vehicles = domains->problem->vehicle_count;
	int32_t most =
		MAX(MIN(MOST_CLASSES, 8 * domains->item_count) / (vehicles * domains->clique_count), 1);
	KnapsackPricer *loads = ALLOCATE(run, KnapsackPricer, 1);

	*loads = (KnapsackPricer){
		.pricer = {price_knapsacks, free_pricer, relaxation, THOROUGH_KNAPSACK_SHARE, 0, false},
		.limits = ALLOCATE(run, Limits, vehicles),
		.classes = ALLOCATE(run, KnapsackClass, most * vehicles * domains->clique_count),
		.exact_work = (int64_t) fmin(seconds / FEWEST_ROUNDS / SECONDS_PER_WORK, 1e15),
		.sweep = sweep_create(relaxation)};
	for (int32_t v = 0; v < vehicles && !run->expired; v++)
	{
		loads->limits[v] = list_limits(relaxation, v);
		if (types & BIT(v))
			list_classes(loads, v, most);
	}
	choose_grids(loads);
	make_room_for_grids(loads);
	loads->shortfalls = ALLOCATE(run, double, loads->class_count);
	add_limit_rows(loads);
	return &loads->pricer;
}

Pricer *
knapsack_pricer_create(const Proof *proof, PlanScale scale, double seconds)
{
	return knapsack_pricer_on(
		relaxation_create(affordable_domains(proof->problem, seconds), proof, scale), UINT64_MAX,
		seconds);
}
