/*
 * assignment.h
 *	  Items in a few dozen routes of given types, kept loaded while the types change.
 */
#ifndef PAPECP_ASSIGNMENT_H
#define PAPECP_ASSIGNMENT_H

#include "solver/lanes/lanes.h"

#define MOST_BINS 64
#define MOST_SHIFTS 2048

/* A route, or room for one: its level is NONE while it is closed. */
typedef struct Bin
{
	double room[MOST_RESOURCES]; /* negative where it is overloaded */
	uint64_t outlets;            /* the bins that take any item that it holds */
	uint64_t *takes;             /* the items that its type can carry, as bits */
	uint64_t *holds;
	Type type;
	int32_t count;
} Bin;

typedef struct Shift
{
	int32_t item;
	int32_t from;
} Shift;

/* Sets of bins are bits of a word. */
typedef struct Assignment
{
	const Lanes *lanes;
	Bin bins[MOST_BINS];
	uint64_t *takers; /* for each item, as is the next */
	uint8_t *holder;
	uint64_t roomy[MOST_RESOURCES];
	uint64_t overloaded[MOST_RESOURCES];
	uint64_t stale; /* whose outlets are out of date */

	/* Since the last assignment_keep(). */
	uint64_t touched;
	uint64_t changed_types;
	Type old_types[MOST_BINS];
	int32_t shift_count;
	Shift shifts[MOST_SHIFTS];
} Assignment;

extern Assignment *assignment_create(const Lanes *lanes);
extern void assignment_free(Assignment *assignment);

/* Changes a bin's type.  It holds what it held, whether it takes that or not. */
extern void assignment_set_type(Assignment *assignment, int32_t bin, Type type);

/* The bins that take any item that this one holds. */
extern uint64_t assignment_outlets(Assignment *assignment, int32_t bin);

/* The level of the farthest item that a bin holds, or NONE. */
extern int32_t assignment_level(const Assignment *assignment, int32_t bin);

/* Every series of changes ends in one of these. */
extern void assignment_keep(Assignment *assignment);
extern void assignment_undo(Assignment *assignment);

static inline void
assignment_add_room(Assignment *assignment, int32_t bin, const double *size, double sign)
{
	for (int32_t r = 0; r < assignment->lanes->resource_count; r++)
	{
		double room = assignment->bins[bin].room[r] += sign * size[r];

		assignment->roomy[r] = (assignment->roomy[r] & ~BIT(bin)) | (uint64_t) (room > 0) << bin;
		assignment->overloaded[r] = (assignment->overloaded[r] & ~BIT(bin)) | (uint64_t) (room < 0)
																				  << bin;
	}
}

/* For an item that is in no bin. */
static inline void
assignment_put(Assignment *assignment, int32_t item, int32_t bin)
{
	assignment->bins[bin].holds[item / 64] |= BIT(item & 63);
	assignment->bins[bin].outlets |= assignment->takers[item];
	assignment->bins[bin].count++;
	assignment->holder[item] = (uint8_t) bin;
	assignment_add_room(assignment, bin, assignment->lanes->items[item].size, -1);
}

static inline void
assignment_move(Assignment *assignment, int32_t item, int32_t to)
{
	int32_t from = assignment->holder[item];

	assignment->bins[from].holds[item / 64] &= ~BIT(item & 63);
	assignment->bins[from].count--;
	assignment->stale |= BIT(from);
	assignment_add_room(assignment, from, assignment->lanes->items[item].size, 1);
	assignment_put(assignment, item, to);
}

/* A move that can be undone.  Returns false, having made none, when too many were made. */
static inline bool
assignment_shift(Assignment *assignment, int32_t item, int32_t to)
{
	if (assignment->shift_count == MOST_SHIFTS)
		return false;
	assignment->shifts[assignment->shift_count++] = (Shift){item, assignment->holder[item]};
	assignment->touched |= BIT(assignment->holder[item]);
	assignment_move(assignment, item, to);
	return true;
}

#endif
