/*
 * balance.c
 *	  Mends a loading after its types have changed, by chains of moves and swaps.
 *
 * This is the augmenting path of a maximum flow, but with whole demands: a step of the path
 * passes on what fits by moving some, or swapping a few, and is blocked if nothing does.
 */
#include "solver/search/balance.h"

#include <string.h>

#define MOST_PATHS 24
#define MOST_SWAPPABLE 24

/* Two demands are swapped for one only between bays with at most this many pairs to offer. */
#define MOST_PAIRS_FOR_TRIPLES 49

typedef struct Balancer
{
	Loading *loading;
	int32_t resource;
	int32_t turn; /* where the choice among equal bays starts, so that none is favoured */
	uint64_t blocked[MOST_BAYS];
} Balancer;

typedef struct Swap
{
	double net;
	int32_t demands[3]; /* the last may be NONE */
} Swap;

static inline int32_t
any_bay(const Balancer *balancer, uint64_t bays)
{
	int32_t turn = balancer->turn;

	return (lowest_bit(bays >> turn | bays << (-turn & 63)) + turn) & 63;
}

/* Whether trading these demands between two bays leaves no resource more overloaded. */
static inline bool
trade_fits(const Loading *loading, int32_t from, int32_t to, const int32_t *demands, int32_t count)
{
	for (int32_t r = 0; r < loading->lanes->resource_count; r++)
	{
		double net = 0;

		for (int32_t i = 0; i < count && demands[i] != NONE; i++)
			net += (loading->holder[demands[i]] == from ? 1 : -1) *
				   loading->lanes->demands[demands[i]].size[r];
		if (net != 0 && fabs(net) > loading->bays[net > 0 ? to : from].room[r])
			return false;
	}
	return true;
}

static inline int32_t
list_movable(const Balancer *balancer, int32_t from, int32_t to, Keyed *demands)
{
	const Loading *loading = balancer->loading;
	int32_t count = 0;

	for (int32_t word = 0; word < loading->lanes->words; word++)
		FOR_EACH_BIT (bit, loading->bays[from].holds[word] & loading->bays[to].takes[word])
		{
			int32_t demand = word * 64 + (int32_t) bit;

			demands[count++] =
				(Keyed){loading->lanes->demands[demand].size[balancer->resource], demand};
			if (count == MOST_SWAPPABLE)
				return count;
		}
	return count;
}

static inline void
consider_swap(const Balancer *balancer, int32_t from, int32_t to, Swap swap, Swap *best)
{
	double room = balancer->loading->bays[to].room[balancer->resource];

	if (((swap.net > best->net) & (swap.net <= room)) &&
		trade_fits(balancer->loading, from, to, swap.demands, 3))
		*best = swap;
}

/* The swap that passes on the most, or the first that passes on `wanted`. */
static Swap
find_swap(const Balancer *balancer, int32_t from, int32_t to, double wanted)
{
	Keyed given[MOST_SWAPPABLE];
	Keyed taken[MOST_SWAPPABLE];
	int32_t givens = list_movable(balancer, from, to, given);
	int32_t takens = givens > 0 ? list_movable(balancer, to, from, taken) : 0;
	bool triples = givens * takens <= MOST_PAIRS_FOR_TRIPLES;
	Swap best = {0, {NONE, NONE, NONE}};
	int64_t work = 80 + 4 * balancer->loading->lanes->words + 4 * (givens + takens);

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
			const Keyed *third = net > 0 ? taken : given;
			double sign = net > 0 ? -1 : 1;

			for (int32_t i = 0; i < (net > 0 ? t : g); i++)
				consider_swap(balancer, from, to,
							  (Swap){net + sign * third[i].key,
									 {given[g].index, taken[t].index, third[i].index}},
							  &best);
		}
	spend(balancer->loading->lanes->problem->run, work);
	return best;
}

/* Passes on about `wanted`, as far as the taker has room.  Far demands go to the farther bay. */
static bool
pass_on(const Balancer *balancer, int32_t from, int32_t to, double wanted)
{
	Loading *loading = balancer->loading;
	const Bay *giver = &loading->bays[from];
	const Bay *taker = &loading->bays[to];
	const double *room = &taker->room[balancer->resource];
	double before = *room;
	double goal = MAX(before - wanted, 0);
	int32_t words = loading->lanes->words;
	bool outwards = taker->type.level > giver->type.level;
	Swap swap;

	for (int32_t w = 0; w < words; w++)
	{
		int32_t word = outwards ? words - 1 - w : w;

		FOR_EACH_BIT (bit, giver->holds[word] & taker->takes[word])
		{
			int32_t demand = word * 64 + (int32_t) bit;

			if (loading->lanes->demands[demand].size[balancer->resource] <= *room &&
				trade_fits(loading, from, to, &demand, 1) && loading_shift(loading, demand, to) &&
				*room <= goal)
				return true;
		}
	}
	swap = find_swap(balancer, from, to, *room - goal);
	if (loading->shift_count + 3 <= MOST_SHIFTS)
		for (int32_t i = 0; i < 3 && swap.demands[i] != NONE; i++)
			loading_shift(loading, swap.demands[i], from + to - loading->holder[swap.demands[i]]);
	return *room < before;
}

