/*
 * domains.c
 *	  A problem as the bounds see it.
 */
#include "solver/bound/domains/domains.h"

#include "solver/bound/domains/cliques.h"
#include "solver/bound/domains/sectors.h"

/*
 * Marks at each stop some items of which no two may share a vehicle.  Each costs a visit of its
 * own, whatever the plan.
 */
static bool *
mark_visits(const Problem *problem)
{
	Run *run = problem->run;
	bool *visits = ALLOCATE(run, bool, problem->item_count);
	uint64_t *apart = ALLOCATE(run, uint64_t, problem->stop_count);

	for (int32_t i = 0; i < problem->item_count; i++)
		apart[problem->items[i].stop] |= BIT(problem->items[i].category);
	for (int32_t stop = 0; stop < problem->stop_count; stop++)
	{
		uint64_t open = apart[stop];

		for (apart[stop] = 0; open != 0;)
		{
			int32_t pick = lowest_bit(open);

			FOR_EACH_BIT (category, open)
				if (count_bits(open & problem->compatible[category]) <
					count_bits(open & problem->compatible[pick]))
					pick = (int32_t) category;
			apart[stop] |= BIT(pick);
			open &= ~problem->compatible[pick];
			spend(run, 20);
		}
	}
	for (int32_t i = 0; i < problem->item_count; i++)
	{
		visits[i] = apart[problem->items[i].stop] & BIT(problem->items[i].category);
		apart[problem->items[i].stop] &= ~BIT(problem->items[i].category);
	}
	run_release(run, apart);
	return visits;
}

/* Sets the items with all their sizes, and returns the domain_item of each item. */
static int32_t *
list_items(Domains *domains)
{
	const Problem *problem = domains->problem;
	Run *run = problem->run;
	int32_t *domain_item_of = ALLOCATE(run, int32_t, problem->item_count);
	int32_t *leader = ALLOCATE(run, int32_t, problem->lock_count);
	bool *visits = problem->stops_matter ? mark_visits(problem) : NULL;

	domains->items = ALLOCATE(run, DomainItem, problem->item_count);
	for (int32_t i = problem->item_count - 1; i >= 0; i--)
		if (problem->items[i].lock != NONE)
			leader[problem->items[i].lock] = i;
	for (int32_t i = problem->item_count - 1; i >= 0; i--)
	{
		if (problem->items[i].lock != NONE && leader[problem->items[i].lock] != i)
			continue;
		domain_item_of[i] = domains->item_count;
		domains->items[domains->item_count++] = (DomainItem){.cliques = UINT64_MAX, .item = i};
	}
	for (int32_t i = 0; i < problem->item_count; i++)
	{
		const Item *item = &problem->items[i];
		DomainItem *domain_item;

		if (item->lock != NONE)
			domain_item_of[i] = domain_item_of[leader[item->lock]];
		domain_item = &domains->items[domain_item_of[i]];
		domain_item->visits += visits != NULL && visits[i];
		domain_item->size[QUANTITY] += (double) item->quantity;
		domain_item->size[VOLUME] += (double) item->volume;
		domain_item->size[VISITS] = domain_item->visits;
		domain_item->size[LOCKS] = item->lock != NONE;
		domain_item->barred |= item->barred;
		spend(run, 20);
	}
	RELEASE(run, leader, visits);
	return domain_item_of;
}

static void
choose_resources(Domains *domains)
{
	const Problem *problem = domains->problem;

	for (int32_t r = 0; r < MOST_RESOURCES; r++)
	{
		int32_t kept = domains->resource_count;
		bool scarce = r == QUANTITY;
		double total = 0;

		for (int32_t d = 0; d < domains->item_count; d++)
			total += domains->items[d].size[kept] = domains->items[d].size[r];
		for (int32_t v = 0; v < problem->vehicle_count; v++)
		{
			const Vehicle *vehicle = &problem->vehicles[v];
			double limits[MOST_RESOURCES] = {(double) vehicle->capacity, (double) vehicle->volume,
											 vehicle->max_stops, 1};

			domains->capacity[v][kept] = MIN(limits[r], MAX(total, 1));
			scarce |= vehicle->available > 0 && limits[r] < total;
		}
		domains->resource_count += scarce;
		spend(problem->run, INT64_C(4) * domains->item_count);
	}
}

/* A lock may be too large for a type that takes each of its items. */
static void
bar_vehicles(Domains *domains)
{
	const Problem *problem = domains->problem;

	for (int32_t d = 0; d < domains->item_count; d++)
	{
		DomainItem *item = &domains->items[d];

		for (int32_t v = 0; v < problem->vehicle_count; v++)
		{
			bool fits = problem->vehicles[v].available > 0;

			for (int32_t r = 0; r < domains->resource_count; r++)
				fits &= item->size[r] <= domains->capacity[v][r] * (1 + SIZE_ERROR);
			item->barred |= fits ? 0 : BIT(v);
		}
		spend(problem->run, INT64_C(4) * problem->vehicle_count);
	}
}

