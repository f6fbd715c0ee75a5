/*
 * knapsack.c
 *	  The best load for each leader of a lane, all found in one sweep outwards.
 */
#include "solver/bound/knapsack.h"

#include <math.h>
#include <string.h>

#define BLOCK 4 /* of a table's entries, so that its loop vectorises */

/* The best divisible load of the members so far. */
typedef struct Filling
{
	const Knapsack *knapsack;
	const Offer *offers;
	Heap heap; /* of members, by ratio; without its top the load is under full */
	double size;
	double value;
} Filling;

Knapsack
knapsack_create(Run *run, int32_t most_members, bool gridded)
{
	return (Knapsack){
		.run = run,
		.members = ALLOCATE(run, int32_t, most_members),
		.heap = ALLOCATE(run, SortEntry, most_members + 1),
		.entered = ALLOCATE(run, double, most_members),
		.choices = gridded ? ALLOCATE(run, int16_t, (size_t) (most_members + 1) * (FINEST_GRID + 1))
						   : NULL};
}

void
knapsack_free(Knapsack *knapsack)
{
	RELEASE(knapsack->run, knapsack->members, knapsack->heap, knapsack->entered, knapsack->choices);
}

static inline const Offer *
offer_of(const Filling *filling, int32_t member)
{
	return &filling->offers[filling->knapsack->members[member]];
}

/* The ratio that a member must beat to get in. */
static inline double
marginal_ratio(const Filling *filling)
{
	return filling->size > 1 ? filling->heap.entries[0].key : 0;
}

static inline void
admit(Filling *filling, int32_t member)
{
	const Offer *offer = offer_of(filling, member);

	heap_push(&filling->heap, offer->ratio, member);
	filling->size += offer->size;
	filling->value += offer->value;
	spend(filling->knapsack->run, 70);
}

/* Removes and returns a member that no longer gets any room, or -1. */
static inline int32_t
evict(Filling *filling)
{
	const Offer *worst = offer_of(filling, filling->heap.entries[0].index);

	if (filling->size - worst->size <= 1)
		return -1;
	filling->size -= worst->size;
	filling->value -= worst->value;
	return heap_pop(&filling->heap).index;
}

/* A leader too poor to be in the best load displaces at least the marginal ratio. */
static void
price_divided(Knapsack *knapsack, const Offer *offers, double *earnings)
{
	Filling filling = {knapsack, offers, {knapsack->heap, 0}, 0, 0};
	double marginal = 0;
	double best = 0;

	for (int32_t m = 0; m < knapsack->count; m++)
	{
		const Offer *offer = offer_of(&filling, m);

		if (offer->ratio > marginal)
		{
			admit(&filling, m);
			while (evict(&filling) >= 0)
				;
			marginal = marginal_ratio(&filling);
			best = filling.value - (filling.size - 1) * marginal;
		}
		earnings[m] = best + (offer->ratio < marginal ? offer->value - marginal * offer->size : 0);
	}
}

/* A member rides with every leader that the sweep passes while it is in the heap. */
static void
tally_divided(Knapsack *knapsack, const Offer *offers, const bool *leads, double *amounts)
{
	Filling filling = {knapsack, offers, {knapsack->heap, 0}, 0, 0};
	double routes = 0;

	for (int32_t m = 0; m < knapsack->count; m++)
	{
		const Offer *offer = offer_of(&filling, m);
		double over = 0;

		if (offer->ratio > marginal_ratio(&filling))
		{
			admit(&filling, m);
			knapsack->entered[m] = routes;
			for (int32_t out = evict(&filling); out >= 0; out = evict(&filling))
				amounts[out] += routes - knapsack->entered[out];
		}
		if (!leads[m])
			continue;
		routes++;
		if (offer->ratio < marginal_ratio(&filling))
		{
			amounts[m]++;
			over = offer->size;
		}
		if (filling.size > 1)
		{
			int32_t worst = filling.heap.entries[0].index;

			amounts[worst] -= MIN((filling.size - 1 + over) / offer_of(&filling, worst)->size, 2);
		}
	}
	for (int32_t i = 0; i < filling.heap.count; i++)
		amounts[filling.heap.entries[i].index] +=
			routes - knapsack->entered[filling.heap.entries[i].index];
}

