/*
 * transfer.c
 *	  Passes load from one bin to another, by moving and swapping whole lots.
 */
#include "solver/search/layout/transfer.h"

#include <string.h>

#include "solver/search/layout/tuning.h"

/* The lots that could change sides, by their size: first the giver's, and then the taker's. */
typedef struct LotExchange
{
	Assignment *assignment;
	int32_t from;
	int32_t to;
	double room;
	double wanted;
	int32_t givens;
	int32_t count;
	SortEntry lots[2 * MOST_SWAPPABLE];
} LotExchange;

typedef struct LotSwap
{
	double net;
	int32_t lots[3]; /* the last may be NONE */
} LotSwap;

/* Whether exchanging these lots between two bins leaves no measure more overloaded. */
static inline bool
exchange_fits(const Assignment *assignment, int32_t from, int32_t to, const int32_t *lots,
			  int32_t count)
{
	for (int32_t r = 0; r < assignment->lots->measure_count; r++)
	{
		double net = 0;

		for (int32_t i = 0; i < count && lots[i] != NONE; i++)
			net += (assignment->holder[lots[i]] == from ? 1 : -1) *
				   assignment->lots->lots[lots[i]].size[r];
		if (net != 0 && fabs(net) > assignment->bins[net > 0 ? to : from].room[r])
			return false;
	}
	return true;
}

static inline void
list_movable(LotExchange *exchange, int32_t measure, int32_t from, int32_t to)
{
	const Assignment *assignment = exchange->assignment;
	int32_t end = exchange->count + MOST_SWAPPABLE;

	for (int32_t word = 0; word < assignment->lots->words; word++)
		FOR_EACH_BIT (bit, assignment->bins[from].holds[word] & assignment->bins[to].takes[word])
		{
			int32_t lot = word * 64 + (int32_t) bit;

			exchange->lots[exchange->count++] =
				(SortEntry){assignment->lots->lots[lot].size[measure], lot};
			if (exchange->count == end)
				return;
		}
}

static void
change_sides(const LotExchange *exchange, const int32_t *lots, int32_t count)
{
	Assignment *assignment = exchange->assignment;

	if (assignment->reassignment_count + count > MOST_REASSIGNMENTS)
		return;
	for (int32_t i = 0; i < count && lots[i] != NONE; i++)
		assignment_reassign(assignment, lots[i],
							exchange->from + exchange->to - assignment->holder[lots[i]]);
}

static inline void
consider_swap(const LotExchange *exchange, LotSwap swap, LotSwap *best)
{
	if (((swap.net > best->net) & (swap.net <= exchange->room)) &&
		exchange_fits(exchange->assignment, exchange->from, exchange->to, swap.lots, 3))
		*best = swap;
}

/* Makes the swap that passes on the most, or the first that passes on what is wanted. */
static void
swap_a_few(const LotExchange *exchange)
{
	const SortEntry *given = exchange->lots;
	const SortEntry *taken = given + exchange->givens;
	int32_t takens = exchange->count - exchange->givens;
	bool triples = exchange->givens * takens <= MOST_PAIRS_FOR_TRIPLES;
	LotSwap best = {0, {NONE, NONE, NONE}};
	int64_t work = 0;

	for (int32_t g = 0; g < exchange->givens && best.net < exchange->wanted;
		 g++, work += INT64_C(3) * takens)
		for (int32_t t = 0; t < takens; t++)
			consider_swap(
				exchange,
				(LotSwap){given[g].key - taken[t].key, {given[g].index, taken[t].index, NONE}},
				&best);
	for (int32_t g = 0; g < exchange->givens && best.net < exchange->wanted && triples;
		 g++, work += INT64_C(16) * takens)
		for (int32_t t = 0; t < takens; t++)
		{
			double net = given[g].key - taken[t].key;
			const SortEntry *third = net > 0 ? taken : given;
			double sign = net > 0 ? -1 : 1;

			for (int32_t i = 0; i < (net > 0 ? t : g); i++)
				consider_swap(exchange,
							  (LotSwap){net + sign * third[i].key,
										{given[g].index, taken[t].index, third[i].index}},
							  &best);
		}
	spend(exchange->assignment->run, work);
	change_sides(exchange, best.lots, 3);
}

