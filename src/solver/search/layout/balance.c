/*
 * balance.c
 *	  Mends an assignment after its types have changed, by chains of moves and swaps.
 *
 * This is the augmenting path of a maximum flow, but with whole parcels: a step of the path
 * passes on what fits by moving some, or swapping a few, and is blocked if nothing does.
 */
#include "solver/search/layout/balance.h"

#include <string.h>

#include "solver/search/layout/handover.h"

#define MOST_PATHS 24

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
 * A breadth-first search from an overloaded bin.  Returns the first ring with any room, or NONE
 * if all that it can reach has too little.
 */
static int32_t
find_room(const Balancer *balancer, int32_t source, uint64_t *rings, uint64_t *reached)
{
	Assignment *assignment = balancer->assignment;
	double room = assignment->bins[source].room[balancer->measure];
	int32_t nearest = NONE;

	*reached = rings[0] = BIT(source);
	for (int32_t depth = 1; room < 0; depth++)
	{
		uint64_t next = 0;

		FOR_EACH_BIT (bin, rings[depth - 1])
			next |= assignment_outlets(assignment, (int32_t) bin) & ~balancer->blocked[bin];
		spend(assignment->run, 60);
		rings[depth] = next & ~*reached;
		if (rings[depth] == 0)
			return NONE;
		*reached |= next;
		FOR_EACH_BIT (bin, rings[depth] & assignment->roomy[balancer->measure])
		{
			room += assignment->bins[bin].room[balancer->measure];
			nearest = nearest == NONE ? depth : nearest;
		}
	}
	return nearest;
}

/* Draws room from the roomiest bin of a ring inwards, a ring at a time, until a step is blocked. */
static void
draw_room(Balancer *balancer, const uint64_t *rings, int32_t depth, double wanted)
{
	Assignment *assignment = balancer->assignment;
	const Bin *bins = assignment->bins;
	int32_t r = balancer->measure;
	int32_t to = any_bin(balancer, rings[depth] & assignment->roomy[r]);

	FOR_EACH_BIT (bin, rings[depth] & assignment->roomy[r])
		if (bins[bin].room[r] > bins[to].room[r])
			to = (int32_t) bin;
	while (--depth >= 0)
	{
		uint64_t givers = 0;
		int32_t from;

		FOR_EACH_BIT (bin, rings[depth])
			givers |= ((bins[bin].outlets & ~balancer->blocked[bin]) >> to & 1) << bin;
		from = any_bin(balancer, givers);
		spend(assignment->run, 50 + 2 * assignment->parcels->words);
		if (!hand_over(assignment, r, from, to, wanted))
			balancer->blocked[from] |= BIT(to);
		if (bins[from].room[r] <= 0)
			return;
		to = from;
	}
}

/* Moves out what a bin no longer takes, even into an overload.  False if too much has moved. */
static bool
unload_strays(const Balancer *balancer, int32_t from)
{
	Assignment *assignment = balancer->assignment;
	const Bin *bin = &assignment->bins[from];

	for (int32_t word = assignment->parcels->words - 1; word >= 0; word--)
		FOR_EACH_BIT (bit, bin->holds[word] & ~bin->takes[word])
		{
			int32_t parcel = word * 64 + (int32_t) bit;
			uint64_t takers = assignment->takers[parcel];

			if (takers & assignment->roomy[0])
				takers &= assignment->roomy[0];
			if (takers == 0 || !assignment_shift(assignment, parcel, any_bin(balancer, takers)))
				return false;
		}
	return true;
}

static bool
relieve_overloads(Balancer *balancer, Jam *jam)
{
	Assignment *assignment = balancer->assignment;
	int32_t r = balancer->measure;
	uint64_t rings[MOST_BINS + 1];

	if (assignment->overloaded[r] != 0)
		memset(balancer->blocked, 0, sizeof(balancer->blocked));
	for (int32_t paths = 0; assignment->overloaded[r] != 0; paths++)
	{
		int32_t source = lowest_bit(assignment->overloaded[r]);
		int32_t depth = find_room(balancer, source, rings, &jam->full);

		if (depth != NONE && paths < MOST_PATHS)
		{
			draw_room(balancer, rings, depth, -assignment->bins[source].room[r]);
			continue;
		}
		jam->measure = r;
		FOR_EACH_BIT (bin, jam->full)
		{
			jam->excess -= MIN(assignment->bins[bin].room[r], 0);
			for (int32_t word = 0; word < assignment->parcels->words; word++)
				jam->stuck[word] |= assignment->bins[bin].holds[word];
			spend(assignment->run, 5 + assignment->parcels->words);
		}
		return false;
	}
	return true;
}

bool
balance(Assignment *assignment, Jam *jam)
{
	const Parcels *parcels = assignment->parcels;
	int32_t shifts = assignment->shift_count;
	bool balanced = true;
	Balancer balancer;

	balancer.assignment = assignment;
	balancer.turn = random_below(assignment->run, MOST_BINS);
	*jam =
		(Jam){.farthest = NONE, .stuck = memset(jam->stuck, 0, sizeof(uint64_t) * parcels->words)};
	FOR_EACH_BIT (bin, assignment->changed_types)
		balanced = balanced && unload_strays(&balancer, (int32_t) bin);
	for (balancer.measure = 0; balancer.measure < parcels->measure_count && balanced;
		 balancer.measure++)
		balanced = relieve_overloads(&balancer, jam);
	for (int32_t word = parcels->words - 1; word >= 0 && !balanced; word--)
	{
		jam->stuck[word] &= ~parcels->locked[word];
		if (jam->stuck[word] == 0)
			continue;
		jam->first_word = word;
		jam->farthest = MAX(jam->farthest, word * 64 + highest_bit(jam->stuck[word]));
	}
	spend(assignment->run,
		  INT64_C(30) * (assignment->shift_count - shifts) + INT64_C(4) * parcels->words + 60);
	return balanced;
}
