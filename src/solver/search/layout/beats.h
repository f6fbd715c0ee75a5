/*
 * beats.h
 *	  The sectors and the sets of categories to which a district's routes may keep.
 *
 * A beat is one of each.  Any load of parcels within one keeps the angle limit and the categories.
 */
#ifndef PAPECP_BEATS_H
#define PAPECP_BEATS_H

#include "solver/search/layout/parcels.h"

#define MOST_ASSORTMENTS 96
#define MOST_SECTORS 264

typedef struct Beat
{
	int32_t sector;
	int32_t assortment;
} Beat;

/* This settles a route's charge, and the parcels that it may carry. */
typedef struct BinType
{
	Beat beat;
	int32_t level; /* NONE while the bin is closed */
	int32_t vehicle;
} BinType;

/* The parcels that a type can carry: those before `end` that are in all three sets. */
typedef struct Scope
{
	const uint64_t *sets[3];
	int32_t end;
} Scope;

/* The run of sectors that hold a parcel, which may pass through north. */
typedef struct Fan
{
	int16_t first;
	int16_t count;
} Fan;

typedef struct Beats
{
	const Parcels *parcels;
	int32_t sector_count;
	int32_t *starts; /* of each sector, clockwise from north; NO_AZIMUTH if one holds everything */
	Fan *fans;       /* for each parcel */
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

/* At random, one of those that hold a parcel. */
extern Beat beat_with(const Beats *beats, int32_t parcel);

/* One that holds the parcel, and likely much that this one does. */
extern int32_t assortment_with(const Beats *beats, int32_t assortment, int32_t parcel);

/* Likewise, for a sector that does not hold it. */
extern int32_t sector_towards(const Beats *beats, int32_t sector, int32_t parcel);

static inline bool
sector_holds(const Beats *beats, int32_t sector, int32_t parcel)
{
	return has_bit(beats->by_sector + (size_t) sector * beats->parcels->words, parcel);
}

static inline bool
assortment_holds(const Beats *beats, int32_t assortment, int32_t parcel)
{
	return has_bit(beats->by_assortment + (size_t) assortment * beats->parcels->words, parcel);
}

static inline Scope
scope_of(const Beats *beats, BinType type)
{
	const Parcels *parcels = beats->parcels;
	size_t words = (size_t) parcels->words;

	return (Scope){{beats->by_sector + type.beat.sector * words,
					beats->by_assortment + type.beat.assortment * words,
					parcels->by_vehicle + type.vehicle * words},
				   type.level == NONE ? 0 : reach_of(parcels, type.level, type.vehicle)->end};
}

static inline uint64_t
scope_word(const Scope *scope, int32_t word)
{
	int32_t rest = scope->end - word * 64;

	if (rest <= 0)
		return 0;
	return scope->sets[0][word] & scope->sets[1][word] & scope->sets[2][word] &
		   (rest < 64 ? BIT(rest) - 1 : UINT64_MAX);
}

static inline bool
same_beat(Beat a, Beat b)
{
	return a.sector == b.sector && a.assortment == b.assortment;
}

#endif