/* Row i has a bit for each sum, below 64 times `words`, that some of the first i lots make. */
static void
list_sums(const LotExchange *exchange, int32_t words, uint64_t (*sums)[SUM_WORDS])
{
	memset(sums[0], 0, sizeof(sums[0]));
	sums[0][0] = 1;
	for (int32_t i = 0; i < exchange->count; i++)
	{
		int32_t size = (int32_t) MIN(exchange->lots[i].key, 64 * SUM_WORDS);
		uint64_t carry = 0;

		memcpy(sums[i + 1], sums[i], sizeof(sums[0]));
		for (int32_t word = 0; word + size / 64 < words; word++)
		{
			sums[i + 1][word + size / 64] |= sums[i][word] << (size & 63) | carry;
			carry = sums[i][word] >> 1 >> (63 - (size & 63));
		}
	}
	spend(exchange->assignment->run, (int64_t) exchange->count * (8 + 2 * words));
}

/* The same, among all swaps.  The taker's side of the exchange now comes to `held`. */
static void
swap_by_sums(const LotExchange *exchange, int32_t held)
{
	uint64_t sums[2 * MOST_SWAPPABLE + 1][SUM_WORDS];
	int32_t moved[2 * MOST_SWAPPABLE];
	int32_t most = held + (int32_t) exchange->room;
	int32_t enough = held + (int32_t) exchange->wanted;
	int32_t sum = enough;
	int32_t count = 0;

	list_sums(exchange, most / 64 + 1, sums);
	while (sum <= most && !has_bit(sums[exchange->count], sum))
		sum++;
	for (sum = sum <= most ? sum : enough; !has_bit(sums[exchange->count], sum);)
		sum--;

	/* Each lot stays where it is if the rest can still make up the sum. */
	for (int32_t i = exchange->count - 1; i >= 0; i--)
	{
		double size = exchange->lots[i].key;
		bool was_in = i >= exchange->givens;
		bool in =
			was_in ? size <= sum && has_bit(sums[i], sum - (int32_t) size) : !has_bit(sums[i], sum);

		sum -= in ? (int32_t) size : 0;
		moved[count] = exchange->lots[i].index;
		count += in != was_in;
	}
	change_sides(exchange, moved, count);
}

static void
swap_lots(Assignment *assignment, int32_t measure, int32_t from, int32_t to, double wanted)
{
	double held = 0;
	LotExchange exchange;

	exchange.assignment = assignment;
	exchange.from = from;
	exchange.to = to;
	exchange.room = assignment->bins[to].room[measure];
	exchange.wanted = wanted;
	exchange.count = 0;
	list_movable(&exchange, measure, from, to);
	exchange.givens = exchange.count;
	if (exchange.givens > 0)
		list_movable(&exchange, measure, to, from);
	spend(assignment->run, 40 + 4 * (assignment->lots->words + exchange.count));
	if (exchange.count == exchange.givens)
		return;
	for (int32_t i = exchange.givens; i < exchange.count; i++)
		held += exchange.lots[i].key;
	if (assignment->lots->measure_count == 1 && held + exchange.room < 64 * SUM_WORDS)
		swap_by_sums(&exchange, (int32_t) held);
	else
		swap_a_few(&exchange);
}

/* Far lots go to the farther bin. */
bool
transfer_load(Assignment *assignment, int32_t measure, int32_t from, int32_t to, double wanted)
{
	const Bin *giver = &assignment->bins[from];
	const Bin *taker = &assignment->bins[to];
	const double *room = &taker->room[measure];
	double before = *room;
	double goal = MAX(before - wanted, 0);
	int32_t words = assignment->lots->words;
	bool outwards = taker->type.level > giver->type.level;

	for (int32_t w = 0; w < words; w++)
	{
		int32_t word = outwards ? words - 1 - w : w;

		FOR_EACH_BIT (bit, giver->holds[word] & taker->takes[word])
		{
			int32_t lot = word * 64 + (int32_t) bit;

			if (assignment->lots->lots[lot].size[measure] <= *room &&
				exchange_fits(assignment, from, to, &lot, 1) &&
				assignment_reassign(assignment, lot, to) && *room <= goal)
				return true;
		}
	}
	if (*room > goal)
		swap_lots(assignment, measure, from, to, *room - goal);
	return *room < before;
}
