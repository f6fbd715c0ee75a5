/*
 * sweep.c
 *	  The best load at every level of a lane, all found in one pass outwards.
 */
#include "solver/prices/sweep.h"

Sweep
sweep_create(Relaxation *relaxation)
{
	Run *run = relaxation->run;
	const Lanes *lanes = relaxation->lanes;
	int32_t levels = MIN(lanes->item_count, MOST_LEVELS);
	Market market = market_create(relaxation);

	return (Sweep){
		.market = market,
		.filling = {.pieces = market.pieces, .present = ALLOCATE(run, uint64_t, lanes->words + 1)},
		.table.before_group = ALLOCATE(run, double, table_width(MOST_CELLS)),
		.tabled = ALLOCATE(run, int32_t, 2 * lanes->item_count),
		.members = RESERVE(run, int32_t, lanes->item_count),
		.finds = ALLOCATE(run, Find, levels),
		.chosen = ALLOCATE(run, Find, levels + 1)};
}

void
sweep_free(Sweep *sweep)
{
	market_free(&sweep->market);
	RELEASE(sweep->market.relaxation->run, sweep->filling.present, sweep->table.rows,
			sweep->table.before_group, sweep->tabled, sweep->picker.wares, sweep->members,
			sweep->finds, sweep->chosen);
}

static inline void
table_item(Sweep *sweep, int32_t place, double value)
{
	sweep->tabled[sweep->table.count] = place;
	table_add(&sweep->table, cells_at(sweep, place), value);
	spend(sweep->market.relaxation->run, 20 + sweep->table.cells / 3);
}

void
table_visit(Sweep *sweep, int32_t place)
{
	const Market *market = &sweep->market;

	if (market->piece_at[place] == NONE || !(market->pieces[market->piece_at[place]].value > 0))
		return;
	if (market->next_place[place] == NONE)
	{
		table_item(sweep, place, market->values[place] - market->fees[place]);
		return;
	}
	sweep->tabled[sweep->table.count] = GROUP_START;
	table_open_group(&sweep->table, market->fees[place]);
	for (; place != NONE; place = market->next_place[place])
		table_item(sweep, place, market->values[place]);
	sweep->tabled[sweep->table.count] = GROUP_END;
	table_close_group(&sweep->table);
	spend(market->relaxation->run, 30 + sweep->table.cells);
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
close_level(Sweep *sweep, Find *find, int32_t count, int32_t leaders)
{
	Relaxation *relaxation = sweep->market.relaxation;
	const Ranking *ranking = sweep->market.ranking;
	const Terms *terms = &sweep->market.terms[find->level];
	const Grid *grid = &sweep->grid;

	find->empty_gain = terms->credit + tally_bonus(relaxation->tally);
	find->gain = find->empty_gain + (grid->cells > 0 ? table_best(&sweep->table, &terms->ramp,
																  grid->cell, &find->filled)
													 : filling_best(&sweep->filling, &terms->ramp));
	spend(relaxation->run, 42 + (terms->ramp.slopes[1] > 0 ? grid->cells : 0));
	sweep->shortfall =
		MIN(sweep->shortfall, -find->gain / (terms->base + 1e-3 * relaxation->route_cost));
	if (!(find->gain > 0))
		return;
	find->pick.count = 0;
	find->pick.value = -find->empty_gain;
	if (grid->picks &&
		pick_load(&sweep->picker, sweep->members, count, leaders, &ranking->levels[find->level],
				  &sweep->table, grid->cell, &find->pick))
		find->gain = find->empty_gain + find->pick.value;
	else
		find->pick.count = 0;
	for (int32_t m = count - leaders; m < count && find->gain > 0; m++)
		note_gain(relaxation, ranking->items[sweep->members[m]], sweep->market.family->vehicle,
				  find->gain, terms->base);
	if (grid->cells > 0)
		find->mark = sweep->table.count;
	if (find->gain > sweep->finds[find->level].gain)
		sweep->finds[find->level] = *find;
}

void
sweep_lane(Sweep *sweep, int32_t sector)
{
	Market *market = &sweep->market;
	const Family *family = market->family;
	const Ranking *ranking = market->ranking;
	Tally *tally = market->relaxation->tally;
	Members members = ranked_members(ranking, sector, family->clique);
	bool whole = sweep->grid.cells > 0;
	bool counted = !set_is_empty(&tally->wanted);
	Find find = {.sector = sector, .mark = market->piece_count};
	int32_t leaders = 0;
	int32_t count = 0;

	if (whole)
		start_table(sweep, family->end_sector - family->first_sector == 1 ? sector : NONE);
	else
		filling_clear(&sweep->filling);
	if (sweep->grid.picks)
		picker_restart(&sweep->picker, market);
	tally_restart(tally, sector * market->relaxation->lanes->clique_count + family->clique);
	FOR_EACH_MEMBER (place, members, ranking->count)
	{
		if (ranking->level_at[place] > find.level)
		{
			if (leaders > 0)
				close_level(sweep, &find, count, leaders);
			find.level = ranking->level_at[place];
			leaders = 0;
		}
		sweep->members[count++] = place;
		leaders++;
		if (counted)
			tally_add(tally, ranking->items[place]);
		if (whole)
			table_visit(sweep, place);
		else if (market->piece_at[place] != NONE)
		{
			filling_add(&sweep->filling, market->piece_at[place]);
			find.mark = MIN(find.mark, market->piece_at[place]);
		}
		spend(market->relaxation->run, 12);
	}
	if (leaders > 0)
		close_level(sweep, &find, count, leaders);
}
