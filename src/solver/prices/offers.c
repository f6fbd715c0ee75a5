/*
 * offers.c
 *	  Loads again the best routes that a family's sweeps have met, and offers them to the master.
 */
#include "solver/prices/offers.h"

/* Routes to offer, for each vehicle that a family's items would fill. */
#define EAGERNESS 2

/* The best load, and then the best of what that leaves, while they gain. */
static void
offer_divided(Sweep *sweep, const Find *find)
{
	const Market *market = &sweep->market;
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
		market_offer(market, find->sector, find->level, size, length);
	}
}

static void
offer_tabled(Sweep *sweep, const Find *find, int32_t count, int32_t filled)
{
	int32_t left = filled;
	bool grouped = false;
	bool unpaid = false; /* the group's visit */
	int32_t length = 0;

	spend(sweep->market.relaxation->run, INT64_C(4) * count);
	while (--count >= 0)
	{
		int32_t place = sweep->tabled[count];
		bool improves = table_improves(&sweep->table, count, left);

		while (place == GROUP_END && improves && sweep->tabled[count] != GROUP_START)
			count--;
		if (place < 0)
			unpaid = grouped = place == GROUP_END && !improves;
		else if (improves)
		{
			sweep->market.relaxation->draft[length++] = (Entry){place, 1};
			sweep->market.pays[place] = unpaid || !grouped;
			unpaid = false;
			left -= cells_at(sweep, place);
		}
	}
	market_offer(&sweep->market, find->sector, find->level, (filled - left) * sweep->grid.cell,
				 length);
}

/* The finds are in order of level, so the last of a lane says how far to fill its table. */
static void
offer_whole(Sweep *sweep, int32_t count)
{
	const Market *market = &sweep->market;
	Find *chosen = sweep->chosen;

	for (Find *find = chosen; find < chosen + count; find++)
		if (find->pick.count > 0)
		{
			market_offer(&sweep->market, find->sector, find->level,
						 draft_pick(&sweep->market, &find->pick), find->pick.count);
			*find = (Find){.sector = NONE};
		}
	for (int32_t last = count - 1; last >= 0; last--)
	{
		Members members;

		if (chosen[last].gain == 0)
			continue;
		members = ranked_members(market->ranking, chosen[last].sector, market->family->clique);
		if (sweep->tabled_sector != chosen[last].sector)
		{
			start_table(sweep, chosen[last].sector);
			FOR_EACH_MEMBER (place, members, market->ranking->levels[chosen[last].level].end)
				table_visit(sweep, place);
		}
		for (int32_t c = 0; c <= last; c++)
			if (chosen[c].sector == sweep->tabled_sector)
			{
				offer_tabled(sweep, &chosen[c], chosen[c].mark, chosen[c].filled);
				chosen[c].gain = 0;
			}
	}
}

/* Neighbouring levels have much the same best load, so each stretch of them gives one find. */
static int32_t
choose_finds(Sweep *sweep)
{
	const Market *market = &sweep->market;
	const Ranking *ranking = market->ranking;
	Find best = {.gain = 0};
	double stretch = 0;
	int32_t level = 0;
	int32_t count = 0;

	FOR_EACH_MEMBER (place, market->members, ranking->count)
	{
		if (ranking->level_at[place] > level && stretch >= 1)
		{
			best.loads = (int32_t) stretch;
			sweep->chosen[count] = best;
			count += best.gain > 0;
			best.gain = stretch = 0;
		}
		level = ranking->level_at[place];
		stretch += size_at(market, place) * EAGERNESS;
		if (sweep->finds[level].gain > best.gain)
			best = sweep->finds[level];
		sweep->finds[level].gain = 0;
		spend(market->relaxation->run, 4);
	}
	best.loads = MAX((int32_t) stretch, 1);
	sweep->chosen[count] = best;
	return count + (best.gain > 0);
}

void
offer_finds(Sweep *sweep)
{
	int32_t count = choose_finds(sweep);

	if (sweep->grid.cells > 0)
		offer_whole(sweep, count);
	else
		for (int32_t c = 0; c < count; c++)
			offer_divided(sweep, &sweep->chosen[c]);
}
