/*
 * tentative_move.h
 *	  New types for a few bins, priced and checked before any lot moves.
 *
 * Most changes leave some lot with no route that could take it.  The types alone show that, at
 * a fraction of the cost of moving the loads and moving them back.
 */
#ifndef PAPECP_TENTATIVE_MOVE_H
#define PAPECP_TENTATIVE_MOVE_H

#include "solver/search/layout/balance.h"

typedef struct TentativeMove
{
	Assignment *assignment;
	uint64_t all_bins;
	BinType types[MOST_BINS]; /* the assignment's, but for the pending bins */
	uint64_t pending;
	int32_t fleet_left[MAX_VEHICLES];
	double slack; /* by which the freight may still rise */

	/* The open bins, as of the last tentative_keep(). */
	uint64_t open;
	uint64_t with_category[MAX_CATEGORIES]; /* those whose clique has the category */
	uint64_t before[MOST_SECTORS + 1];      /* those with a lower sector */
} TentativeMove;

/* For an assignment in which every bin was closed at the last assignment_keep(). */
extern void tentative_open(TentativeMove *tentative, Assignment *assignment, int32_t bin_count);

/* Each of these changes types unless that breaks a lock or exceeds the slack. */
extern bool tentative_type(TentativeMove *tentative, int32_t bin, BinType type);
extern bool tentative_pair(TentativeMove *tentative, const int32_t *bins, const BinType *types);

/* Gives the bin that vehicle: a spare one, or else that of one of these bins, in exchange. */
extern bool tentative_vehicle(TentativeMove *tentative, int32_t bin, int32_t vehicle,
							  uint64_t partners);

/* Whether the pending types leave lots that no bin takes.  If so, they are the bottleneck. */
extern bool tentative_uncovers(const TentativeMove *tentative, Bottleneck *bottleneck);

extern void tentative_apply(TentativeMove *tentative);

/* Every step ends in one of these, which end the assignment's series of changes too. */
extern void tentative_keep(TentativeMove *tentative);
extern void tentative_undo(TentativeMove *tentative);

/*
 * The open bins whose sector is in this run, which may start before the first or go past the last.
 */
static inline uint64_t
bins_in_sectors(const TentativeMove *tentative, int32_t first, int32_t count)
{
	int32_t sectors = tentative->assignment->domains->sector_count;
	int32_t end;

	if (count >= sectors)
		return tentative->open;
	first += first < 0 ? sectors : 0;
	end = first + count;
	return tentative->before[first] ^
		   (end > sectors ? tentative->before[end - sectors] ^ tentative->open
						  : tentative->before[end]);
}

/* The bins that this step has changed so far. */
static inline uint64_t
tentative_changed(const TentativeMove *tentative)
{
	return tentative->pending | tentative->assignment->changed_types;
}

#endif
