/*
 * assignment.h
 *	  Lots in a few dozen routes of given types, kept loaded while the types change.
 */
#ifndef PAPECP_ASSIGNMENT_H
#define PAPECP_ASSIGNMENT_H

#include "solver/search/layout/domains.h"

#define MOST_BINS 64

/* A route, or room for one. */
typedef struct Bin
{
	double room[MOST_MEASURES]; /* negative where it is overloaded */
	uint64_t successors;        /* the bins that take any lot that it holds */
	uint64_t kept_successors;   /* the same, as of the last assignment_keep() */
	uint64_t *takes;            /* the lots that its type can carry, and that are not another's */
	uint64_t *holds;
	BinType type;
	int32_t count;
} Bin;

typedef struct Reassignment
{
	int32_t lot;
	int32_t from;
} Reassignment;

/* Sets of bins are bits of a word. */
typedef struct Assignment
{
	const Lots *lots;
	const BinDomains *domains;
	Run *run;
	Bin bins[MOST_BINS];
	int32_t fleet_left[MAX_VEHICLES];
	uint64_t *takers; /* for each lot, as is the next */
	uint8_t *holder;
	uint64_t with_room[MOST_MEASURES];
	uint64_t overloaded[MOST_MEASURES];
	uint64_t locked; /* the bins that hold a locked lot */
	uint64_t stale;  /* whose successors are out of date */

	/* Since the last assignment_keep(). */
	uint64_t refreshed; /* the bins that were stale */
	uint64_t unloaded;
	uint64_t loaded;
	uint64_t changed_types;
	BinType old_types[MOST_BINS];
	int32_t reassignment_count;
	Reassignment reassignments[MOST_REASSIGNMENTS];
} Assignment;

/* Every bin is closed, and the fleet is empty. */
extern Assignment *assignment_create(const BinDomains *domains);
extern void assignment_free(Assignment *assignment);

/* Whether a type takes the locked lots that the bin holds. */
extern bool assignment_allows(const Assignment *assignment, int32_t bin, BinType type);

/* Changes a bin's type.  It holds what it held, whether it takes that or not. */
extern void assignment_set_type(Assignment *assignment, int32_t bin, BinType type);

/* The bins that take any lot that this one holds. */
extern uint64_t assignment_successors(Assignment *assignment, int32_t bin);

/* The level of the farthest lot that a bin holds, or NONE. */
extern int32_t assignment_level(const Assignment *assignment, int32_t bin);

/* Every series of changes ends in one of these. */
extern void assignment_keep(Assignment *assignment);
extern void assignment_undo(Assignment *assignment);

static inline double
assignment_load(const Assignment *assignment, int32_t bin_number, int32_t measure)
{
	const Bin *bin = &assignment->bins[bin_number];

	return (bin->type.level == NONE ? 0 : assignment->lots->capacity[bin->type.vehicle][measure]) -
		   bin->room[measure];
}

/* What a bin would be billed as this type, with the load that it has now. */
static inline double
assignment_freight(const Assignment *assignment, int32_t bin, BinType type)
{
	const Lots *lots = assignment->lots;

	if (type.level == NONE)
		return 0;
	return round_freight(lots->problem,
						 tariff_price(&lots->problem->vehicles[type.vehicle],
									  level_charge(lots, type.level, type.vehicle)->charge,
									  assignment_load(assignment, bin, 0),
									  assignment->bins[bin].count, 0));
}

static inline void
assignment_add_room(Assignment *assignment, int32_t bin, const double *size, double sign)
{
	for (int32_t m = 0; m < assignment->lots->measure_count; m++)
	{
		double room = assignment->bins[bin].room[m] += sign * size[m];

		assignment->with_room[m] = (assignment->with_room[m] & ~BIT(bin)) | (uint64_t) (room > 0)
																				<< bin;
		assignment->overloaded[m] = (assignment->overloaded[m] & ~BIT(bin)) | (uint64_t) (room < 0)
																				  << bin;
	}
}

/* For a lot that is in no bin. */
static inline void
assignment_put(Assignment *assignment, int32_t lot, int32_t bin)
{
	assignment->bins[bin].holds[lot / 64] |= BIT(lot & 63);
	assignment->bins[bin].successors |= assignment->takers[lot];
	assignment->bins[bin].count++;
	assignment->holder[lot] = (uint8_t) bin;
	assignment_add_room(assignment, bin, assignment->lots->lots[lot].size, -1);
}

static inline void
assignment_move(Assignment *assignment, int32_t lot, int32_t to)
{
	int32_t from = assignment->holder[lot];

	assignment->bins[from].holds[lot / 64] &= ~BIT(lot & 63);
	assignment->bins[from].count--;
	assignment->stale |= BIT(from);
	assignment_add_room(assignment, from, assignment->lots->lots[lot].size, 1);
	assignment_put(assignment, lot, to);
}

/* A move that can be undone.  Returns false, having made none, when too many were made. */
static inline bool
assignment_reassign(Assignment *assignment, int32_t lot, int32_t to)
{
	if (assignment->reassignment_count == MOST_REASSIGNMENTS)
		return false;
	assignment->reassignments[assignment->reassignment_count++] =
		(Reassignment){lot, assignment->holder[lot]};
	assignment->unloaded |= BIT(assignment->holder[lot]);
	assignment->loaded |= BIT(to);
	assignment_move(assignment, lot, to);
	return true;
}

#endif
