/*
 * loading.h
 *	  Demands in a few dozen routes of given types, kept loaded while the types change.
 */
#ifndef PAPECP_LOADING_H
#define PAPECP_LOADING_H

#include "solver/lanes/lanes.h"

#define MOST_BAYS 64
#define MOST_SHIFTS 2048

/* A route, or room for one: its level is NONE while it is closed. */
typedef struct Bay
{
	double room[MOST_RESOURCES]; /* negative where it is overloaded */
	uint64_t outlets;            /* the bays that take any demand that it holds */
	uint64_t *takes;             /* the demands that its type can carry, as bits */
	uint64_t *holds;
	Type type;
	int32_t count;
} Bay;

typedef struct Shift
{
	int32_t demand;
	int32_t from;
} Shift;

/* Sets of bays are bits of a word. */
typedef struct Loading
{
	const Lanes *lanes;
	Bay bays[MOST_BAYS];
	uint64_t *takers; /* for each demand, as is the next */
	uint8_t *holder;
	uint64_t roomy[MOST_RESOURCES];
	uint64_t overloaded[MOST_RESOURCES];
	uint64_t stale; /* whose outlets are out of date */

	/* Since the last loading_keep(). */
	uint64_t touched;
	uint64_t retyped;
	Type old_types[MOST_BAYS];
	int32_t shift_count;
	Shift shifts[MOST_SHIFTS];
} Loading;

extern Loading *loading_create(const Lanes *lanes);
extern void loading_free(Loading *loading);

/* Changes a bay's type.  It holds what it held, whether it takes that or not. */
extern void loading_retype(Loading *loading, int32_t bay, Type type);

/* The bays that take any demand that this one holds. */
extern uint64_t loading_outlets(Loading *loading, int32_t bay);

/* The level of the farthest demand that a bay holds, or NONE. */
extern int32_t loading_level(const Loading *loading, int32_t bay);

/* Every series of changes ends in one of these. */
extern void loading_keep(Loading *loading);
extern void loading_undo(Loading *loading);

static inline void
loading_add_room(Loading *loading, int32_t bay, const double *size, double sign)
{
	for (int32_t r = 0; r < loading->lanes->resource_count; r++)
	{
		double room = loading->bays[bay].room[r] += sign * size[r];

		loading->roomy[r] = (loading->roomy[r] & ~BIT(bay)) | (uint64_t) (room > 0) << bay;
		loading->overloaded[r] = (loading->overloaded[r] & ~BIT(bay)) | (uint64_t) (room < 0)
																			<< bay;
	}
}

/* For a demand that is in no bay. */
static inline void
loading_put(Loading *loading, int32_t demand, int32_t bay)
{
	loading->bays[bay].holds[demand / 64] |= BIT(demand & 63);
	loading->bays[bay].outlets |= loading->takers[demand];
	loading->bays[bay].count++;
	loading->holder[demand] = (uint8_t) bay;
	loading_add_room(loading, bay, loading->lanes->demands[demand].size, -1);
}

static inline void
loading_move(Loading *loading, int32_t demand, int32_t to)
{
	int32_t from = loading->holder[demand];

	loading->bays[from].holds[demand / 64] &= ~BIT(demand & 63);
	loading->bays[from].count--;
	loading->stale |= BIT(from);
	loading_add_room(loading, from, loading->lanes->demands[demand].size, 1);
	loading_put(loading, demand, to);
}

/* A move that can be undone.  Returns false, having made none, when too many were made. */
static inline bool
loading_shift(Loading *loading, int32_t demand, int32_t to)
{
	if (loading->shift_count == MOST_SHIFTS)
		return false;
	loading->shifts[loading->shift_count++] = (Shift){demand, loading->holder[demand]};
	loading->touched |= BIT(loading->holder[demand]);
	loading_move(loading, demand, to);
	return true;
}

#endif
