/*
 * loads.c
 *	  Pricing that knows what a route carries, but not in what order: a knapsack for each type.
 *
 * One sweep outwards along a lane finds the best load at all its levels.  The best routes that a
 * family's sweeps meet are then loaded again, and offered to the master.
 */
#include "solver/prices/loads.h"

#include "solver/prices/family.h"

/* A family spans this part of the angle limit, and of the levels. */
#define FAMILIES_PER_ANGLE 2
#define FAMILIES_OUTWARDS 3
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
#define MOST_CELLS 768
#define MOST_TABLE 2e6

/* A round tries to offer routes that cover each item this often. */
#define WANTED_COVER 4
#define MOST_EAGERNESS 8

#define GROUP_START (-1)
#define GROUP_END (-2)

/* The grid on which a vehicle's loads are priced whole. */
typedef struct Grid
{
	int32_t cells; /* 0 to divide items */
	double cell;   /* as a size */
} Grid;

/* The best route that the sweeps have met at one level. */
typedef struct Find
{
	double gain;
	double empty_gain;
	int32_t sector;
	int32_t level;
	int32_t loads;  /* how many routes of its type to offer */
	int32_t mark;   /* its best piece, or how many items were in the table */
	int32_t filled; /* cells */
} Find;

typedef struct LoadPricing
{
	Pricing pricing;
	Tolls *tolls; /* for each vehicle */
	Grid grids[MAX_VEHICLES];
	int32_t family_count;
	Family *families;
	double *shortfalls; /* by what part of its bill each one's best route last failed to gain */
	double shortfall;   /* the same, for the one being swept */
	double eagerness;   /* routes offered, for each vehicle that a family's items would fill */
	int64_t offered;    /* items on those, this round */

	Market market;
	Filling filling;
	Table table;
	int32_t *tabled; /* for each step of the table: a place, or GROUP_START or GROUP_END */
	int32_t tabled_sector;
	Find *finds; /* for each level */
	Find *chosen;
} LoadPricing;

static inline const Grid *
grid_of(const LoadPricing *loads)
{
	return &loads->grids[loads->market.family->vehicle];
}

/* Rounded down, which loses no load that fits. */
static inline int32_t
cells_at(const LoadPricing *loads, int32_t place)
{
	const Grid *grid = grid_of(loads);

	return (int32_t) MIN(size_at(&loads->market, place) / grid->cell + 1e-10, grid->cells);
}

static inline void
table_item(LoadPricing *loads, int32_t place, double value)
{
	loads->tabled[loads->table.count] = place;
	table_add(&loads->table, cells_at(loads, place), value);
	spend(loads->pricing.relaxation->run, 20 + loads->table.cells / 3);
}

/* If a visit starts at this place. */
static inline void
table_visit(LoadPricing *loads, int32_t place)
{
	const Market *market = &loads->market;

	if (market->piece_at[place] == NONE || !(market->pieces[market->piece_at[place]].value > 0))
		return;
	if (market->next_place[place] == NONE)
	{
		table_item(loads, place, market->values[place] - market->fees[place]);
		return;
	}
	loads->tabled[loads->table.count] = GROUP_START;
	table_open_group(&loads->table, market->fees[place]);
	for (; place != NONE; place = market->next_place[place])
		table_item(loads, place, market->values[place]);
	loads->tabled[loads->table.count] = GROUP_END;
	table_close_group(&loads->table);
	spend(market->relaxation->run, 30 + loads->table.cells);
}

static void
start_table(LoadPricing *loads, int32_t remembered_sector)
{
	loads->table.cells = grid_of(loads)->cells;
	loads->table.remembers = remembered_sector != NONE;
	loads->tabled_sector = remembered_sector;
	table_clear(&loads->table);
}

