/*
 * balance.c
 *	  Mends an assignment after its types have changed, by chains of moves and swaps.
 *
 * This is the augmenting path of a maximum flow, but with whole parcels: a step of the path
 * passes on what fits by moving some, or swapping a few, and is blocked if nothing does.
 */
#include "solver/search/balance.h"

#include <string.h>

#define MOST_PATHS 24
#define MOST_SWAPPABLE 24

/* Two parcels are swapped for one only between bins with at most this many pairs to offer. */
#define MOST_PAIRS_FOR_TRIPLES 49

typedef struct Balancer
{
	Assignment *assignment;
	int32_t measure;
	int32_t turn; /* where the choice among equal bins starts, so that none is favoured */
	uint64_t blocked[MOST_BINS];
} Balancer;

typedef struct Swap
{
	double net;
	int32_t parcels[3]; /* the last may be NONE */
} Swap;

static inline int32_t
any_bin(const Balancer *balancer, uint64_t bins)
{
	int32_t turn = balancer->turn;

	return (lowest_bit(bins >> turn | bins << (-turn & 63)) + turn) & 63;
}

/* Whether trading these parcels between two bins leaves no measure more overloaded. */
static inline bool
trade_fits(const Assignment *assignment, int32_t from, int32_t to, const int32_t *parcels,
		   int32_t count)
{
	for (int32_t r = 0; r < assignment->parcels->measure_count; r++)
	{
		double net = 0;

		for (int32_t i = 0; i < count && parcels[i] != NONE; i++)
			net += (assignment->holder[parcels[i]] == from ? 1 : -1) *
				   assignment->parcels->parcels[parcels[i]].size[r];
		if (net != 0 && fabs(net) > assignment->bins[net > 0 ? to : from].room[r])
			return false;
	}
	return true;
}

static inline int32_t
list_movable(const Balancer *balancer, int32_t from, int32_t to, SortEntry *parcels)
{
	const Assignment *assignment = balancer->assignment;
	int32_t count = 0;

	for (int32_t word = 0; word < assignment->parcels->words; word++)
		FOR_EACH_BIT (bit, assignment->bins[from].holds[word] & assignment->bins[to].takes[word])
		{
			int32_t parcel = word * 64 + (int32_t) bit;

			parcels[count++] =
				(SortEntry){assignment->parcels->parcels[parcel].size[balancer->measure], parcel};
			if (count == MOST_SWAPPABLE)
				return count;
		}
	return count;
}

static inline void
consider_swap(const Balancer *balancer, int32_t from, int32_t to, Swap swap, Swap *best)
{
	double room = balancer->assignment->bins[to].room[balancer->measure];

	if (((swap.net > best->net) & (swap.net <= room)) &&
		trade_fits(balancer->assignment, from, to, swap.parcels, 3))
		*best = swap;
}

/* The swap that passes on the most, or the first that passes on `wanted`. */
static Swap
find_swap(const Balancer *balancer, int32_t from, int32_t to, double wanted)
{
	SortEntry given[MOST_SWAPPABLE];
	SortEntry taken[MOST_SWAPPABLE];
	int32_t givens = list_movable(balancer, from, to, given);
	int32_t takens = givens > 0 ? list_movable(balancer, to, from, taken) : 0;
	bool triples = givens * takens <= MOST_PAIRS_FOR_TRIPLES;
	Swap best = {0, {NONE, NONE, NONE}};
	int64_t work = 80 + 4 * balancer->assignment->parcels->words + 4 * (givens + takens);

	for (int32_t g = 0; g < givens && best.net < wanted; g++, work += INT64_C(3) * takens)
		for (int32_t t = 0; t < takens; t++)
			consider_swap(
				balancer, from, to,
				(Swap){given[g].key - taken[t].key, {given[g].index, taken[t].index, NONE}}, &best);
	for (int32_t g = 0; g < givens && best.net < wanted && triples;
		 g++, work += INT64_C(16) * takens)
		for (int32_t t = 0; t < takens; t++)
		{
			double net = given[g].key - taken[t].key;
			const SortEntry *third = net > 0 ? taken : given;
			double sign = net > 0 ? -1 : 1;

			for (int32_t i = 0; i < (net > 0 ? t : g); i++)
				consider_swap(balancer, from, to,
							  (Swap){net + sign * third[i].key,
									 {given[g].index, taken[t].index, third[i].index}},
							  &best);
		}
	spend(balancer->assignment->run, work);
	return best;
}

/* Passes on about `wanted`, as far as the taker has room.  Far parcels go to the farther bin. */
static bool
pass_on(const Balancer *balancer, int32_t from, int32_t to, double wanted)
{
	Assignment *assignment = balancer->assignment;
	const Bin *giver = &assignment->bins[from];
	const Bin *taker = &assignment->bins[to];
	const double *room = &taker->room[balancer->measure];
	double before = *room;
	double goal = MAX(before - wanted, 0);
	int32_t words = assignment->parcels->words;
	bool outwards = taker->type.level > giver->type.level;
	Swap swap;

	for (int32_t w = 0; w < words; w++)
	{
		int32_t word = outwards ? words - 1 - w : w;

		FOR_EACH_BIT (bit, giver->holds[word] & taker->takes[word])
		{
			int32_t parcel = word * 64 + (int32_t) bit;

			if (assignment->parcels->parcels[parcel].size[balancer->measure] <= *room &&
				trade_fits(assignment, from, to, &parcel, 1) &&
				assignment_shift(assignment, parcel, to) && *room <= goal)
				return true;
		}
	}
	swap = find_swap(balancer, from, to, *room - goal);
	if (assignment->shift_count + 3 <= MOST_SHIFTS)
		for (int32_t i = 0; i < 3 && swap.parcels[i] != NONE; i++)
			assignment_shift(assignment, swap.parcels[i],
							 from + to - assignment->holder[swap.parcels[i]]);
	return *room < before;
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
		spend(assignment->run, 80 + 2 * assignment->parcels->words);
		if (!pass_on(balancer, from, to, wanted))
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
