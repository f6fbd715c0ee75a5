/*
 * ranking.c
 *	  The items that a type of vehicle can carry, from those it charges least for to the dearest.
 */
#include "solver/bound/domains/ranking.h"

#include "solver/model/clock.h"

void
sort_by_size(const Domains *domains, SortEntry *vehicles)
{
	for (int32_t v = 0; v < domains->problem->vehicle_count; v++)
		vehicles[v] = (SortEntry){-domains->capacity[v][QUANTITY], v};
	sort_entries(domains->problem->run, vehicles, domains->problem->vehicle_count);
}

void
charge_items(const Domains *domains, int32_t vehicle, Level *charges)
{
	const Problem *problem = domains->problem;

	for (int32_t d = 0; d < domains->item_count; d++)
		charges[d] = (Level){NO_CHARGE, 0, 0};
	for (int32_t i = 0; i < problem->item_count; i++)
	{
		const Item *item = &problem->items[i];
		Level *own = &charges[domains->item_of[i]];

		own->charge = dearer_charge(own->charge, item_charge(problem, item, vehicle));
		if (problem->driving != NULL)
			own->reach = fmax(own->reach, straight_length(&problem->driving->locations[item->stop],
														  &depot_location, 0));
		spend(problem->run, 15);
	}
}

/* By the price of a full load, and then by reach.  Any order would be valid. */
static int32_t
sort_items(const Domains *domains, int32_t vehicle, const Level *charges, SortEntry *order)
{
	const Problem *problem = domains->problem;
	int32_t count = 0;

	for (int32_t d = 0; d < domains->item_count; d++)
		if (item_fits(&domains->items[d], vehicle) && !isinf(charges[d].charge.haul) &&
			!item_is_closed(domains, d))
			order[count++] = (SortEntry){charges[d].reach, d};
	sort_entries(problem->run, order, count);
	for (int32_t place = 0; place < count; place++)
	{
		const Level *own = &charges[order[place].index];

		order[place].key = own->charge.haul +
						   own->charge.rate * domains->capacity[vehicle][QUANTITY] +
						   problem->vehicles[vehicle].cost_per_km_driven * 2 * own->reach;
	}
	sort_entries(problem->run, order, count);
	return count;
}

static void
list_levels(Run *run, Ranking *ranking, const SortEntry *order, const Level *charges)
{
	int32_t least_size = ranking->count / MOST_LEVELS + 1;
	int32_t start = 0;

	ranking->levels = ALLOCATE(run, Level, MIN(ranking->count, MOST_LEVELS));
	for (int32_t place = 0; place < ranking->count; place++)
	{
		const Level *own = &charges[order[place].index];
		Level *level;

		if (place == 0 ||
			(place - start >= least_size && (order[place].key != order[place - 1].key ||
											 own->reach != charges[order[place - 1].index].reach)))
		{
			ranking->levels[ranking->level_count++] = *own;
			start = place;
		}
		level = &ranking->levels[ranking->level_count - 1];
		*level = (Level){
			{MIN(level->charge.haul, own->charge.haul), MIN(level->charge.rate, own->charge.rate)},
			MIN(level->reach, own->reach),
			place + 1};
		ranking->items[place] = order[place].index;
		ranking->level_at[place] = ranking->level_count - 1;
		spend(run, 15);
	}
}

static void
fill_domains(const Domains *domains, Ranking *ranking, int32_t *place_of)
{
	Run *run = domains->problem->run;
	size_t words = ranking->words = (ranking->count + 63) / 64;

	ranking->sectors = ALLOCATE(run, uint64_t, domains->sector_count * words);
	ranking->cliques = ALLOCATE(run, uint64_t, domains->clique_count * words);
	for (int32_t d = 0; d < domains->item_count; d++)
		place_of[d] = NONE;
	for (int32_t place = 0; place < ranking->count; place++)
	{
		place_of[ranking->items[place]] = place;
		FOR_EACH_BIT (clique, domains->items[ranking->items[place]].cliques)
			ranking->cliques[clique * words + place / 64] |= BIT(place & 63);
		spend(run, 10 + domains->clique_count);
	}
	for (int32_t sector = 0; sector < domains->sector_count; sector++)
		for (int32_t word = 0; word < domains->words; word++)
		{
			uint64_t inside = 0;

			for (int32_t clique = 0; clique < domains->clique_count; clique++)
				inside |= domain_members(domains, sector * domains->clique_count + clique)[word];
			FOR_EACH_BIT (bit, inside)
			{
				int32_t place = place_of[word * 64 + (int32_t) bit];

				if (place != NONE)
					ranking->sectors[sector * words + place / 64] |= BIT(place & 63);
			}
			spend(run, domains->clique_count + 2 * count_bits(inside));
		}
}

Ranking *
rankings_create(const Domains *domains)
{
	Run *run = domains->problem->run;
	Ranking *rankings = ALLOCATE(run, Ranking, domains->problem->vehicle_count);
	Level *charges = ALLOCATE(run, Level, domains->item_count);
	SortEntry *order = ALLOCATE(run, SortEntry, domains->item_count);
	int32_t *place_of = ALLOCATE(run, int32_t, domains->item_count);

	for (int32_t v = 0; v < domains->problem->vehicle_count && !run->expired; v++)
	{
		Ranking *ranking = &rankings[v];

		charge_items(domains, v, charges);
		ranking->count = sort_items(domains, v, charges, order);
		ranking->items = ALLOCATE(run, int32_t, ranking->count);
		ranking->level_at = ALLOCATE(run, int32_t, ranking->count);
		list_levels(run, ranking, order, charges);
		fill_domains(domains, ranking, place_of);
	}
	RELEASE(run, charges, order, place_of);
	return rankings;
}

void
rankings_free(const Domains *domains, Ranking *rankings)
{
	Run *run = domains->problem->run;

	for (int32_t v = 0; v < domains->problem->vehicle_count; v++)
		RELEASE(run, rankings[v].items, rankings[v].level_at, rankings[v].levels,
				rankings[v].sectors, rankings[v].cliques);
	run_release(run, rankings);
}

void
ranking_strike(const Domains *domains, Ranking *ranking, const uint64_t *items)
{
	for (int32_t word = 0; word < ranking->words; word++)
	{
		uint64_t struck = 0;

		for (int32_t place = word * 64; place < MIN(word * 64 + 64, ranking->count); place++)
			struck |= (uint64_t) has_bit(items, ranking->items[place]) << (place & 63);
		for (int32_t clique = 0; clique < domains->clique_count; clique++)
			ranking->cliques[(size_t) clique * ranking->words + word] &= ~struck;
		spend(domains->problem->run, 100 + domains->clique_count);
	}
}