/*
 * A breadth-first search from an overloaded bay.  Returns the first ring with any room, or NONE
 * if all that it can reach has too little.
 */
static int32_t
find_room(const Balancer *balancer, int32_t source, uint64_t *rings, uint64_t *reached)
{
	Loading *loading = balancer->loading;
	double room = loading->bays[source].room[balancer->resource];
	int32_t nearest = NONE;

	*reached = rings[0] = BIT(source);
	for (int32_t depth = 1; room < 0; depth++)
	{
		uint64_t next = 0;

		FOR_EACH_BIT (bay, rings[depth - 1])
			next |= loading_outlets(loading, (int32_t) bay) & ~balancer->blocked[bay];
		spend(loading->lanes->problem->run, 60);
		rings[depth] = next & ~*reached;
		if (rings[depth] == 0)
			return NONE;
		*reached |= next;
		FOR_EACH_BIT (bay, rings[depth] & loading->roomy[balancer->resource])
		{
			room += loading->bays[bay].room[balancer->resource];
			nearest = nearest == NONE ? depth : nearest;
		}
	}
	return nearest;
}

/* Draws room from the roomiest bay of a ring inwards, a ring at a time, until a step is blocked. */
static void
draw_room(Balancer *balancer, const uint64_t *rings, int32_t depth, double wanted)
{
	Loading *loading = balancer->loading;
	const Bay *bays = loading->bays;
	int32_t r = balancer->resource;
	int32_t to = any_bay(balancer, rings[depth] & loading->roomy[r]);

	FOR_EACH_BIT (bay, rings[depth] & loading->roomy[r])
		if (bays[bay].room[r] > bays[to].room[r])
			to = (int32_t) bay;
	while (--depth >= 0)
	{
		uint64_t givers = 0;
		int32_t from;

		FOR_EACH_BIT (bay, rings[depth])
			givers |= ((bays[bay].outlets & ~balancer->blocked[bay]) >> to & 1) << bay;
		from = any_bay(balancer, givers);
		spend(loading->lanes->problem->run, 80 + 2 * loading->lanes->words);
		if (!pass_on(balancer, from, to, wanted))
			balancer->blocked[from] |= BIT(to);
		if (bays[from].room[r] <= 0)
			return;
		to = from;
	}
}

/* Moves out what a bay no longer takes, even into an overload.  Returns whether all found a bay. */
static bool
unload_strays(const Balancer *balancer, int32_t from, Jam *jam)
{
	Loading *loading = balancer->loading;
	const Bay *bay = &loading->bays[from];
	bool placed = true;

	for (int32_t word = loading->lanes->words - 1; word >= 0; word--)
		FOR_EACH_BIT (bit, bay->holds[word] & ~bay->takes[word])
		{
			int32_t demand = word * 64 + (int32_t) bit;
			uint64_t takers = loading->takers[demand];

			if (takers & loading->roomy[QUANTITY])
				takers &= loading->roomy[QUANTITY];
			if (takers != 0 && loading_shift(loading, demand, any_bay(balancer, takers)))
				continue;
			jam->excess += loading->lanes->demands[demand].size[QUANTITY];
			jam->stuck[word] |= BIT(bit);
			placed = false;
		}
	return placed;
}

static bool
relieve_overloads(Balancer *balancer, Jam *jam)
{
	Loading *loading = balancer->loading;
	int32_t r = balancer->resource;
	uint64_t rings[MOST_BAYS + 1];

	if (loading->overloaded[r] != 0)
		memset(balancer->blocked, 0, sizeof(balancer->blocked));
	for (int32_t paths = 0; loading->overloaded[r] != 0; paths++)
	{
		int32_t source = lowest_bit(loading->overloaded[r]);
		int32_t depth = find_room(balancer, source, rings, &jam->full);

		if (depth != NONE && paths < MOST_PATHS)
		{
			draw_room(balancer, rings, depth, -loading->bays[source].room[r]);
			continue;
		}
		jam->resource = r;
		FOR_EACH_BIT (bay, jam->full)
		{
			jam->excess -= MIN(loading->bays[bay].room[r], 0);
			for (int32_t word = 0; word < loading->lanes->words; word++)
				jam->stuck[word] |= loading->bays[bay].holds[word];
			spend(loading->lanes->problem->run, 5 + loading->lanes->words);
		}
		return false;
	}
	return true;
}

bool
balance(Loading *loading, Jam *jam)
{
	const Lanes *lanes = loading->lanes;
	int32_t shifts = loading->shift_count;
	bool balanced = true;
	Balancer balancer;

	balancer.loading = loading;
	balancer.turn = random_below(lanes->problem->run, MOST_BAYS);
	*jam = (Jam){.stuck = memset(jam->stuck, 0, sizeof(uint64_t) * lanes->words)};
	FOR_EACH_BIT (bay, loading->retyped)
		balanced &= unload_strays(&balancer, (int32_t) bay, jam);
	for (balancer.resource = 0; balancer.resource < lanes->resource_count && balanced;
		 balancer.resource++)
		balanced = relieve_overloads(&balancer, jam);
	spend(lanes->problem->run,
		  INT64_C(30) * (loading->shift_count - shifts) + INT64_C(4) * lanes->words + 60);
	return balanced;
}
