/*
 * beats.c
 *	  The sectors and the sets of categories to which a district's routes may keep.
 */
#include "solver/search/layout/beats.h"

#include <string.h>

#define SAMPLED_SECTORS (MOST_SECTORS - 64)
#define SAMPLED_ASSORTMENTS (MOST_ASSORTMENTS - 64)

/* The parcels that have an azimuth, clockwise.  Their numbers here go on into a second turn. */
typedef struct Rose
{
	SortEntry *parcels;
	int32_t count;
} Rose;

static int32_t
azimuth_at(const Rose *rose, int32_t at)
{
	return (int32_t) rose->parcels[at % rose->count].key + (at >= rose->count ? FULL_CIRCLE : 0);
}

/* Just past the last parcel in the sector that starts at `first`, known to be at least `end`. */
static int32_t
sector_end(const Rose *rose, int32_t max_angle, int32_t first, int32_t end)
{
	while (end < first + rose->count &&
		   azimuth_at(rose, end) - azimuth_at(rose, first) <= max_angle)
		end++;
	return end;
}

/* The first parcels of the sectors that no other contains.  Returns 0 if one holds everything. */
static int32_t
list_widest(const Rose *rose, const Problem *problem, int32_t *firsts)
{
	int32_t count = 0;
	int32_t end;

	if (rose->count == 0)
		return 0;
	end = sector_end(rose, problem->max_angle, rose->count - 1, rose->count) - rose->count;
	for (int32_t first = 0; first < rose->count; first++)
	{
		int32_t reached = sector_end(rose, problem->max_angle, first, MAX(end, first));

		if (reached - first == rose->count)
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
sample_sectors(const Rose *rose, int32_t *firsts, int32_t count, const Plan *plan,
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
			   azimuth_at(rose, firsts[after]) <= plan->routes[routes[r]].cargo.arc.start)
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
toggle_parcels(const Rose *rose, int32_t from, int32_t to, uint64_t *set)
{
	for (int32_t at = from; at < to; at++)
	{
		int32_t parcel = rose->parcels[at % rose->count].index;

		set[parcel / 64] ^= BIT(parcel & 63);
	}
}

static void
list_sectors(Beats *beats, const Plan *plan, const int32_t *routes, int32_t route_count)
{
	const Parcels *parcels = beats->parcels;
	Run *run = plan->problem->run;
	Rose rose = {ALLOCATE(run, SortEntry, parcels->count), 0};
	int32_t *firsts = ALLOCATE(run, int32_t, parcels->count);
	uint64_t *inside = ALLOCATE(run, uint64_t, parcels->words);
	int32_t count;

	for (int32_t p = 0; p < parcels->count; p++)
		if (parcels->contents[p].cargo.arc.start == NO_AZIMUTH)
			inside[p / 64] |= BIT(p & 63);
		else
			rose.parcels[rose.count++] = (SortEntry){parcels->contents[p].cargo.arc.start, p};
	sort_entries(run, rose.parcels, rose.count);
	count = list_widest(&rose, plan->problem, firsts);
	beats->sector_count =
		count == 0 ? 1 : sample_sectors(&rose, firsts, count, plan, routes, route_count);
	beats->starts = ALLOCATE(run, int32_t, beats->sector_count);
	beats->by_sector = ALLOCATE(run, uint64_t, (size_t) beats->sector_count * parcels->words);
	for (int32_t s = 0, first = 0, end = 0; s < beats->sector_count; s++)
	{
		int32_t next_first = count == 0 ? 0 : firsts[s];
		int32_t next_end = count == 0 ? rose.count
									  : sector_end(&rose, plan->problem->max_angle, next_first,
												   MAX(end, next_first));

		toggle_parcels(&rose, first, next_first, inside);
		toggle_parcels(&rose, end, next_end, inside);
		spend(run, INT64_C(8) * (next_first - first + next_end - end) + parcels->words);
		first = next_first;
		end = next_end;
		beats->starts[s] = count == 0 ? NO_AZIMUTH : azimuth_at(&rose, first);
		memcpy(beats->by_sector + (size_t) s * parcels->words, inside,
			   sizeof(uint64_t) * parcels->words);
	}
	RELEASE(run, rose.parcels, firsts, inside);
}

static void
list_fans(Beats *beats)
{
	const Parcels *parcels = beats->parcels;
	int32_t sectors = beats->sector_count;
	size_t words = (size_t) parcels->words;

	beats->fans = RESERVE(parcels->problem->run, Fan, parcels->count);
	for (int32_t p = 0; p < parcels->count; p++)
		beats->fans[p] = (Fan){0, (int16_t) sectors};
	for (int32_t leaving = 0; leaving < 2; leaving++)
		for (int32_t s = 0; s < sectors; s++)
		{
			const uint64_t *now = beats->by_sector + s * words;
			const uint64_t *before = beats->by_sector + (s + sectors - 1) % sectors * words;

			for (size_t word = 0; word < words; word++)
				FOR_EACH_BIT (bit, (now[word] ^ before[word]) & (leaving ? before : now)[word])
				{
					Fan *fan = &beats->fans[word * 64 + bit];

					if (leaving)
						fan->count = (int16_t) (s - fan->first + (s < fan->first) * sectors);
					else
						fan->first = (int16_t) s;
				}
		}
	spend(parcels->problem->run, INT64_C(8) * parcels->count + 2 * (int64_t) words * sectors);
}

/* Adds a maximal set around these compatible categories, chosen at random, unless it is there. */
static void
add_assortment(Beats *beats, uint64_t present, uint64_t chosen)
{
	const Problem *problem = beats->parcels->problem;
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
	for (int32_t a = 0; a < beats->assortment_count; a++)
		if (beats->categories[a] == chosen)
			return;
	beats->categories[beats->assortment_count++] = chosen;
}

static void
list_assortments(Beats *beats, const Plan *plan, const int32_t *routes, int32_t route_count)
{
	const Parcels *parcels = beats->parcels;
	Run *run = plan->problem->run;
	uint64_t present = 0;

	for (int32_t r = 0; r < route_count; r++)
		present |= plan->routes[routes[r]].cargo.categories;
	for (int32_t r = 0; r < route_count + SAMPLED_ASSORTMENTS; r++)
		add_assortment(beats, present,
					   r < route_count ? plan->routes[routes[r]].cargo.categories : 0);
	beats->by_assortment =
		ALLOCATE(run, uint64_t, (size_t) beats->assortment_count * parcels->words);
	for (int32_t a = 0; a < beats->assortment_count; a++)
	{
		for (int32_t p = 0; p < parcels->count; p++)
			if ((parcels->contents[p].cargo.categories & ~beats->categories[a]) == 0)
				beats->by_assortment[(size_t) a * parcels->words + p / 64] |= BIT(p & 63);
		spend(run, INT64_C(3) * parcels->count);
	}
}

Beats
beats_create(const Parcels *parcels, const Plan *plan, const int32_t *routes, int32_t count)
{
	Beats beats = {.parcels = parcels};

	list_sectors(&beats, plan, routes, count);
	list_fans(&beats);
	list_assortments(&beats, plan, routes, count);
	return beats;
}

void
beats_free(Beats *beats)
{
	RELEASE(beats->parcels->problem->run, beats->starts, beats->fans, beats->by_sector,
			beats->by_assortment);
}

Beat
beat_around(const Beats *beats, const Cargo *cargo)
{
	const Problem *problem = beats->parcels->problem;
	Beat beat = {0, 0};
	int32_t seen = 0;

	for (int32_t s = 0; s < beats->sector_count && beats->starts[0] != NO_AZIMUTH; s++)
		if ((cargo->arc.start == NO_AZIMUTH ||
			 angle_allows(problem,
						  clockwise(beats->starts[s], cargo->arc.start) + cargo->arc.width)) &&
			random_below(problem->run, ++seen) == 0)
			beat.sector = s;
	seen = 0;
	for (int32_t a = 0; a < beats->assortment_count; a++)
		if ((cargo->categories & ~beats->categories[a]) == 0 &&
			random_below(problem->run, ++seen) == 0)
			beat.assortment = a;
	spend(problem->run, INT64_C(3) * (beats->sector_count + beats->assortment_count));
	return beat;
}

int32_t
assortment_with(const Beats *beats, int32_t assortment, int32_t parcel)
{
	Run *run = beats->parcels->problem->run;
	uint64_t wanted = beats->parcels->contents[parcel].cargo.categories;
	uint64_t liked = assortment == NONE ? 0 : beats->categories[assortment];
	int32_t at = random_below(run, beats->assortment_count);
	int32_t most = -1;
	int32_t best = NONE;

	for (int32_t left = beats->assortment_count; left > 0; left--)
	{
		if ((wanted & ~beats->categories[at]) == 0 &&
			count_bits(liked & beats->categories[at]) > most)
			most = count_bits(liked & beats->categories[best = at]);
		at = at + 1 < beats->assortment_count ? at + 1 : 0;
	}
	spend(run, 10 + 2 * beats->assortment_count);
	return best;
}

Beat
beat_with(const Beats *beats, int32_t parcel)
{
	Fan fan = beats->fans[parcel];
	int32_t sector = fan.first + random_below(beats->parcels->problem->run, fan.count);

	return (Beat){sector % beats->sector_count, assortment_with(beats, NONE, parcel)};
}

int32_t
sector_towards(const Beats *beats, int32_t sector, int32_t parcel)
{
	Run *run = beats->parcels->problem->run;
	Fan fan = beats->fans[parcel];
	int32_t sectors = beats->sector_count;
	int32_t ahead = fan.first - sector + (fan.first < sector) * sectors;
	int32_t behind = sectors - ahead - fan.count + 1;
	double depth = random_fraction(run);
	int32_t beyond = (int32_t) (depth * depth * depth * fan.count);

	sector = fan.first + (ahead < behind ? beyond : fan.count - 1 - beyond);
	return sector - (sector >= sectors) * sectors;
}
