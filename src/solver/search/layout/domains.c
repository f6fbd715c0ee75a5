/*
 * domains.c
 *	  The sectors and the sets of categories to which some routes may keep.
 */
#include "solver/search/layout/domains.h"

#include <string.h>

/* The lots that have an azimuth, clockwise.  Their numbers here go on into a second turn. */
typedef struct AzimuthOrder
{
	SortEntry *lots;
	int32_t count;
} AzimuthOrder;

static int32_t
azimuth_at(const AzimuthOrder *by_azimuth, int32_t at)
{
	return (int32_t) by_azimuth->lots[at % by_azimuth->count].key +
		   (at >= by_azimuth->count ? FULL_CIRCLE : 0);
}

/* Just past the last lot in the sector that starts at `first`, known to be at least `end`. */
static int32_t
sector_end(const AzimuthOrder *by_azimuth, int32_t max_angle, int32_t first, int32_t end)
{
	while (end < first + by_azimuth->count &&
		   azimuth_at(by_azimuth, end) - azimuth_at(by_azimuth, first) <= max_angle)
		end++;
	return end;
}

/* The first lots of the sectors that no other contains.  Returns 0 if one holds everything. */
static int32_t
list_widest(const AzimuthOrder *by_azimuth, const Problem *problem, int32_t *firsts)
{
	int32_t count = 0;
	int32_t end;

	if (by_azimuth->count == 0)
		return 0;
	end = sector_end(by_azimuth, problem->max_angle, by_azimuth->count - 1, by_azimuth->count) -
		  by_azimuth->count;
	for (int32_t first = 0; first < by_azimuth->count; first++)
	{
		int32_t reached = sector_end(by_azimuth, problem->max_angle, first, MAX(end, first));

		if (reached - first == by_azimuth->count)
			return 0;
		if (reached > end)
			firsts[count++] = first;
		end = reached;
		spend(problem->run, 15);
	}
	return count;
}

/* Keeps the sector of each route, and every so many of the others.  Returns how many are left. */
static int32_t
sample_sectors(const AzimuthOrder *by_azimuth, int32_t *firsts, int32_t count, const Plan *plan,
			   const int32_t *routes, int32_t route_count)
{
	Run *run = plan->problem->run;
	bool *needed = ALLOCATE(run, bool, count);
	int32_t stride = (count + SAMPLED_SECTORS - 1) / SAMPLED_SECTORS;
	int32_t offset = random_below(run, stride);
	int32_t kept = 0;

	for (int32_t r = 0; r < route_count && stride > 1; r++)
	{
		int32_t after = 0;

		while (after < count &&
			   azimuth_at(by_azimuth, firsts[after]) <= plan->routes[routes[r]].cargo.arc.start)
			after++;
		needed[(after + count - 1) % count] = true;
		spend(run, INT64_C(2) * after);
	}
	for (int32_t s = 0; s < count; s++)
		if (needed[s] || s % stride == offset)
			firsts[kept++] = firsts[s];
	run_release(run, needed);
	return kept;
}

static void
toggle_lots(const AzimuthOrder *by_azimuth, int32_t from, int32_t to, uint64_t *set)
{
	for (int32_t at = from; at < to; at++)
	{
		int32_t lot = by_azimuth->lots[at % by_azimuth->count].index;

		set[lot / 64] ^= BIT(lot & 63);
	}
}

