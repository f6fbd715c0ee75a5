/*
 * transportation.c
 *	  Gives each of many claims one of a few types, of which there are only so many, at the least
 *cost.
 *
 * It is solved by successive shortest paths: a new claim takes a type, which may push a holder of
 * that type on to another, and so on to a free one.  A heap for each pair of types has the cheapest
 * push at hand, so a claim costs no more for there being many others.
 */
#include "postgres.h"

#include "lib/pairingheap.h"
#include "miscadmin.h"

#include "instance/instance.h"
#include "pg/audit/transportation.h"

/* Beside the real types there is one more, dearer than any chain of pushes, and never full. */
#define MAX_TYPES (MAX_VEHICLES + 1)
#define COST_OF_NO_TYPE (MAX_CLAIM_COST * MAX_TYPES)
#define OUT_OF_REACH PG_INT64_MAX

/* The move of one claim from the type that it holds to another. */
typedef struct Push
{
	pairingheap_node node;
	int64 cost;
	int32 claim;
} Push;

typedef struct Market
{
	Claim *claims;
	int32 type_count;
	int32 left[MAX_TYPES];
	bool scarce[MAX_TYPES]; /* it could run out, so its holders may be pushed */
	Push **pushes;          /* for each claim, one to each type; NULL until it holds a scarce one */
	pairingheap *heaps[MAX_TYPES][MAX_TYPES];

	/* What a claim would pay for one more of a type.  With these, no push has a negative cost. */
	int64 tolls[MAX_TYPES];
} Market;

/* The cheapest way found to take one more of a type. */
typedef struct Offer
{
	int64 cost;
	int32 mover; /* the claim that takes it, and leaves its own type if it has one */
	bool settled;
} Offer;

static int64
claim_cost(const Market *market, int32 claim, int32 type)
{
	return type == market->type_count - 1 ? COST_OF_NO_TYPE : market->claims[claim].costs[type];
}

/* The greatest comes first in a heap. */
static int
compare_pushes(const pairingheap_node *left, const pairingheap_node *right, void *unused)
{
	const Push *a = (const Push *) left;
	const Push *b = (const Push *) right;

	if (a->cost != b->cost)
		return a->cost < b->cost ? 1 : -1;
	return b->claim - a->claim;
}

static bool
may_be_pushed(const Market *market, int32 claim, int32 from, int32 to)
{
	return from != NONE && market->scarce[from] && to != from &&
		   claim_cost(market, claim, to) != NOT_ALLOWED;
}

static void
move_claim(Market *market, int32 claim, int32 type)
{
	int32 vacated = market->claims[claim].type;

	market->claims[claim].type = type;
	if (market->scarce[type] && market->pushes[claim] == NULL)
		market->pushes[claim] = palloc(sizeof(Push) * market->type_count);
	for (int32 to = 0; to < market->type_count; to++)
	{
		if (may_be_pushed(market, claim, vacated, to))
			pairingheap_remove(market->heaps[vacated][to], &market->pushes[claim][to].node);
		if (!may_be_pushed(market, claim, type, to))
			continue;
		market->pushes[claim][to] =
			(Push){.cost = claim_cost(market, claim, to) - claim_cost(market, claim, type),
				   .claim = claim};
		pairingheap_add(market->heaps[type][to], &market->pushes[claim][to].node);
	}
}

static int32
nearest_open_type(const Market *market, const Offer *offers)
{
	int32 nearest = market->type_count - 1;

	for (int32 type = nearest - 1; type >= 0; type--)
		if (!offers[type].settled && offers[type].cost != OUT_OF_REACH &&
			offers[type].cost + market->tolls[type] <=
				offers[nearest].cost + market->tolls[nearest])
			nearest = type;
	return nearest;
}

static void
push_from(const Market *market, Offer *offers, int32 from)
{
	offers[from].settled = true;
	for (int32 to = 0; to < market->type_count; to++)
	{
		const Push *push;

		if (offers[to].settled || pairingheap_is_empty(market->heaps[from][to]))
			continue;
		push = (const Push *) pairingheap_first(market->heaps[from][to]);
		if (offers[from].cost + push->cost < offers[to].cost)
			offers[to] = (Offer){.cost = offers[from].cost + push->cost, .mover = push->claim};
	}
}

/* Dijkstra's method over the types. */
static void
place_claim(Market *market, int32 claim)
{
	Offer offers[MAX_TYPES] = {0};
	int32 end;

	for (int32 type = 0; type < market->type_count; type++)
	{
		int64 cost = claim_cost(market, claim, type);

		offers[type] = (Offer){.cost = cost != NOT_ALLOWED ? cost : OUT_OF_REACH, .mover = claim};
	}
	while (market->left[end = nearest_open_type(market, offers)] <= 0)
		push_from(market, offers, end);

	for (int32 type = 0; type < market->type_count; type++)
		if (offers[type].settled)
			market->tolls[type] = offers[end].cost - offers[type].cost;

	market->left[end]--;
	for (int32 type = end; type != NONE;)
	{
		int32 mover = offers[type].mover;
		int32 vacated = market->claims[mover].type;

		move_claim(market, mover, type);
		type = vacated;
	}
}

void
settle_claims(Claim *claims, int32 count, const int32 *supply, int32 type_count)
{
	Market *market = palloc0(sizeof(Market));

	market->claims = claims;
	market->type_count = type_count + 1;
	market->pushes = palloc0(sizeof(Push *) * count);
	market->left[type_count] = count;
	for (int32 from = 0; from < type_count; from++)
	{
		market->left[from] = supply[from];
		market->scarce[from] = supply[from] < count;
		for (int32 to = 0; to <= type_count && market->scarce[from]; to++)
			market->heaps[from][to] = pairingheap_allocate(compare_pushes, NULL);
	}

	for (int32 claim = 0; claim < count; claim++)
	{
		CHECK_FOR_INTERRUPTS();
		claims[claim].type = NONE;
		place_claim(market, claim);
	}
	for (int32 claim = 0; claim < count; claim++)
		if (claims[claim].type == type_count)
			claims[claim].type = NONE;
	pfree(market);
}
