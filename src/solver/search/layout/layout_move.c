/*
 * layout_move.c
 *	  One step of the search over layouts: change a route's type, and mend the rest.
 *
 * Where the other routes cannot absorb the change, the jam says which parcels need more room,
 * and another route comes to their relief, which may jam others.  That is an ejection chain of
 * whole routes.
 */
#include "solver/search/layout/layout_move.h"

#include <string.h>

#include "solver/search/layout/relief.h"

/* The chances of each proposal, among the steps that did not make an earlier one. */
#define CHANCE_OF_OTHER_VEHICLE 0.45
#define CHANCE_TO_SHORTEN 0.55

/* A stride covers up to about one in this many of all sectors or levels. */
#define STRIDES 6

#define MOST_RELIEFS 6
#define MOST_BALANCINGS 3

static double
freight_of(const Assignment *assignment, int32_t bin)
{
	return assignment_freight(assignment, bin, assignment->bins[bin].type);
}

static uint64_t
changed_bins(const Assignment *assignment)
{
	return assignment->changed_types | assignment->loaded | assignment->unloaded;
}

/* Prices the bins that have changed, and keeps the changes. */
static void
layout_keep(LayoutSearch *search)
{
	FOR_EACH_BIT (bin, changed_bins(search->assignment))
		search->freights[bin] = freight_of(search->assignment, (int32_t) bin);
	search->freight = 0;
	for (int32_t bin = 0; bin < search->bin_count; bin++)
		search->freight += search->freights[bin];
	spend(search->assignment->run, search->bin_count + 20);
	sketch_keep(&search->sketch);
}

static void
load_routes(LayoutSearch *search, const Plan *plan, const int32_t *routes, int32_t count)
{
	Assignment *assignment = search->assignment;
	const Parcels *parcels = assignment->parcels;

	memcpy(assignment->fleet_left, plan->fleet_left, sizeof(plan->fleet_left));
	for (int32_t p = 0; p < parcels->count; p++)
	{
		assignment_put(assignment, p, parcels->parcels[p].route);
		assignment->locked |= parcels->contents[p].locked ? BIT(parcels->parcels[p].route) : 0;
		spend(assignment->run, 10);
	}
	for (int32_t bin = 0; bin < count; bin++)
	{
		const Route *route = &plan->routes[routes[bin]];

		assignment->fleet_left[route->vehicle]++;
		assignment_set_type(assignment, bin,
							(BinType){beat_around(assignment->beats, &route->cargo),
									  assignment_level(assignment, bin), route->vehicle});
	}
	search->bin_count = count + SPARE_BINS;
	sketch_open(&search->sketch, assignment, search->bin_count);
	layout_keep(search);
}

LayoutSearch *
layout_search_open(const Plan *plan, const int32_t *routes, int32_t count)
{
	Run *run = plan->problem->run;
	LayoutSearch *search = ALLOCATE(run, LayoutSearch, 1);

	search->beats = beats_create(parcels_create(plan, routes, count), plan, routes, count);
	search->assignment = assignment_create(&search->beats);
	search->jam.stuck = ALLOCATE(run, uint64_t, search->beats.parcels->words);
	load_routes(search, plan, routes, count);
	return search;
}

void
layout_search_close(LayoutSearch *search)
{
	Run *run = search->assignment->run;

	assignment_free(search->assignment);
	beats_free(&search->beats);
	parcels_free((Parcels *) search->beats.parcels);
	RELEASE(run, search->jam.stuck, search);
}

/* From 1 to about `most`, each order of magnitude alike. */
static int32_t
draw_stride(Run *run, int32_t most)
{
	int32_t scale = random_below(run, 1 + highest_bit(most | 1));

	return (int32_t) (BIT(scale) | (random_bits(run) & (BIT(scale) - 1)));
}

/* Another assortment, a nearby sector, or both. */
static Beat
draw_beat(const Assignment *assignment, Beat beat)
{
	Run *run = assignment->run;
	int32_t sectors = assignment->beats->sector_count;
	double draw = random_fraction(run);

	if (draw < 0.3)
		beat.assortment = random_below(run, assignment->beats->assortment_count);
	if (draw > 0.18)
		beat.sector +=
			sectors + (random_chance(run, 0.5) ? 1 : -1) * draw_stride(run, sectors / STRIDES);
	beat.sector %= sectors;
	return beat;
}