/* Rounded down, which loses no load that fits. */
static inline int32_t
grid_size(const Offer *offer, int32_t grid)
{
	return (int32_t) MIN(offer->size * grid + 1e-7, grid);
}

/* best[s] is the most that s steps can hold. */
static inline void
extend_table(double *best, int32_t grid, int32_t size, double value)
{
	int32_t end = grid + 1;

	for (; end - BLOCK >= size; end -= BLOCK)
	{
		double with[BLOCK];

#pragma GCC unroll 4
		for (int32_t i = 0; i < BLOCK; i++)
			with[i] = best[end - BLOCK - size + i] + value;
#pragma GCC unroll 4
		for (int32_t i = 0; i < BLOCK; i++)
			best[end - BLOCK + i] = MAX(with[i], best[end - BLOCK + i]);
	}
	while (--end >= size)
		best[end] = MAX(best[end - size] + value, best[end]);
}

static void
price_whole(Knapsack *knapsack, const Offer *offers, int32_t grid, double *earnings)
{
	double best[FINEST_GRID + 1];

	memset(best, 0, sizeof(double) * (grid + 1));
	for (int32_t m = 0; m < knapsack->count; m++)
	{
		const Offer *offer = &offers[knapsack->members[m]];
		int32_t size = grid_size(offer, grid);

		earnings[m] = offer->value + best[grid - size];
		if (offer->value > 0)
			extend_table(best, grid, size, offer->value);
		spend(knapsack->run, 10 + 2 * grid / 3);
	}
}

/* Row m of the choices has, for each room, the last member of the best load of those before m. */
static void
tally_whole(Knapsack *knapsack, const Offer *offers, int32_t grid, const bool *leads,
			double *amounts)
{
	size_t width = grid + 1;
	double best[FINEST_GRID + 1];

	memset(best, 0, sizeof(double) * width);
	memset(knapsack->choices, -1, sizeof(int16_t) * width);
	for (int32_t m = 0; m < knapsack->count; m++)
	{
		const Offer *offer = &offers[knapsack->members[m]];
		const int16_t *before = knapsack->choices + m * width;
		int16_t *after = knapsack->choices + (m + 1) * width;
		int32_t size = grid_size(offer, grid);

		memcpy(after, before, sizeof(int16_t) * width);
		for (int32_t room = grid; room >= size && offer->value > 0; room--)
		{
			double with = best[room - size] + offer->value;

			after[room] = (int16_t) (with > best[room] ? m : after[room]);
			best[room] = MAX(with, best[room]);
		}
		for (int32_t rider = m, room = grid; leads[m] && rider >= 0;
			 rider = knapsack->choices[rider * width + room])
		{
			amounts[rider]++;
			room -= grid_size(&offers[knapsack->members[rider]], grid);
			spend(knapsack->run, 10);
		}
		spend(knapsack->run, 20 + 5 * grid / 2);
	}
}

void
knapsack_price(Knapsack *knapsack, const Offer *offers, int32_t grid, double *earnings)
{
	if (grid > 0)
		price_whole(knapsack, offers, grid, earnings);
	else
		price_divided(knapsack, offers, earnings);
	spend(knapsack->run, INT64_C(12) * knapsack->count);
}

void
knapsack_tally(Knapsack *knapsack, const Offer *offers, int32_t grid, const bool *leads,
			   double *amounts)
{
	memset(amounts, 0, sizeof(double) * knapsack->count);
	if (grid > 0)
		tally_whole(knapsack, offers, grid, leads, amounts);
	else
		tally_divided(knapsack, offers, leads, amounts);
	spend(knapsack->run, INT64_C(12) * knapsack->count);
}