static void
list_sectors(BinDomains *domains, const Plan *plan, const int32_t *routes, int32_t route_count)
{
	const Lots *lots = domains->lots;
	Run *run = plan->problem->run;
	AzimuthOrder by_azimuth = {ALLOCATE(run, SortEntry, lots->count), 0};
	int32_t *firsts = ALLOCATE(run, int32_t, lots->count);
	uint64_t *inside = ALLOCATE(run, uint64_t, lots->words);
	int32_t count;

	for (int32_t p = 0; p < lots->count; p++)
		if (lots->contents[p].cargo.arc.start == NO_AZIMUTH)
			inside[p / 64] |= BIT(p & 63);
		else
			by_azimuth.lots[by_azimuth.count++] = (SortEntry){lots->contents[p].cargo.arc.start, p};
	sort_entries(run, by_azimuth.lots, by_azimuth.count);
	count = list_widest(&by_azimuth, plan->problem, firsts);
	domains->sector_count =
		count == 0 ? 1 : sample_sectors(&by_azimuth, firsts, count, plan, routes, route_count);
	domains->starts = ALLOCATE(run, int32_t, domains->sector_count);
	domains->by_sector = ALLOCATE(run, uint64_t, (size_t) domains->sector_count * lots->words);
	for (int32_t s = 0, first = 0, end = 0; s < domains->sector_count; s++)
	{
		int32_t next_first = count == 0 ? 0 : firsts[s];
		int32_t next_end = count == 0 ? by_azimuth.count
									  : sector_end(&by_azimuth, plan->problem->max_angle,
												   next_first, MAX(end, next_first));

		toggle_lots(&by_azimuth, first, next_first, inside);
		toggle_lots(&by_azimuth, end, next_end, inside);
		spend(run, INT64_C(8) * (next_first - first + next_end - end) + lots->words);
		first = next_first;
		end = next_end;
		domains->starts[s] = count == 0 ? NO_AZIMUTH : azimuth_at(&by_azimuth, first);
		memcpy(domains->by_sector + (size_t) s * lots->words, inside,
			   sizeof(uint64_t) * lots->words);
	}
	RELEASE(run, by_azimuth.lots, firsts, inside);
}

static void
list_ranges(BinDomains *domains)
{
	const Lots *lots = domains->lots;
	int32_t sectors = domains->sector_count;
	size_t words = (size_t) lots->words;

	domains->ranges = RESERVE(lots->problem->run, SectorRun, lots->count);
	for (int32_t p = 0; p < lots->count; p++)
		domains->ranges[p] = (SectorRun){0, (int16_t) sectors};
	for (int32_t leaving = 0; leaving < 2; leaving++)
		for (int32_t s = 0; s < sectors; s++)
		{
			const uint64_t *now = domains->by_sector + s * words;
			const uint64_t *before = domains->by_sector + (s + sectors - 1) % sectors * words;

			for (size_t word = 0; word < words; word++)
				FOR_EACH_BIT (bit, (now[word] ^ before[word]) & (leaving ? before : now)[word])
				{
					SectorRun *range = &domains->ranges[word * 64 + bit];

					if (leaving)
						range->count = (int16_t) (s - range->first + (s < range->first) * sectors);
					else
						range->first = (int16_t) s;
				}
		}
	spend(lots->problem->run, INT64_C(8) * lots->count + 2 * (int64_t) words * sectors);
}

/* Adds a maximal set around these compatible categories, chosen at random, unless it is there. */
static void
add_clique(BinDomains *domains, uint64_t present, uint64_t chosen)
{
	const Problem *problem = domains->lots->problem;
	uint64_t open = present;

	FOR_EACH_BIT (category, chosen)
		open &= problem->compatible[category];
	while ((open & ~chosen) != 0)
	{
		int32_t category = random_bit(problem->run, open & ~chosen);

		chosen |= BIT(category);
		open &= problem->compatible[category];
	}
	spend(problem->run, 100);
	for (int32_t a = 0; a < domains->clique_count; a++)
		if (domains->categories[a] == chosen)
			return;
	domains->categories[domains->clique_count++] = chosen;
}