/* The level's members in this lane are `leaders`. */
static void
close_level(LoadPricing *loads, Find find, const int32_t *leaders, int32_t count)
{
	Relaxation *relaxation = loads->pricing.relaxation;
	const Terms *terms = &loads->market.terms[find.level];
	const Grid *grid = grid_of(loads);

	find.empty_gain = terms->credit + tally_bonus(relaxation->tally);
	find.gain = find.empty_gain +
				(grid->cells > 0 ? table_best(&loads->table, &terms->ramp, grid->cell, &find.filled)
								 : filling_best(&loads->filling, &terms->ramp));
	spend(relaxation->run, 35 + (terms->ramp.slopes[1] > 0 ? grid->cells : 0));
	loads->shortfall =
		MIN(loads->shortfall, -find.gain / (terms->base + 1e-3 * relaxation->route_cost));
	if (!(find.gain > 0))
		return;
	for (int32_t l = 0; l < count; l++)
		note_gain(relaxation, leaders[l], loads->market.family->vehicle, find.gain, terms->base);
	if (grid->cells > 0)
		find.mark = loads->table.count;
	if (find.gain > loads->finds[find.level].gain)
		loads->finds[find.level] = find;
}

static void
sweep_lane(LoadPricing *loads, int32_t sector)
{
	Market *market = &loads->market;
	const Family *family = market->family;
	const Ranking *ranking = market->ranking;
	Tally *tally = market->relaxation->tally;
	Members members = ranked_members(ranking, sector, family->clique);
	bool whole = grid_of(loads)->cells > 0;
	bool counted = !set_is_empty(&tally->wanted);
	Find find = {.sector = sector, .level = family->first_level, .mark = market->piece_count};
	int32_t *leaders = market->visit;
	int32_t count = 0;

	if (whole)
		start_table(loads, family->end_sector - family->first_sector == 1 ? sector : NONE);
	else
		filling_clear(&loads->filling);
	tally_restart(tally);
	FOR_EACH_MEMBER (place, members, market->end)
	{
		if (ranking->level_at[place] > find.level)
		{
			if (count > 0)
				close_level(loads, find, leaders, count);
			find.level = ranking->level_at[place];
			count = 0;
		}
		leaders[count] = ranking->items[place];
		count += ranking->level_at[place] == find.level;
		if (counted)
			tally_add(tally, ranking->items[place]);
		if (whole)
			table_visit(loads, place);
		else if (market->piece_at[place] != NONE)
		{
			filling_add(&loads->filling, market->piece_at[place]);
			find.mark = MIN(find.mark, market->piece_at[place]);
		}
		spend(market->relaxation->run, 12);
	}
	if (count > 0)
		close_level(loads, find, leaders, count);
}

static void
offer_load(LoadPricing *loads, const Find *find, double size, int32_t length)
{
	loads->offered += length;
	market_offer(&loads->market, find->sector, find->level, size, length);
}

/* The best load, and then the best of what that leaves, while they gain. */
static void
offer_divided(LoadPricing *loads, const Find *find)
{
	const Market *market = &loads->market;
	const Ramp *ramp = &market->terms[find->level].ramp;
	const uint64_t *sector = ranked_members(market->ranking, find->sector, 0).sector;
	int32_t end = market->ranking->levels[find->level].end;
	int32_t p = find->mark;

	for (int32_t load = 0; load < find->loads; load++)
	{
		double gain = find->empty_gain;
		double size = 0;
		double share = 1;
		int32_t length = 0;

		for (; p < market->piece_count && share == 1; p++)
		{
			const Piece *piece = &market->pieces[p];
			int32_t place = market->first_place[p];
			double room;

			spend(market->relaxation->run, 4);
			if (place >= end || !has_bit(sector, place))
				continue;
			room = MAX(ramp_limit(ramp, piece->ratio) - size, 0);
			share = room < piece->size ? room / piece->size : 1;
			size += share * piece->size;
			gain += share * piece->value;
			for (; place != NONE && share > 0; place = market->next_place[place])
				market->relaxation->draft[length++] = (Entry){place, (float) share};
		}
		if (load > 0 && (length == 0 || gain <= ramp_cost(ramp, size)))
			return;
		offer_load(loads, find, size, length);
	}
}