/* The change that a step starts from. */
static bool
propose(LayoutSearch *search)
{
	const Assignment *assignment = search->assignment;
	const Parcels *parcels = assignment->parcels;
	Run *run = assignment->run;
	int32_t vehicles = parcels->problem->vehicle_count;
	int32_t bin = random_below(run, search->bin_count);
	BinType type = assignment->bins[bin].type;

	if (type.level == NONE)
		return false;
	if (vehicles > 1 && random_chance(run, CHANCE_OF_OTHER_VEHICLE))
		return sketch_vehicle(&search->sketch, bin, random_below(run, vehicles),
							  search->sketch.all_bins);
	if (random_chance(run, CHANCE_TO_SHORTEN))
	{
		type.level -= draw_stride(run, parcels->level_count / STRIDES);
		type.level = MAX(type.level, NONE);
	}
	else
		type.beat = draw_beat(assignment, type.beat);
	return sketch_type(&search->sketch, bin, type);
}

static bool
vehicle_takes_load(const Assignment *assignment, int32_t bin, int32_t vehicle)
{
	const Parcels *parcels = assignment->parcels;
	const uint64_t *able = parcels->by_vehicle + (size_t) vehicle * parcels->words;

	for (int32_t m = 0; m < parcels->measure_count; m++)
		if (assignment_load(assignment, bin, m) > parcels->capacity[vehicle][m])
			return false;
	for (int32_t word = 0; word < parcels->words; word++)
		if (assignment->bins[bin].holds[word] & ~able[word])
			return false;
	return true;
}

/* A route that gave parcels away need not go as far, and may fit a cheaper vehicle. */
static void
trim(Assignment *assignment, int32_t bin)
{
	int32_t vehicles = assignment->parcels->problem->vehicle_count;
	BinType old = assignment->bins[bin].type;
	BinType type = {old.beat, assignment_level(assignment, bin), old.vehicle};

	for (BinType other = {type.beat, type.level, 0}; other.vehicle < vehicles && type.level != NONE;
		 other.vehicle++)
		if (other.vehicle != old.vehicle && assignment->fleet_left[other.vehicle] > 0 &&
			vehicle_takes_load(assignment, bin, other.vehicle) &&
			assignment_freight(assignment, bin, other) < assignment_freight(assignment, bin, type))
			type = other;
	spend(assignment->run, 10 + INT64_C(6) * vehicles);
	if (type.level != old.level || type.vehicle != old.vehicle)
		assignment_set_type(assignment, bin, type);
}

/* Finds relief for one jam after another.  Returns whether the loads then fit the types. */
static bool
mend(LayoutSearch *search)
{
	Sketch *sketch = &search->sketch;
	int32_t balancings = 0;

	for (int32_t reliefs = 0;; reliefs++)
	{
		if (!sketch_strands(sketch, &search->jam))
		{
			sketch_apply(sketch);
			if (balance(search->assignment, &search->jam))
				return true;
			balancings++;
		}
		if (reliefs == MOST_RELIEFS || balancings == MOST_BALANCINGS ||
			!find_relief(sketch, &search->jam))
			return false;
	}
}

bool
layout_move(LayoutSearch *search, double ceiling)
{
	Assignment *assignment = search->assignment;
	bool mended;

	spend(assignment->run, 90);
	search->sketch.leeway = ceiling - search->freight;
	mended = propose(search) && mend(search);
	if (mended)
	{
		double freight = search->freight;

		FOR_EACH_BIT (bin, assignment->unloaded | assignment->changed_types)
			trim(assignment, (int32_t) bin);
		FOR_EACH_BIT (bin, changed_bins(assignment))
			freight += freight_of(assignment, (int32_t) bin) - search->freights[bin];
		mended = freight <= ceiling;
	}
	if (mended)
		layout_keep(search);
	else
		sketch_undo(&search->sketch);
	return mended;
}
