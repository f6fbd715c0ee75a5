/*
 * offers.c
 *	  Loads again the best routes that a class's sweeps have met, and offers them to the master.
 */
#include "solver/bound/knapsack/offers.h"

#include "solver/bound/knapsack/tuning.h"

/* The best load, and then the best of what that leaves, while they gain. */
static void
offer_divided(Sweep *sweep, const BestLoad *best_load)
{
	const Valuation *valuation = &sweep->valuation;
	const Ramp *ramp = &valuation->costs[best_load->level].ramp;
	const uint64_t *sector = ranked_members(valuation->ranking, best_load->sector, 0).sector;
	int32_t end = valuation->ranking->levels[best_load->level].end;
	int32_t p = best_load->mark;

	for (int32_t load = 0; load < best_load->loads; load++)
	{
		double profit = best_load->empty_profit;
		double size = 0;
		double share = 1;
		int32_t length = 0;

		for (; p < valuation->piece_count && share == 1; p++)
		{
			const KnapsackPiece *piece = &valuation->pieces[p];
			int32_t place = valuation->first_place[p];
			double room;

			spend(valuation->relaxation->run, 4);
			if (place >= end || !has_bit(sector, place))
				continue;
			room = MAX(ramp_limit(ramp, piece->ratio) - size, 0);
			share = room < piece->size ? room / piece->size : 1;
			size += share * piece->size;
			profit += share * piece->value;
			for (; place != NONE && share > 0; place = valuation->next_place[place])
				valuation->relaxation->draft[length++] = (Coefficient){place, (float) share};
		}
		if (load > 0 && (length == 0 || profit <= ramp_cost(ramp, size)))
			return;
		valuation_offer(valuation, best_load->sector, best_load->level, size, length);
	}
}

static void
offer_tabled(Sweep *sweep, const BestLoad *best_load, int32_t count, int32_t filled)
{
	int32_t left = filled;
	bool grouped = false;
	bool unpaid = false; /* the group's visit */
	int32_t length = 0;

	spend(sweep->valuation.relaxation->run, INT64_C(4) * count);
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
			sweep->valuation.relaxation->draft[length++] = (Coefficient){place, 1};
			sweep->valuation.pays[place] = unpaid || !grouped;
			unpaid = false;
			left -= cells_at(sweep, place);
		}
	}
	valuation_offer(&sweep->valuation, best_load->sector, best_load->level,
					(filled - left) * sweep->grid.cell, length);
}

/* The loads are in order of level, so the last of a domain says how far to fill its table. */
static void
offer_whole(Sweep *sweep, int32_t count)
{
	const Valuation *valuation = &sweep->valuation;
	BestLoad *chosen = sweep->chosen;

	for (BestLoad *best_load = chosen; best_load < chosen + count; best_load++)
		if (best_load->pick.count > 0)
		{
			valuation_offer(&sweep->valuation, best_load->sector, best_load->level,
							draft_exact_load(&sweep->valuation, &best_load->pick),
							best_load->pick.count);
			*best_load = (BestLoad){.sector = NONE};
		}
	for (int32_t last = count - 1; last >= 0; last--)
	{
		Members members;

		if (chosen[last].profit == 0)
			continue;
		members = ranked_members(valuation->ranking, chosen[last].sector, valuation->kind->clique);
		if (sweep->tabled_sector != chosen[last].sector)
		{
			start_table(sweep, chosen[last].sector);
			FOR_EACH_MEMBER (place, members, valuation->ranking->levels[chosen[last].level].end)
				table_visit(sweep, place);
		}
		for (int32_t c = 0; c <= last; c++)
			if (chosen[c].sector == sweep->tabled_sector)
			{
				offer_tabled(sweep, &chosen[c], chosen[c].mark, chosen[c].filled);
				chosen[c].profit = 0;
			}
	}
}

/* Neighbouring levels have much the same best load, so each stretch of them gives one. */
static int32_t
choose_loads(Sweep *sweep)
{
	const Valuation *valuation = &sweep->valuation;
	const Ranking *ranking = valuation->ranking;
	BestLoad best = {.profit = 0};
	double stretch = 0;
	int32_t level = 0;
	int32_t count = 0;

	FOR_EACH_MEMBER (place, valuation->members, ranking->count)
	{
		if (ranking->level_at[place] > level && stretch >= 1)
		{
			best.loads = (int32_t) stretch;
			sweep->chosen[count] = best;
			count += best.profit > 0;
			best.profit = stretch = 0;
		}
		level = ranking->level_at[place];
		stretch += size_at(valuation, place) * OFFERS_PER_LOAD;
		if (sweep->best_loads[level].profit > best.profit)
			best = sweep->best_loads[level];
		sweep->best_loads[level].profit = 0;
		spend(valuation->relaxation->run, 4);
	}
	best.loads = MAX((int32_t) stretch, 1);
	sweep->chosen[count] = best;
	return count + (best.profit > 0);
}

void
offer_best_loads(Sweep *sweep)
{
	int32_t count = choose_loads(sweep);

	if (sweep->grid.cells > 0)
		offer_whole(sweep, count);
	else
		for (int32_t c = 0; c < count; c++)
			offer_divided(sweep, &sweep->chosen[c]);
}
