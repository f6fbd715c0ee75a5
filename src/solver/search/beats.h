/*
 * beats.h
 *	  The sectors and the sets of categories to which a district's routes may keep.
 *
 * A beat is one of each.  Any load of parcels within one keeps the angle limit and the categories.
 */
#ifndef PAPECP_BEATS_H
#define PAPECP_BEATS_H

#include "solver/search/parcels.h"

#define MOST_ASSORTMENTS 96

typedef struct Beat
{
	int32_t sector;
	int32_t assortment;
} Beat;

typedef struct Beats
{
	const Parcels *parcels;
	int32_t sector_count;
	int32_t *starts; /* of each sector, clockwise from north; NO_AZIMUTH if one holds everything */
	int32_t assortment_count;
	uint64_t categories[MOST_ASSORTMENTS]; /* of each: a maximal compatible set */
	uint64_t *by_sector;                   /* a set of parcels for each, as is the next */
	uint64_t *by_assortment;
} Beats;

/* Enough for each of the district's routes, of which there are at most 64, and a sample of others.
 */
extern Beats beats_create(const Parcels *parcels, const Plan *plan, const int32_t *routes,
						  int32_t count);
extern void beats_free(Beats *beats);

/* At random, one of those that hold one of these routes. */
extern Beat beat_around(const Beats *beats, const Cargo *cargo);

static inline uint64_t
beat_word(const Beats *beats, Beat beat, int32_t word)
{
	size_t words = (size_t) beats->parcels->words;

	return beats->by_sector[beat.sector * words + word] &
		   beats->by_assortment[beat.assortment * words + word];
}

static inline bool
same_beat(Beat a, Beat b)
{
	return a.sector == b.sector && a.assortment == b.assortment;
}

#endif
