/*
 * balance.c
 *	  Mends an assignment after its types have changed, by chains of moves and swaps.
 *
 * This is the augmenting path of a maximum flow, but with whole lots: a step of the path
 * passes on what fits by moving some, or swapping a few, and is blocked if nothing does.
 */
#include "solver/search/layout/balance.h"

#include <string.h>

#include "solver/search/layout/transfer.h"
#include "solver/search/layout/tuning.h"

typedef struct Balancer
{
	Assignment *assignment;
	int32_t measure;
	int32_t turn; /* where the choice among equal bins starts, so that none is favoured */
	uint64_t blocked[MOST_BINS];
} Balancer;

static inline int32_t
any_bin(const Balancer *balancer, uint64_t bins)
{
	int32_t turn = balancer->turn;

	return (lowest_bit(bins >> turn | bins << (-turn & 63)) + turn) & 63;
}

/*
 * A breadth-first search from an overloaded bin.  Returns the first layer with any room, or NONE
 * if all that it can reach has too little.
 */
static int32_t
find_room(const Balancer *balancer, int32_t source, uint64_t *layers, uint64_t *reached)
{
	Assignment *assignment = balancer->assignment;
	double room = assignment->bins[source].room[balancer->measure];
	int32_t nearest = NONE;

	*reached = layers[0] = BIT(source);
	for (int32_t depth = 1; room < 0; depth++)
	{
		uint64_t next = 0;

		FOR_EACH_BIT (bin, layers[depth - 1])
			next |= assignment_successors(assignment, (int32_t) bin) & ~balancer->blocked[bin];
		spend(assignment->run, 60);
		layers[depth] = next & ~*reached;
		if (layers[depth] == 0)
			return NONE;
		*reached |= next;
		FOR_EACH_BIT (bin, layers[depth] & assignment->with_room[balancer->measure])
		{
			room += assignment->bins[bin].room[balancer->measure];
			nearest = nearest == NONE ? depth : nearest;
		}
	}
	return nearest;
}

/*
 * Passes load towards the emptiest bin of a layer, from the path's far end, until a step is
 * blocked.
 */
static void
augment_path(Balancer *balancer, const uint64_t *layers, int32_t depth, double wanted)
{
	Assignment *assignment = balancer->assignment;
	const Bin *bins = assignment->bins;
	int32_t r = balancer->measure;
	int32_t to = any_bin(balancer, layers[depth] & assignment->with_room[r]);

	FOR_EACH_BIT (bin, layers[depth] & assignment->with_room[r])
		if (bins[bin].room[r] > bins[to].room[r])
			to = (int32_t) bin;
	while (--depth >= 0)
	{
		uint64_t givers = 0;
		int32_t from;

		FOR_EACH_BIT (bin, layers[depth])
			givers |= ((bins[bin].successors & ~balancer->blocked[bin]) >> to & 1) << bin;
		from = any_bin(balancer, givers);
		spend(assignment->run, 50 + 2 * assignment->lots->words);
		if (!transfer_load(assignment, r, from, to, wanted))
			balancer->blocked[from] |= BIT(to);
		if (bins[from].room[r] <= 0)
			return;
		to = from;
	}
}

/* Moves out what a bin no longer takes, even into an overload.  False if too much has moved. */
static bool
unload_misplaced(const Balancer *balancer, int32_t from)
{
	Assignment *assignment = balancer->assignment;
	const Bin *bin = &assignment->bins[from];

	for (int32_t word = assignment->lots->words - 1; word >= 0; word--)
		FOR_EACH_BIT (bit, bin->holds[word] & ~bin->takes[word])
		{
			int32_t lot = word * 64 + (int32_t) bit;
			uint64_t takers = assignment->takers[lot];

			if (takers & assignment->with_room[0])
				takers &= assignment->with_room[0];
			if (takers == 0 || !assignment_reassign(assignment, lot, any_bin(balancer, takers)))
				return false;
		}
	return true;
}

static bool
remove_overloads(Balancer *balancer, Bottleneck *bottleneck)
{
	Assignment *assignment = balancer->assignment;
	int32_t r = balancer->measure;
	uint64_t layers[MOST_BINS + 1];

	if (assignment->overloaded[r] != 0)
		memset(balancer->blocked, 0, sizeof(balancer->blocked));
	for (int32_t paths = 0; assignment->overloaded[r] != 0; paths++)
	{
		int32_t source = lowest_bit(assignment->overloaded[r]);
		int32_t depth = find_room(balancer, source, layers, &bottleneck->full);

		if (depth != NONE && paths < MOST_PATHS)
		{
			augment_path(balancer, layers, depth, -assignment->bins[source].room[r]);
			continue;
		}
		bottleneck->measure = r;
		FOR_EACH_BIT (bin, bottleneck->full)
		{
			bottleneck->excess -= MIN(assignment->bins[bin].room[r], 0);
			for (int32_t word = 0; word < assignment->lots->words; word++)
				bottleneck->surplus[word] |= assignment->bins[bin].holds[word];
			spend(assignment->run, 5 + assignment->lots->words);
		}
		return false;
	}
	return true;
}

bool
balance(Assignment *assignment, Bottleneck *bottleneck)
{
	const Lots *lots = assignment->lots;
	int32_t reassignments = assignment->reassignment_count;
	bool balanced = true;
	Balancer balancer;

	balancer.assignment = assignment;
	balancer.turn = random_below(assignment->run, MOST_BINS);
	*bottleneck =
		(Bottleneck){.farthest = NONE,
					 .surplus = memset(bottleneck->surplus, 0, sizeof(uint64_t) * lots->words)};
	FOR_EACH_BIT (bin, assignment->changed_types)
		balanced = balanced && unload_misplaced(&balancer, (int32_t) bin);
	for (balancer.measure = 0; balancer.measure < lots->measure_count && balanced;
		 balancer.measure++)
		balanced = remove_overloads(&balancer, bottleneck);
	for (int32_t word = lots->words - 1; word >= 0 && !balanced; word--)
	{
		bottleneck->surplus[word] &= ~lots->locked[word];
		if (bottleneck->surplus[word] == 0)
			continue;
		bottleneck->first_word = word;
		bottleneck->farthest =
			MAX(bottleneck->farthest, word * 64 + highest_bit(bottleneck->surplus[word]));
	}
	spend(assignment->run, INT64_C(30) * (assignment->reassignment_count - reassignments) +
							   INT64_C(4) * lots->words + 60);
	return balanced;
}