static void
list_levels(Domains *domains)
{
	const Problem *problem = domains->problem;
	double hauls[MAX_VEHICLES] = {0};

	domains->level_end = ALLOCATE(problem->run, int32_t, domains->item_count);
	for (int32_t d = 0; d < domains->item_count; d++)
	{
		bool differs = d == 0;

		for (int32_t v = 0; v < problem->vehicle_count; v++)
		{
			double haul = item_charge(problem, problem_item(domains, d), v).haul;

			differs |= haul != hauls[v] && problem->vehicles[v].available > 0;
			hauls[v] = haul;
		}
		domains->level_count += differs;
		domains->items[d].level = domains->level_count - 1;
		domains->level_end[domains->level_count - 1] = d + 1;
		spend(problem->run, INT64_C(10) * problem->vehicle_count);
	}
}

/* CountRows items into or out of the sector.  An item is inside when none of its items is out. */
static void
shift_items(const Domains *domains, const SortEntry *items, int32_t count,
			const int32_t *domain_item_of, int32_t *outside, uint64_t *inside, int32_t change)
{
	for (int32_t i = 0; i < count; i++)
	{
		int32_t d = domain_item_of[items[i].index];

		outside[d] += change;
		inside[d / 64] = (inside[d / 64] & ~BIT(d & 63)) | (uint64_t) (outside[d] == 0) << (d & 63);
	}
	spend(domains->problem->run, INT64_C(10) * count);
}

static void
fill_domains(Domains *domains, const Azimuths *circle, const Cliques *cliques,
			 const int32_t *domain_item_of)
{
	const Problem *problem = domains->problem;
	Run *run = problem->run;
	int32_t words = domains->words;
	uint64_t *barred = ALLOCATE(run, uint64_t, (size_t) cliques->count * words);
	uint64_t *inside = ALLOCATE(run, uint64_t, words);
	int32_t *outside = ALLOCATE(run, int32_t, domains->item_count);
	const SectorRange *sectors = circle->sectors;
	SectorRange held = {0, -1};

	for (int32_t i = 0; i < problem->item_count; i++)
	{
		outside[domain_item_of[i]]++;
		for (int32_t k = 0; k < cliques->count; k++)
			if ((cliques->sets[k] & BIT(problem->items[i].category)) == 0)
			{
				barred[(size_t) k * words + domain_item_of[i] / 64] |= BIT(domain_item_of[i] & 63);
				domains->items[domain_item_of[i]].cliques &= ~BIT(k);
			}
		domains->items[domain_item_of[i]].cliques &= UINT64_MAX >> (64 - cliques->count);
		spend(run, INT64_C(3) * cliques->count);
	}
	shift_items(domains, circle->by_azimuth, circle->at_depot, domain_item_of, outside, inside, -1);
	for (int32_t w = 0; w < domains->sector_count; w++)
	{
		while (held.last < sectors[w].last || held.first < sectors[w].first)
		{
			bool leaving = held.first < sectors[w].first && held.first <= held.last;
			int32_t at = (leaving ? held.first++ : ++held.last) % circle->count;

			shift_items(domains, circle->by_azimuth + circle->start[at],
						circle->start[at + 1] - circle->start[at], domain_item_of, outside, inside,
						leaving ? 1 : -1);
		}
		for (int32_t k = 0; k < cliques->count; k++)
			for (int32_t word = 0; word < words; word++)
				domains->members[((size_t) w * cliques->count + k) * words + word] =
					inside[word] & ~barred[(size_t) k * words + word];
		spend(run, (int64_t) cliques->count * words);
	}
	RELEASE(run, barred, inside, outside);
}

Domains *
domains_create(const Problem *problem, int32_t slack, int32_t most_domains)
{
	Run *run = problem->run;
	Domains *domains = ALLOCATE(run, Domains, 1);
	Cliques cliques = find_cliques(problem);
	Azimuths circle = azimuths_create(problem);
	int32_t most_sectors = MAX(1, most_domains / cliques.count);

	domains->problem = problem;
	domains->item_of = list_items(domains);
	choose_resources(domains);
	bar_vehicles(domains);
	list_levels(domains);
	list_covering_sectors(&circle, slack, most_sectors);
	domains->sector_count = circle.sector_count;
	domains->clique_count = cliques.count;
	domains->domain_count = domains->sector_count * cliques.count;
	domains->words = (domains->item_count + 63) / 64;
	domains->members = ALLOCATE(run, uint64_t, (size_t) domains->domain_count * domains->words);
	fill_domains(domains, &circle, &cliques, domains->item_of);
	azimuths_free(&circle);
	return domains;
}

void
domains_free(Domains *domains)
{
	Run *run = domains->problem->run;

	RELEASE(run, domains->items, domains->item_of, domains->level_end, domains->members, domains);
}
