/*
 * parity.c
 *	  Finds odd sets of items that a layout covers only by halves of routes.
 *
 * Such a set falls short by half of what its waste is under 1.  The waste is the count of the types
 * that could carry an odd number of it, and all the cover that its items have to spare. Elimination
 * modulo 2 cancels the most used types first (Koster, Zymolka and Kutschka, 2009).
 */
#include "solver/bound/cuts/parity.h"

#include <string.h>

#include "solver/bound/cuts/tuning.h"

/* ParitySums of groups modulo 2.  Each has a bit for each type, and then one for each group. */
typedef struct ParitySums
{
	const Network *network;
	int32_t count;
	SortEntry *groups; /* by their spare cover */
	int32_t type_words;
	int32_t words;
	uint64_t *bits;
} ParitySums;

static inline uint64_t *
sum_bits(const ParitySums *sums, int32_t sum)
{
	return sums->bits + (size_t) sum * sums->words;
}

static void
list_tight_groups(ParitySums *sums)
{
	const Network *network = sums->network;
	Run *run = network->domains->problem->run;

	for (int32_t g = 0; g < network->group_count; g++)
	{
		double spare = -1;

		FOR_EACH_GROUP_LINK (link, network, g)
			spare += network->types[link->type].count;
		if (spare > -MOST_SPARE && spare < MOST_SPARE)
			sums->groups[sums->count++] = (SortEntry){fabs(spare) + 0.02 * random_fraction(run), g};
	}
	spend(run, INT64_C(2) * network->type_first[network->type_count]);
	sort_entries(run, sums->groups, sums->count);
	sums->count = MIN(sums->count, MOST_PARITY_ROWS);
}

static void
consider_sum(const ParitySums *sums, int32_t sum, int32_t most, Cuts *found)
{
	const Network *network = sums->network;
	const uint64_t *bits = sum_bits(sums, sum);
	const uint64_t *members = bits + sums->type_words;
	size_t words = network->domains->words;
	int32_t size = 0;
	int32_t at = found->count;
	double waste = 0;

	for (int32_t word = 0; word < sums->words - sums->type_words; word++)
		size += count_bits(members[word]);
	for (int32_t word = 0; word < sums->type_words && size % 2 == 1 && waste < MOST_WASTE; word++)
		FOR_EACH_BIT (bit, bits[word])
			waste += network->types[word * 64 + (int32_t) bit].count;
	spend(network->domains->problem->run, 30 + 2 * sums->words);
	if (size % 2 == 0 || size == 1 || waste >= MOST_WASTE)
		return;
	for (int32_t word = 0; word < sums->words - sums->type_words; word++)
		FOR_EACH_BIT (bit, members[word])
			waste += sums->groups[word * 64 + (int32_t) bit].key - 0.01;
	if (at == most)
		for (int32_t c = at = 0; c < found->count; c++)
			at = found->cuts[c].violation < found->cuts[at].violation ? c : at;
	if (waste >= MOST_WASTE || (at < found->count && (1 - waste) / 2 <= found->cuts[at].violation))
		return;
	found->count = MAX(found->count, at + 1);
	found->cuts[at] = (Cut){PRESENCE, size, {(size + 1) / 2.0, 0.5, 2}, (1 - waste) / 2};
	memset(found->items + at * words, 0, sizeof(uint64_t) * words);
	for (int32_t word = 0; word < sums->words - sums->type_words; word++)
		FOR_EACH_BIT (bit, members[word])
		{
			int32_t item = network->groups[sums->groups[word * 64 + (int32_t) bit].index].item;

			found->items[at * words + item / 64] |= BIT(item & 63);
		}
}

Cuts
find_odd_sets(const Network *network, int32_t most)
{
	Run *run = network->domains->problem->run;
	ParitySums sums = {.network = network,
					   .groups = ALLOCATE(run, SortEntry, network->group_count),
					   .type_words = network->type_count / 64 + 1};
	Cuts found = {0, ALLOCATE(run, Cut, most),
				  ALLOCATE(run, uint64_t, (size_t) most * network->domains->words)};
	bool *pivoted = ALLOCATE(run, bool, MOST_PARITY_ROWS);

	list_tight_groups(&sums);
	sums.words = sums.type_words + sums.count / 64 + 1;
	sums.bits = ALLOCATE(run, uint64_t, (size_t) sums.count * sums.words);
	for (int32_t s = 0; s < sums.count; s++)
	{
		FOR_EACH_GROUP_LINK (link, network, sums.groups[s].index)
			sum_bits(&sums, s)[link->type / 64] |= BIT(link->type & 63);
		sum_bits(&sums, s)[sums.type_words + s / 64] |= BIT(s & 63);
	}
	for (int32_t type = 0; type < network->type_count; type++)
	{
		const uint64_t *pivot = NULL;

		for (int32_t s = 0; s < sums.count; s++)
		{
			uint64_t *bits = sum_bits(&sums, s);

			if (pivoted[s] || !has_bit(bits, type))
				continue;
			if (pivot == NULL)
			{
				pivot = bits;
				pivoted[s] = true;
				continue;
			}
			for (int32_t word = 0; word < sums.words; word++)
				bits[word] ^= pivot[word];
			consider_sum(&sums, s, most, &found);
		}
		spend(run, INT64_C(2) * sums.count);
	}
	RELEASE(run, sums.groups, sums.bits, pivoted);
	return found;
}
