/*
 * lots.h
 *	  The loads of some routes, as the search over layouts sees them.
 *
 * A lot is an item or, where stops matter, all that one route leaves at one stop.  A level is a
 * range of distances that costs the same on every vehicle.  Sets of lots are rows of bits.
 */
#ifndef PAPECP_LOTS_H
#define PAPECP_LOTS_H

#include "solver/model/plan.h"

/* Quantity comes first.  Volume and stops follow only where some vehicle could run out of them. */
#define MOST_MEASURES 3

typedef struct Lot
{
	double size[MOST_MEASURES];
	int32_t level;
	int32_t route; /* among those searched */
} Lot;

/* What a lot is made of. */
typedef struct LotContents
{
	Cargo cargo;
	int32_t first; /* its items are Lots.items[first] on */
	int32_t count;
	bool locked;
} LotContents;

/* What one vehicle does at one level. */
typedef struct LevelCharge
{
	Charge charge;
	int32_t end; /* for that charge it could take the lots before this */
} LevelCharge;

typedef struct Lots
{
	const Problem *problem;
	int32_t count;
	Lot *lots; /* nearest first, as is the next */
	LotContents *contents;
	int32_t *items;
	int32_t measure_count;
	double capacity[MAX_VEHICLES][MOST_MEASURES];

	int32_t level_count;
	LevelCharge *charges; /* [level * vehicle_count + vehicle] */

	int32_t words; /* in a set */
	uint64_t *locked;
	uint64_t *by_vehicle; /* a set for each type: the lots that do not bar it */
} Lots;

/* The types that are priced by zone take no lot, so none of the routes may be on one. */
extern Lots *lots_create(const Plan *plan, const int32_t *routes, int32_t count);
extern void lots_free(Lots *lots);

static inline const LevelCharge *
level_charge(const Lots *lots, int32_t level, int32_t vehicle)
{
	return &lots->charges[(size_t) level * lots->problem->vehicle_count + vehicle];
}

#endif
