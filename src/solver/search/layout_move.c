/*
 * layout_move.c
 *	  One step of the search over layouts: change a route's type, and mend the rest.
 *
 * Where the other routes cannot absorb the change, the jam says which parcels need more room,
 * and a route from outside it turns, reaches farther or opens to take them.  That is an ejection
 * chain of whole routes.
 */
#include "solver/search/layout_move.h"

/* The chances of each proposal, among the steps that did not make an earlier one. */
#define CHANCE_TO_SWAP_LEVELS 0.2
#define CHANCE_OF_OTHER_VEHICLE 0.3
#define CHANCE_TO_CLOSE 0.03
#define CHANCE_TO_SHORTEN 0.55

/* The chances of another beat for a route that shortens, that helps, or that opens to help. */
#define CHANCE_TO_TURN_SHORTER 0.25
#define CHANCE_TO_TURN_HELPER 0.15
#define CHANCE_TO_TURN_NEW 0.8

/* A stride covers up to about one in this many of all sectors or levels. */
#define STRIDES 6

#define MOST_HELPERS 2
#define TRIES_FOR_A_HELPER 20

/* With the load that the bin has now. */
static double
freight_as(const Assignment *assignment, int32_t bin, BinType type)
{
	const Parcels *parcels = assignment->parcels;
	const Vehicle *vehicle = &parcels->problem->vehicles[type.vehicle];
	double quantity = assignment_load(assignment, bin, 0);

	if (type.level == NONE)
		return 0;
	return round_freight(parcels->problem,
						 tariff_price(vehicle, reach_of(parcels, type.level, type.vehicle)->charge,
									  quantity, assignment->bins[bin].count, 0));
}

static double
freight_of(const Assignment *assignment, int32_t bin)
{
	return freight_as(assignment, bin, assignment->bins[bin].type);
}

static uint64_t
changed_bins(const Assignment *assignment)
{
	return assignment->changed_types | assignment->loaded | assignment->unloaded;
}

void
layout_keep(LayoutSearch *search)
{
	FOR_EACH_BIT (bin, changed_bins(search->assignment))
		search->freights[bin] = freight_of(search->assignment, (int32_t) bin);
	search->freight = 0;
	for (int32_t bin = 0; bin < search->bin_count; bin++)
		search->freight += search->freights[bin];
	spend(search->assignment->run, search->bin_count + 20);
	assignment_keep(search->assignment);
}

/* The change in freight as far as is known before any parcel moves; infinite if it cannot be. */
static double
type_change(const Assignment *assignment, int32_t bin, BinType type)
{
	if (!assignment_allows(assignment, bin, type))
		return INFINITY;
	return freight_as(assignment, bin, type) - freight_of(assignment, bin);
}

/* Changes a bin's type unless that takes the freight over the ceiling. */
static bool
try_type(LayoutSearch *search, int32_t bin, BinType type, double ceiling)
{
	double change = type_change(search->assignment, bin, type);

	if (!(search->freight + change <= ceiling))
		return false;
	search->freight += change;
	assignment_set_type(search->assignment, bin, type);
	return true;
}