static void
offer_tabled(LoadPricing *loads, const Find *find, int32_t count, int32_t filled)
{
	int32_t left = filled;
	bool grouped = false;
	bool unpaid = false; /* the group's visit */
	int32_t length = 0;

	spend(loads->pricing.relaxation->run, INT64_C(4) * count);
	while (--count >= 0)
	{
		int32_t place = loads->tabled[count];
		bool improves = table_improves(&loads->table, count, left);

		while (place == GROUP_END && improves && loads->tabled[count] != GROUP_START)
			count--;
		if (place < 0)
			unpaid = grouped = place == GROUP_END && !improves;
		else if (improves)
		{
			loads->pricing.relaxation->draft[length++] = (Entry){place, 1};
			loads->market.pays[place] = unpaid || !grouped;
			unpaid = false;
			left -= cells_at(loads, place);
		}
	}
	offer_load(loads, find, (filled - left) * grid_of(loads)->cell, length);
}

/* Where one level fills many vehicles, its members are dealt into piles that each give a load. */
static void
offer_piles(LoadPricing *loads, const Find *find)
{
	const Market *market = &loads->market;
	Run *run = market->relaxation->run;
	Members members = ranked_members(market->ranking, find->sector, market->family->clique);
	int32_t piles = find->loads / 2;
	int32_t count = 0;

	FOR_EACH_MEMBER (place, members, market->ranking->levels[find->level].end)
	{
		int32_t other = random_below(run, count + 1);

		market->visit[count++] = market->visit[other];
		market->visit[other] = place;
	}
	for (int32_t pile = 0; pile < piles; pile++)
	{
		int32_t filled;

		start_table(loads, find->sector);
		for (int32_t at = pile; at < count; at += piles)
			table_visit(loads, market->visit[at]);
		if (find->empty_gain + table_best(&loads->table, &market->terms[find->level].ramp,
										  grid_of(loads)->cell, &filled) >
			0)
			offer_tabled(loads, find, loads->table.count, filled);
	}
	loads->tabled_sector = NONE;
}

/* The finds are in order of level, so the last of a lane says how far to fill its table. */
static void
offer_whole(LoadPricing *loads, int32_t count)
{
	const Market *market = &loads->market;
	Find *chosen = loads->chosen;

	for (int32_t last = count - 1; last >= 0; last--)
	{
		Members members =
			ranked_members(market->ranking, chosen[last].sector, market->family->clique);

		if (chosen[last].gain == 0)
			continue;
		if (loads->tabled_sector != chosen[last].sector)
		{
			start_table(loads, chosen[last].sector);
			FOR_EACH_MEMBER (place, members, market->ranking->levels[chosen[last].level].end)
				table_visit(loads, place);
		}
		for (int32_t c = 0; c <= last; c++)
			if (chosen[c].sector == loads->tabled_sector)
			{
				offer_tabled(loads, &chosen[c], chosen[c].mark, chosen[c].filled);
				chosen[c].gain = 0;
			}
	}
	for (int32_t c = 0; c < count; c++)
		if (chosen[c].loads >= 4)
			offer_piles(loads, &chosen[c]);
}

/* Neighbouring levels have much the same best load, so each stretch of them gives one find. */
static int32_t
choose_finds(LoadPricing *loads)
{
	const Market *market = &loads->market;
	const Ranking *ranking = market->ranking;
	Find best = {.gain = 0};
	double stretch = 0;
	int32_t level = market->family->first_level;
	int32_t count = 0;

	FOR_EACH_MEMBER (place, market->members, market->end)
	{
		if (ranking->level_at[place] < level)
			continue;
		if (ranking->level_at[place] > level && stretch >= 1)
		{
			best.loads = (int32_t) stretch;
			loads->chosen[count] = best;
			count += best.gain > 0;
			best.gain = stretch = 0;
		}
		level = ranking->level_at[place];
		stretch += size_at(market, place) * loads->eagerness;
		if (loads->finds[level].gain > best.gain)
			best = loads->finds[level];
		loads->finds[level].gain = 0;
		spend(market->relaxation->run, 4);
	}
	best.loads = MAX((int32_t) stretch, 1);
	loads->chosen[count] = best;
	return count + (best.gain > 0);
}