static void
list_cliques(BinDomains *domains, const Plan *plan, const int32_t *routes, int32_t route_count)
{
	const Lots *lots = domains->lots;
	Run *run = plan->problem->run;
	uint64_t present = 0;

	for (int32_t r = 0; r < route_count; r++)
		present |= plan->routes[routes[r]].cargo.categories;
	for (int32_t r = 0; r < route_count + SAMPLED_CLIQUES; r++)
		add_clique(domains, present,
				   r < route_count ? plan->routes[routes[r]].cargo.categories : 0);
	domains->by_clique = ALLOCATE(run, uint64_t, (size_t) domains->clique_count * lots->words);
	for (int32_t a = 0; a < domains->clique_count; a++)
	{
		for (int32_t p = 0; p < lots->count; p++)
			if ((lots->contents[p].cargo.categories & ~domains->categories[a]) == 0)
				domains->by_clique[(size_t) a * lots->words + p / 64] |= BIT(p & 63);
		spend(run, INT64_C(3) * lots->count);
	}
}

BinDomains
bin_domains_create(const Lots *lots, const Plan *plan, const int32_t *routes, int32_t count)
{
	BinDomains domains = {.lots = lots};

	list_sectors(&domains, plan, routes, count);
	list_ranges(&domains);
	list_cliques(&domains, plan, routes, count);
	return domains;
}

void
bin_domains_free(BinDomains *domains)
{
	RELEASE(domains->lots->problem->run, domains->starts, domains->ranges, domains->by_sector,
			domains->by_clique);
}

BinDomain
domain_around(const BinDomains *domains, const Cargo *cargo)
{
	const Problem *problem = domains->lots->problem;
	BinDomain domain = {0, 0};
	int32_t seen = 0;

	for (int32_t s = 0; s < domains->sector_count && domains->starts[0] != NO_AZIMUTH; s++)
		if ((cargo->arc.start == NO_AZIMUTH ||
			 angle_allows(problem,
						  clockwise(domains->starts[s], cargo->arc.start) + cargo->arc.width)) &&
			random_below(problem->run, ++seen) == 0)
			domain.sector = s;
	seen = 0;
	for (int32_t a = 0; a < domains->clique_count; a++)
		if ((cargo->categories & ~domains->categories[a]) == 0 &&
			random_below(problem->run, ++seen) == 0)
			domain.clique = a;
	spend(problem->run, INT64_C(3) * (domains->sector_count + domains->clique_count));
	return domain;
}

int32_t
clique_with(const BinDomains *domains, int32_t clique, int32_t lot)
{
	Run *run = domains->lots->problem->run;
	uint64_t wanted = domains->lots->contents[lot].cargo.categories;
	uint64_t liked = clique == NONE ? 0 : domains->categories[clique];
	int32_t at = random_below(run, domains->clique_count);
	int32_t most = -1;
	int32_t best = NONE;

	for (int32_t left = domains->clique_count; left > 0; left--)
	{
		if ((wanted & ~domains->categories[at]) == 0 &&
			count_bits(liked & domains->categories[at]) > most)
			most = count_bits(liked & domains->categories[best = at]);
		at = at + 1 < domains->clique_count ? at + 1 : 0;
	}
	spend(run, 10 + 2 * domains->clique_count);
	return best;
}

BinDomain
domain_with(const BinDomains *domains, int32_t lot)
{
	SectorRun range = domains->ranges[lot];
	int32_t sector = range.first + random_below(domains->lots->problem->run, range.count);

	return (BinDomain){sector % domains->sector_count, clique_with(domains, NONE, lot)};
}

int32_t
sector_towards(const BinDomains *domains, int32_t sector, int32_t lot)
{
	Run *run = domains->lots->problem->run;
	SectorRun range = domains->ranges[lot];
	int32_t sectors = domains->sector_count;
	int32_t ahead = range.first - sector + (range.first < sector) * sectors;
	int32_t behind = sectors - ahead - range.count + 1;
	double depth = random_fraction(run);
	int32_t beyond = (int32_t) (depth * depth * depth * range.count);

	sector = range.first + (ahead < behind ? beyond : range.count - 1 - beyond);
	return sector - (sector >= sectors) * sectors;
}
