/*
 * sketch.h
 *	  New types for a few bins, priced and checked before any parcel moves.
 *
 * Most changes leave some parcel with no route that could take it.  The types alone show that, at
 * a fraction of the cost of moving the loads and moving them back.
 */
#ifndef PAPECP_SKETCH_H
#define PAPECP_SKETCH_H

#include "solver/search/layout/balance.h"

typedef struct Sketch
{
	Assignment *assignment;
	uint64_t all_bins;
	BinType types[MOST_BINS]; /* the assignment's, but for the pending bins */
	uint64_t pending;
	int32_t fleet_left[MAX_VEHICLES];
	double leeway; /* by which the freight may still rise */

	/* The open bins, as of the last sketch_keep(). */
	uint64_t open;
	uint64_t stocking[MAX_CATEGORIES]; /* those whose assortment has the category */
	uint64_t before[MOST_SECTORS + 1]; /* those with a lower sector */
} Sketch;

/* For an assignment in which every bin was closed at the last assignment_keep(). */
extern void sketch_open(Sketch *sketch, Assignment *assignment, int32_t bin_count);

/* Each of these changes types unless that breaks a lock or overdraws the leeway. */
extern bool sketch_type(Sketch *sketch, int32_t bin, BinType type);
extern bool sketch_pair(Sketch *sketch, const int32_t *bins, const BinType *types);

/* Gives the bin that vehicle: a spare one, or else that of one of these bins, in exchange. */
extern bool sketch_vehicle(Sketch *sketch, int32_t bin, int32_t vehicle, uint64_t partners);

/* Whether the pending types leave parcels that no bin takes.  If so, they are the jam. */
extern bool sketch_strands(const Sketch *sketch, Jam *jam);

extern void sketch_apply(Sketch *sketch);

/* Every step ends in one of these, which end the assignment's series of changes too. */
extern void sketch_keep(Sketch *sketch);
extern void sketch_undo(Sketch *sketch);

/* The open bins whose sector is in this run, which may start before the first or go past the last.
 */
static inline uint64_t
bins_facing(const Sketch *sketch, int32_t first, int32_t count)
{
	int32_t sectors = sketch->assignment->beats->sector_count;
	int32_t end;

	if (count >= sectors)
		return sketch->open;
	first += first < 0 ? sectors : 0;
	end = first + count;
	return sketch->before[first] ^
		   (end > sectors ? sketch->before[end - sectors] ^ sketch->open : sketch->before[end]);
}

/* The bins that this step has changed so far. */
static inline uint64_t
sketch_changed(const Sketch *sketch)
{
	return sketch->pending | sketch->assignment->changed_types;
}

#endif