static void
price_family(LoadPricing *loads, const Family *family, double *shortfall, bool thorough)
{
	Run *run = loads->pricing.relaxation->run;
	bool whole = loads->grids[family->vehicle].cells > 0;
	int32_t stride =
		thorough
			? 1
			: (int32_t) ceil((family->end_sector - family->first_sector) / (double) QUICK_LANES);
	int32_t count;

	if (!thorough && *shortfall > SLEEP_GAP && !random_chance(run, WAKING))
		return;
	loads->shortfall = INFINITY;
	*shortfall = INFINITY;
	if (!market_open(&loads->market, family, &loads->tolls[family->vehicle], !whole))
		return;
	loads->filling.count = loads->market.piece_count;
	for (int32_t sector = family->first_sector + random_below(run, stride);
		 sector < family->end_sector && !run->expired; sector += stride)
		sweep_lane(loads, sector);
	*shortfall = loads->shortfall;
	count = choose_finds(loads);
	if (whole)
		offer_whole(loads, count);
	for (int32_t c = 0; c < count && !whole; c++)
		offer_divided(loads, &loads->chosen[c]);
}

static void
price_loads(Pricing *pricing, bool thorough)
{
	LoadPricing *loads = (LoadPricing *) pricing;
	Relaxation *relaxation = pricing->relaxation;
	int32_t first = random_below(relaxation->run, loads->family_count);
	double wanted =
		MIN(WANTED_COVER * relaxation->lanes->item_count, relaxation->master->entry_room / 4.0);

	loads->offered = 0;
	for (int32_t f = 0; f < loads->family_count && !relaxation->run->expired; f++)
	{
		const Family *family = &loads->families[(first + f) % loads->family_count];

		if (f == 0 || family->vehicle != relaxation->tally->vehicle)
			tally_open(relaxation->tally, relaxation->counts, family->vehicle);
		price_family(loads, family, &loads->shortfalls[family - loads->families], thorough);
	}
	loads->eagerness *= (double) loads->offered > wanted ? 0.7 : 1.3;
	loads->eagerness = MIN(MAX(loads->eagerness, 0.05), MOST_EAGERNESS);
}

/*
 * Dividing gains most where an item is a good part of a vehicle, and that may be only a few of
 * them. But on a rounded grid each item loses up to a cell.
 */
static Grid
choose_grid(const Relaxation *relaxation, int32_t vehicle, const Tolls *tolls)
{
	const Ranking *ranking = &relaxation->rankings[vehicle];
	const Problem *problem = relaxation->lanes->problem;
	double most_cells = MIN(MOST_CELLS, floor(MOST_TABLE / (ranking->count + 1)));
	double cell = (double) common_size(problem, tolls->size == MEASURE_VOLUME) / tolls->capacity;
	double loads = 0;
	double squares = 0;
	bool lumpy;

	for (int32_t place = 0; place < ranking->count; place++)
	{
		double size = size_of(&relaxation->workload, tolls, ranking->items[place]);

		loads += size;
		squares += size * size;
		spend(relaxation->run, 6);
	}
	lumpy = squares >= LUMPY * loads;
	if ((lumpy || ranking->count <= SHORT_ROUTE * loads) && cell * most_cells >= 1)
		return (Grid){(int32_t) (1 / cell + 1e-6), cell};
	if (ranking->count <= (lumpy ? SHORT_ROUTE : VERY_SHORT_ROUTE) * loads &&
		most_cells >= FEWEST_CELLS)
		return (Grid){(int32_t) most_cells, 1 / most_cells};
	return (Grid){0, 0};
}

