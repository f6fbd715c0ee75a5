/*
 * handover.c
 *	  Passes load from one bin to another, by moving and swapping whole parcels.
 */
#include "solver/search/layout/handover.h"

#include <string.h>

#define MOST_SWAPPABLE 24

/* Two parcels are swapped for one only between bins with at most this many pairs to offer. */
#define MOST_PAIRS_FOR_TRIPLES 49

/* Where loads are small whole numbers, a bit for each sum finds the best swap of any size. */
#define SUM_WORDS 8

/* The parcels that could change sides, by their size: first the giver's, and then the taker's. */
typedef struct Trade
{
	Assignment *assignment;
	int32_t from;
	int32_t to;
	double room;
	double wanted;
	int32_t givens;
	int32_t count;
	SortEntry parcels[2 * MOST_SWAPPABLE];
} Trade;

typedef struct Swap
{
	double net;
	int32_t parcels[3]; /* the last may be NONE */
} Swap;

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

static inline void
list_movable(Trade *trade, int32_t measure, int32_t from, int32_t to)
{
	const Assignment *assignment = trade->assignment;
	int32_t end = trade->count + MOST_SWAPPABLE;

	for (int32_t word = 0; word < assignment->parcels->words; word++)
		FOR_EACH_BIT (bit, assignment->bins[from].holds[word] & assignment->bins[to].takes[word])
		{
			int32_t parcel = word * 64 + (int32_t) bit;

			trade->parcels[trade->count++] =
				(SortEntry){assignment->parcels->parcels[parcel].size[measure], parcel};
			if (trade->count == end)
				return;
		}
}

static void
change_sides(const Trade *trade, const int32_t *parcels, int32_t count)
{
	Assignment *assignment = trade->assignment;

	if (assignment->shift_count + count > MOST_SHIFTS)
		return;
	for (int32_t i = 0; i < count && parcels[i] != NONE; i++)
		assignment_shift(assignment, parcels[i],
						 trade->from + trade->to - assignment->holder[parcels[i]]);
}

static inline void
consider_swap(const Trade *trade, Swap swap, Swap *best)
{
	if (((swap.net > best->net) & (swap.net <= trade->room)) &&
		trade_fits(trade->assignment, trade->from, trade->to, swap.parcels, 3))
		*best = swap;
}

/* Makes the swap that passes on the most, or the first that passes on what is wanted. */
static void
swap_a_few(const Trade *trade)
{
	const SortEntry *given = trade->parcels;
	const SortEntry *taken = given + trade->givens;
	int32_t takens = trade->count - trade->givens;
	bool triples = trade->givens * takens <= MOST_PAIRS_FOR_TRIPLES;
	Swap best = {0, {NONE, NONE, NONE}};
	int64_t work = 0;

	for (int32_t g = 0; g < trade->givens && best.net < trade->wanted;
		 g++, work += INT64_C(3) * takens)
		for (int32_t t = 0; t < takens; t++)
			consider_swap(
				trade, (Swap){given[g].key - taken[t].key, {given[g].index, taken[t].index, NONE}},
				&best);
	for (int32_t g = 0; g < trade->givens && best.net < trade->wanted && triples;
		 g++, work += INT64_C(16) * takens)
		for (int32_t t = 0; t < takens; t++)
		{
			double net = given[g].key - taken[t].key;
			const SortEntry *third = net > 0 ? taken : given;
			double sign = net > 0 ? -1 : 1;

			for (int32_t i = 0; i < (net > 0 ? t : g); i++)
				consider_swap(trade,
							  (Swap){net + sign * third[i].key,
									 {given[g].index, taken[t].index, third[i].index}},
							  &best);
		}
	spend(trade->assignment->run, work);
	change_sides(trade, best.parcels, 3);
}