static bool
try_types(LayoutSearch *search, const int32_t *bins, const BinType *types, double ceiling)
{
	Assignment *assignment = search->assignment;
	double change =
		type_change(assignment, bins[0], types[0]) + type_change(assignment, bins[1], types[1]);

	if (!(search->freight + change <= ceiling))
		return false;
	search->freight += change;
	assignment_set_type(assignment, bins[0], types[0]);
	assignment_set_type(assignment, bins[1], types[1]);
	return true;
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

/* Gives the bin that vehicle: a spare one, or else that of one of these bins, in exchange. */
static bool
try_vehicle(LayoutSearch *search, int32_t bin, int32_t vehicle, uint64_t partners, double ceiling)
{
	const Assignment *assignment = search->assignment;
	BinType types[2] = {assignment->bins[bin].type};
	int32_t bins[2] = {bin};
	uint64_t holders = 0;

	types[0].vehicle = vehicle;
	if (vehicle == assignment->bins[bin].type.vehicle)
		return false;
	if (assignment->fleet_left[vehicle] > 0 && !random_chance(assignment->run, 0.2))
		return try_type(search, bin, types[0], ceiling);
	FOR_EACH_BIT (other, partners)
		if (assignment->bins[other].type.level != NONE &&
			assignment->bins[other].type.vehicle == vehicle)
			holders |= BIT(other);
	spend(assignment->run, INT64_C(2) * search->bin_count);
	if (holders == 0)
		return false;
	bins[1] = random_bit(assignment->run, holders);
	types[1] = assignment->bins[bins[1]].type;
	types[1].vehicle = assignment->bins[bin].type.vehicle;
	return try_types(search, bins, types, ceiling);
}

static uint64_t
all_bins(const LayoutSearch *search)
{
	return UINT64_MAX >> (MOST_BINS - search->bin_count);
}

/* The level at which a type takes the jam's excess, or else all of the jam that it ever does. */
static int32_t
level_for_jam(const Assignment *assignment, const Jam *jam, BinType type)
{
	const Parcels *parcels = assignment->parcels;
	const uint64_t *able = parcels->by_vehicle + (size_t) type.vehicle * parcels->words;
	double excess = jam->excess;
	int32_t level = NONE;

	spend(assignment->run, 50 + 2 * parcels->words);
	for (int32_t word = jam->first_word; word < parcels->words; word++)
		FOR_EACH_BIT (bit,
					  jam->stuck[word] & beat_word(assignment->beats, type.beat, word) & able[word])
		{
			const Parcel *parcel = &parcels->parcels[word * 64 + (int32_t) bit];

			level = parcel->level;
			excess -= parcel->size[jam->measure];
			if (excess <= 0)
				return level;
		}
	return level;
}

static bool
try_helper(LayoutSearch *search, int32_t bin, double ceiling)
{
	const Assignment *assignment = search->assignment;
	const Parcels *parcels = assignment->parcels;
	const Jam *jam = &search->jam;
	Run *run = assignment->run;
	BinType old = assignment->bins[bin].type;
	BinType type = old;

	if (old.level == NONE || (jam->full & BIT(bin)))
		type.vehicle = random_below(run, parcels->problem->vehicle_count);
	if (jam->full & BIT(bin))
		return parcels->capacity[type.vehicle][jam->measure] >
				   parcels->capacity[old.vehicle][jam->measure] &&
			   try_vehicle(search, bin, type.vehicle, all_bins(search) & ~jam->full, ceiling);
	if (old.level == NONE && assignment->fleet_left[type.vehicle] == 0)
		return false;

	/* A new route starts from the beat of one that changed. */
	if (old.level == NONE)
		type.beat = assignment->old_types[lowest_bit(assignment->changed_types)].beat;
	if (random_chance(run, old.level == NONE ? CHANCE_TO_TURN_NEW : CHANCE_TO_TURN_HELPER))
		type.beat = draw_beat(assignment, type.beat);
	type.level = level_for_jam(assignment, jam, type);
	if (type.level == NONE || (type.level <= old.level && same_beat(type.beat, old.beat)))
		return false;
	type.level = MAX(type.level, old.level);
	return try_type(search, bin, type, ceiling);
}

static bool
find_helper(LayoutSearch *search, double ceiling)
{
	const Problem *problem = search->assignment->parcels->problem;
	uint64_t useless =
		search->assignment->changed_types | (problem->vehicle_count == 1 ? search->jam.full : 0);

	for (int32_t tries = 0; tries < TRIES_FOR_A_HELPER; tries++)
	{
		int32_t bin = random_below(problem->run, search->bin_count);

		spend(problem->run, 12);
		if ((useless & BIT(bin)) == 0 && try_helper(search, bin, ceiling))
			return true;
	}
	return false;
}

/* Two routes of about the same reach change places, each keeping its beat. */
static bool
swap_levels(LayoutSearch *search, int32_t bin, double ceiling)
{
	const Assignment *assignment = search->assignment;
	int32_t bins[2] = {bin, random_below(assignment->run, search->bin_count)};
	BinType types[2] = {assignment->bins[bin].type, assignment->bins[bins[1]].type};
	int32_t level = types[1].level;

	if (level == NONE || level <= types[0].level ||
		level - types[0].level > 1 + 2 * assignment->parcels->level_count / STRIDES)
		return false;
	types[1].level = types[0].level;
	types[0].level = level;
	return try_types(search, bins, types, ceiling);
}

/* The change that a step starts from. */
static bool
propose(LayoutSearch *search, double ceiling)
{
	const Assignment *assignment = search->assignment;
	const Parcels *parcels = assignment->parcels;
	Run *run = assignment->run;
	int32_t vehicles = parcels->problem->vehicle_count;
	int32_t bin = random_below(run, search->bin_count);
	BinType type = assignment->bins[bin].type;

	if (type.level == NONE)
		return false;
	if (random_chance(run, CHANCE_TO_SWAP_LEVELS))
		return swap_levels(search, bin, ceiling);
	if (vehicles > 1 && random_chance(run, CHANCE_OF_OTHER_VEHICLE))
		return try_vehicle(search, bin, random_below(run, vehicles), all_bins(search), ceiling);
	if (random_chance(run, CHANCE_TO_CLOSE))
		type.level = NONE;
	else if (random_chance(run, CHANCE_TO_SHORTEN))
	{
		type.level -= draw_stride(run, parcels->level_count / STRIDES);
		type.level = MAX(type.level, NONE);
		if (random_chance(run, CHANCE_TO_TURN_SHORTER))
			type.beat = draw_beat(assignment, type.beat);
	}
	else
		type.beat = draw_beat(assignment, type.beat);
	return try_type(search, bin, type, ceiling);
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
			freight_as(assignment, bin, other) < freight_as(assignment, bin, type))
			type = other;
	spend(assignment->run, 10 + INT64_C(6) * vehicles);
	if (type.level != old.level || type.vehicle != old.vehicle)
		assignment_set_type(assignment, bin, type);
}

bool
layout_move(LayoutSearch *search, double ceiling)
{
	Assignment *assignment = search->assignment;
	double before = search->freight;
	bool mended = propose(search, ceiling);

	spend(assignment->run, 70);
	for (int32_t helpers = 0; mended && !balance(assignment, &search->jam); helpers++)
		mended = helpers < MOST_HELPERS && find_helper(search, ceiling);
	search->freight = before;
	if (mended)
	{
		double freight = before;

		FOR_EACH_BIT (bin, assignment->unloaded | assignment->changed_types)
			trim(assignment, (int32_t) bin);
		FOR_EACH_BIT (bin, changed_bins(assignment))
			freight += freight_of(assignment, (int32_t) bin) - search->freights[bin];
		mended = freight <= ceiling;
	}
	if (mended)
		layout_keep(search);
	else
		assignment_undo(assignment);
	return mended;
}