/* Without tolls, families serve only to make the sorting of their pieces worth while. */
static void
list_families(LoadPricing *loads, int32_t vehicle, int32_t most)
{
	const Relaxation *relaxation = loads->pricing.relaxation;
	const Lanes *lanes = relaxation->lanes;
	int32_t levels = relaxation->rankings[vehicle].level_count;
	int32_t outwards =
		MIN(loads->tolls[vehicle].count > 0 ? FAMILIES_OUTWARDS : 1, MIN(levels, most));
	int32_t around =
		(int32_t) MIN((double) FAMILIES_PER_ANGLE * FULL_CIRCLE / (lanes->problem->max_angle + 1.0),
					  lanes->sector_count);

	around = MAX(MIN(around, most / MAX(outwards, 1)), 1);
	for (int32_t clique = 0; clique < lanes->clique_count; clique++)
		for (int32_t a = 0; a < around; a++)
			for (int32_t o = 0; o < outwards; o++)
				loads->families[loads->family_count++] =
					(Family){vehicle,
							 clique,
							 a * lanes->sector_count / around,
							 (a + 1) * lanes->sector_count / around,
							 o * levels / outwards,
							 (o + 1) * levels / outwards,
							 NONE};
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

static void
free_loads(Pricing *pricing)
{
	LoadPricing *loads = (LoadPricing *) pricing;

	market_free(&loads->market);
	RELEASE(pricing->relaxation->run, loads->tolls, loads->families, loads->shortfalls,
			loads->filling.present, loads->table.rows, loads->table.before_group, loads->tabled,
			loads->finds, loads->chosen, loads);
}

Pricing *
load_pricing_create(Relaxation *relaxation)
{
	Run *run = relaxation->run;
	const Lanes *lanes = relaxation->lanes;
	int32_t vehicles = lanes->problem->vehicle_count;
	int32_t levels = MIN(lanes->item_count, MOST_LEVELS);
	int32_t most =
		MAX(MIN(MOST_FAMILIES, 8 * lanes->item_count) / (vehicles * lanes->clique_count), 1);
	size_t table_size = 0;
	LoadPricing *loads = ALLOCATE(run, LoadPricing, 1);

	*loads = (LoadPricing){.pricing = {price_loads, free_loads, relaxation, 0},
						   .tolls = ALLOCATE(run, Tolls, vehicles),
						   .families = ALLOCATE(run, Family, most * vehicles * lanes->clique_count),
						   .eagerness = 0.5,
						   .market = market_create(relaxation),
						   .filling.present = ALLOCATE(run, uint64_t, lanes->words + 1),
						   .table.before_group = ALLOCATE(run, double, table_width(MOST_CELLS)),
						   .tabled = ALLOCATE(run, int32_t, 2 * lanes->item_count),
						   .finds = ALLOCATE(run, Find, levels),
						   .chosen = ALLOCATE(run, Find, levels + 1)};
	loads->filling.pieces = loads->market.pieces;
	for (int32_t v = 0; v < vehicles && !run->expired; v++)
	{
		loads->tolls[v] = list_tolls(lanes, &relaxation->rankings[v], &relaxation->workload, v);
		loads->grids[v] = choose_grid(relaxation, v, &loads->tolls[v]);
		if (loads->grids[v].cells > 0)
			table_size = MAX(table_size, table_width(loads->grids[v].cells) *
											 (2 * relaxation->rankings[v].count + 2));
		list_families(loads, v, most);
	}
	loads->table.rows = ALLOCATE(run, double, table_size);
	loads->shortfalls = ALLOCATE(run, double, loads->family_count);
	add_toll_rows(loads);
	return &loads->pricing;
}