/* Row i has a bit for each sum, below 64 times `words`, that some of the first i parcels make. */
static void
list_sums(const Trade *trade, int32_t words, uint64_t (*sums)[SUM_WORDS])
{
	memset(sums[0], 0, sizeof(sums[0]));
	sums[0][0] = 1;
	for (int32_t i = 0; i < trade->count; i++)
	{
		int32_t size = (int32_t) MIN(trade->parcels[i].key, 64 * SUM_WORDS);
		uint64_t carry = 0;

		memcpy(sums[i + 1], sums[i], sizeof(sums[0]));
		for (int32_t word = 0; word + size / 64 < words; word++)
		{
			sums[i + 1][word + size / 64] |= sums[i][word] << (size & 63) | carry;
			carry = sums[i][word] >> 1 >> (63 - (size & 63));
		}
	}
	spend(trade->assignment->run, (int64_t) trade->count * (8 + 2 * words));
}

/* The same, among all swaps.  The taker's side of the trade now comes to `held`. */
static void
swap_by_sums(const Trade *trade, int32_t held)
{
	uint64_t sums[2 * MOST_SWAPPABLE + 1][SUM_WORDS];
	int32_t moved[2 * MOST_SWAPPABLE];
	int32_t most = held + (int32_t) trade->room;
	int32_t enough = held + (int32_t) trade->wanted;
	int32_t sum = enough;
	int32_t count = 0;

	list_sums(trade, most / 64 + 1, sums);
	while (sum <= most && !has_bit(sums[trade->count], sum))
		sum++;
	for (sum = sum <= most ? sum : enough; !has_bit(sums[trade->count], sum);)
		sum--;

	/* Each parcel stays where it is if the rest can still make up the sum. */
	for (int32_t i = trade->count - 1; i >= 0; i--)
	{
		double size = trade->parcels[i].key;
		bool was_in = i >= trade->givens;
		bool in =
			was_in ? size <= sum && has_bit(sums[i], sum - (int32_t) size) : !has_bit(sums[i], sum);

		sum -= in ? (int32_t) size : 0;
		moved[count] = trade->parcels[i].index;
		count += in != was_in;
	}
	change_sides(trade, moved, count);
}

static void
swap_parcels(Assignment *assignment, int32_t measure, int32_t from, int32_t to, double wanted)
{
	double held = 0;
	Trade trade;

	trade.assignment = assignment;
	trade.from = from;
	trade.to = to;
	trade.room = assignment->bins[to].room[measure];
	trade.wanted = wanted;
	trade.count = 0;
	list_movable(&trade, measure, from, to);
	trade.givens = trade.count;
	if (trade.givens > 0)
		list_movable(&trade, measure, to, from);
	spend(assignment->run, 40 + 4 * (assignment->parcels->words + trade.count));
	if (trade.count == trade.givens)
		return;
	for (int32_t i = trade.givens; i < trade.count; i++)
		held += trade.parcels[i].key;
	if (assignment->parcels->measure_count == 1 && held + trade.room < 64 * SUM_WORDS)
		swap_by_sums(&trade, (int32_t) held);
	else
		swap_a_few(&trade);
}

/* Far parcels go to the farther bin. */
bool
hand_over(Assignment *assignment, int32_t measure, int32_t from, int32_t to, double wanted)
{
	const Bin *giver = &assignment->bins[from];
	const Bin *taker = &assignment->bins[to];
	const double *room = &taker->room[measure];
	double before = *room;
	double goal = MAX(before - wanted, 0);
	int32_t words = assignment->parcels->words;
	bool outwards = taker->type.level > giver->type.level;

	for (int32_t w = 0; w < words; w++)
	{
		int32_t word = outwards ? words - 1 - w : w;

		FOR_EACH_BIT (bit, giver->holds[word] & taker->takes[word])
		{
			int32_t parcel = word * 64 + (int32_t) bit;

			if (assignment->parcels->parcels[parcel].size[measure] <= *room &&
				trade_fits(assignment, from, to, &parcel, 1) &&
				assignment_shift(assignment, parcel, to) && *room <= goal)
				return true;
		}
	}
	if (*room > goal)
		swap_parcels(assignment, measure, from, to, *room - goal);
	return *room < before;
}
