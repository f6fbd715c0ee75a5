/*
 * parcels.h
 *	  The loads of a district of routes, as the search over layouts sees them.
 *
 * A parcel is an item or, where stops matter, all that one route leaves at one stop.  A level is a
 * range of distances that costs the same on every vehicle.  Sets of parcels are rows of bits.
 */
#ifndef PAPECP_PARCELS_H
#define PAPECP_PARCELS_H

#include "solver/model/plan.h"

/* Quantity comes first.  Volume and stops follow only where some vehicle could run out of them. */
#define MOST_MEASURES 3

typedef struct Parcel
{
	double size[MOST_MEASURES];
	int32_t level;
	int32_t route; /* among those of the district */
} Parcel;

/* What a parcel is made of. */
typedef struct Contents
{
	Cargo cargo;
	int32_t first; /* its items are Parcels.items[first] on */
	int32_t count;
	bool locked;
} Contents;

/* What one vehicle does at one level. */
typedef struct Reach
{
	Charge charge;
	int32_t end; /* for that charge it could take the parcels before this */
} Reach;

typedef struct Parcels
{
	const Problem *problem;
	int32_t count;
	Parcel *parcels; /* nearest first, as is the next */
	Contents *contents;
	int32_t *items;
	int32_t measure_count;
	double capacity[MAX_VEHICLES][MOST_MEASURES];

	int32_t level_count;
	Reach *reaches; /* [level * vehicle_count + vehicle] */

	int32_t words; /* in a set */
	uint64_t *locked;
	uint64_t *by_vehicle; /* a set for each type: the parcels that do not bar it */
} Parcels;

/* The types that are priced by zone take no parcel, so none of the routes may be on one. */
extern Parcels *parcels_create(const Plan *plan, const int32_t *routes, int32_t count);
extern void parcels_free(Parcels *parcels);

static inline const Reach *
reach_of(const Parcels *parcels, int32_t level, int32_t vehicle)
{
	return &parcels->reaches[(size_t) level * parcels->problem->vehicle_count + vehicle];
}

#endif
