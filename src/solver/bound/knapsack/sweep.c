/*
 * sweep.c
 *	  The best load at every level of a domain, all found in one pass outwards.
 */
#include "solver/bound/knapsack/sweep.h"

Sweep
sweep_create(Relaxation *relaxation)
{
	Run *run = relaxation->run;
	const Domains *domains = relaxation->domains;
	int32_t levels = MIN(domains->item_count, MOST_LEVELS);
	Valuation valuation = valuation_create(relaxation);

	return (Sweep){.valuation = valuation,
				   .filling = {.pieces = valuation.pieces,
							   .present = ALLOCATE(run, uint64_t, domains->words + 1)},
				   .table.before_group = ALLOCATE(run, double, table_width(MOST_CELLS)),
				   .tabled = ALLOCATE(run, int32_t, 2 * domains->item_count),
				   .members = RESERVE(run, int32_t, domains->item_count),
				   .best_loads = ALLOCATE(run, BestLoad, levels),
				   .chosen = ALLOCATE(run, BestLoad, levels + 1)};
}

void
sweep_free(Sweep *sweep)
{
	valuation_free(&sweep->valuation);
	RELEASE(sweep->valuation.relaxation->run, sweep->filling.present, sweep->table.rows,
			sweep->table.before_group, sweep->tabled, sweep->exact.members, sweep->members,
			sweep->best_loads, sweep->chosen);
}

static inline void
table_item(Sweep *sweep, int32_t place, double value)
{
	sweep->tabled[sweep->table.count] = place;
	table_add(&sweep->table, cells_at(sweep, place), value);
	spend(sweep->valuation.relaxation->run, 20 + sweep->table.cells / 3);
}

void
table_visit(Sweep *sweep, int32_t place)
{
	const Valuation *valuation = &sweep->valuation;

	if (valuation->piece_at[place] == NONE ||
		!(valuation->pieces[valuation->piece_at[place]].value > 0))
		return;
	if (valuation->next_place[place] == NONE)
	{
		table_item(sweep, place, valuation->values[place] - valuation->fees[place]);
		return;
	}
	sweep->tabled[sweep->table.count] = GROUP_START;
	table_open_group(&sweep->table, valuation->fees[place]);
	for (; place != NONE; place = valuation->next_place[place])
		table_item(sweep, place, valuation->values[place]);
	sweep->tabled[sweep->table.count] = GROUP_END;
	table_close_group(&sweep->table);
	spend(valuation->relaxation->run, 30 + sweep->table.cells);
}

void
start_table(Sweep *sweep, int32_t remembered_sector)
{
	sweep->table.cells = sweep->grid.cells;
	sweep->table.remembers = remembered_sector != NONE;
	sweep->tabled_sector = remembered_sector;
	table_clear(&sweep->table);
}

/* The last `leaders` of the members so far are at this level. */
static void
close_level(Sweep *sweep, BestLoad *load, int32_t count, int32_t leaders)
{
	Relaxation *relaxation = sweep->valuation.relaxation;
	const Ranking *ranking = sweep->valuation.ranking;
	const LevelCost *costs = &sweep->valuation.costs[load->level];
	const SizeGrid *grid = &sweep->grid;

	load->empty_profit = costs->credit + tally_bonus(relaxation->tally);
	load->profit =
		load->empty_profit +
		(grid->cells > 0 ? table_best(&sweep->table, &costs->ramp, grid->cell, &load->filled)
						 : filling_best(&sweep->filling, &costs->ramp));
	spend(relaxation->run, 42 + (costs->ramp.slopes[1] > 0 ? grid->cells : 0));
	sweep->shortfall =
		MIN(sweep->shortfall, -load->profit / (costs->base + 1e-3 * relaxation->route_cost));
	if (!(load->profit > 0))
		return;
	load->pick.count = 0;
	load->pick.value = -load->empty_profit;
	if (grid->exact &&
		exact_best_load(&sweep->exact, sweep->members, count, leaders,
						&ranking->levels[load->level], &sweep->table, grid->cell, &load->pick))
		load->profit = load->empty_profit + load->pick.value;
	else
		load->pick.count = 0;
	for (int32_t m = count - leaders; m < count && load->profit > 0; m++)
		note_profit(relaxation, ranking->items[sweep->members[m]], sweep->valuation.kind->vehicle,
					load->profit, costs->base);
	if (grid->cells > 0)
		load->mark = sweep->table.count;
	if (load->profit > sweep->best_loads[load->level].profit)
		sweep->best_loads[load->level] = *load;
}

void
sweep_domain(Sweep *sweep, int32_t sector)
{
	Valuation *valuation = &sweep->valuation;
	const KnapsackClass *kind = valuation->kind;
	const Ranking *ranking = valuation->ranking;
	Tally *tally = valuation->relaxation->tally;
	Members members = ranked_members(ranking, sector, kind->clique);
	bool whole = sweep->grid.cells > 0;
	bool counted = !set_is_empty(&tally->wanted);
	BestLoad load = {.sector = sector, .mark = valuation->piece_count};
	int32_t leaders = 0;
	int32_t count = 0;

	if (whole)
		start_table(sweep, kind->end_sector - kind->first_sector == 1 ? sector : NONE);
	else
		filling_clear(&sweep->filling);
	if (sweep->grid.exact)
		exact_restart(&sweep->exact, valuation);
	tally_restart(tally, sector * valuation->relaxation->domains->clique_count + kind->clique);
	FOR_EACH_MEMBER (place, members, ranking->count)
	{
		if (ranking->level_at[place] > load.level)
		{
			if (leaders > 0)
				close_level(sweep, &load, count, leaders);
			load.level = ranking->level_at[place];
			leaders = 0;
		}
		sweep->members[count++] = place;
		leaders++;
		if (counted)
			tally_add(tally, ranking->items[place]);
		if (whole)
			table_visit(sweep, place);
		else if (valuation->piece_at[place] != NONE)
		{
			filling_add(&sweep->filling, valuation->piece_at[place]);
			load.mark = MIN(load.mark, valuation->piece_at[place]);
		}
		spend(valuation->relaxation->run, 12);
	}
	if (leaders > 0)
		close_level(sweep, &load, count, leaders);
}
