/*
 * layout_move.c
 *	  One step of the search over layouts: change a route's type, and mend the rest.
 *
 * Where the other routes cannot absorb the change, the jam says which items need more room,
 * and a route from outside it turns, reaches farther or opens to take them.  That is an ejection
 * chain of whole routes.
 */
#include "solver/search/layout_move.h"

/* The chances of each proposal, among the steps that did not make an earlier one. */
#define CHANCE_TO_SWAP_LEVELS 0.2
#define CHANCE_OF_OTHER_VEHICLE 0.3
#define CHANCE_TO_CLOSE 0.03
#define CHANCE_TO_SHORTEN 0.55

/* The chances of another lane for a route that shortens, that helps, or that opens to help. */
#define CHANCE_TO_TURN_SHORTER 0.25
#define CHANCE_TO_TURN_HELPER 0.15
#define CHANCE_TO_TURN_NEW 0.8

/* A stride covers up to about one in this many of all sectors or levels. */
#define STRIDES 6

#define MOST_HELPERS 2
#define TRIES_FOR_A_HELPER 20

static double
freight_as(const Assignment *assignment, int32_t bin, Type type)
{
	if (type.level == NONE)
		return 0;
	return vehicle_bill(&assignment->lanes->problem->vehicles[type.vehicle],
						level_haul(assignment->lanes, type.level, type.vehicle),
						assignment->bins[bin].count);
}

double
assignment_freight(const Assignment *assignment, int32_t bin_count)
{
	double freight = 0;

	for (int32_t bin = 0; bin < bin_count; bin++)
		freight += freight_as(assignment, bin, assignment->bins[bin].type);
	spend(assignment->lanes->problem->run, INT64_C(3) * bin_count);
	return freight;
}

/* Changes a bin's type unless that takes the freight, as far as is known yet, over the ceiling. */
static bool
try_type(LayoutSearch *search, int32_t bin, Type type, double ceiling)
{
	Assignment *assignment = search->assignment;
	double change =
		freight_as(assignment, bin, type) - freight_as(assignment, bin, assignment->bins[bin].type);

	if (isinf(change) || search->freight + change > ceiling)
		return false;
	search->freight += change;
	assignment_set_type(assignment, bin, type);
	return true;
}

/* From 1 to about `most`, each order of magnitude alike. */
static int32_t
draw_stride(Run *run, int32_t most)
{
	int32_t scale = random_below(run, 1 + highest_bit(most | 1));

	return (int32_t) (BIT(scale) | (random_bits(run) & (BIT(scale) - 1)));
}

/* A lane with another clique, a nearby sector, or both. */
static int32_t
draw_lane(const Lanes *lanes, int32_t lane)
{
	Run *run = lanes->problem->run;
	int32_t sectors = lanes->sector_count;
	int32_t sector = lane / lanes->clique_count;
	int32_t clique = lane % lanes->clique_count;
	double draw = random_fraction(run);

	if (draw < 0.3)
		clique = random_below(run, lanes->clique_count);
	if (draw > 0.18)
		sector +=
			sectors + (random_chance(run, 0.5) ? 1 : -1) * draw_stride(run, sectors / STRIDES);
	return sector % sectors * lanes->clique_count + clique;
}

/* A random vehicle of which one is spare, or NONE. */
static int32_t
draw_vehicle(const LayoutSearch *search)
{
	const Problem *problem = search->assignment->lanes->problem;
	int32_t vehicle = random_below(problem->run, problem->vehicle_count);
	int32_t left = problem->vehicles[vehicle].available;

	for (int32_t b = 0; b < search->bin_count && left <= MOST_BINS; b++)
		left -= search->assignment->bins[b].type.level != NONE &&
				search->assignment->bins[b].type.vehicle == vehicle;
	return left > 0 ? vehicle : NONE;
}

/* The level at which a lane takes the jam's excess, or else all of the jam that it ever does. */
static int32_t
level_for_jam(const Lanes *lanes, const Jam *jam, int32_t lane)
{
	const uint64_t *members = lane_members(lanes, lane);
	double excess = jam->excess;
	int32_t level = NONE;

	spend(lanes->problem->run, 50 + 2 * lanes->words);
	for (int32_t word = 0; word < lanes->words; word++)
		FOR_EACH_BIT (bit, members[word] & jam->stuck[word])
		{
			const LaneItem *item = &lanes->items[word * 64 + (int32_t) bit];

			level = item->level;
			excess -= item->size[jam->resource];
			if (excess <= 0)
				return level;
		}
	return level;
}

static bool
try_helper(LayoutSearch *search, int32_t bin, double ceiling)
{
	const Lanes *lanes = search->assignment->lanes;
	const Jam *jam = &search->jam;
	Run *run = lanes->problem->run;
	Type old = search->assignment->bins[bin].type;
	Type type = old;

	if (old.level == NONE || (jam->full & BIT(bin)))
		type.vehicle = draw_vehicle(search);
	if (type.vehicle == NONE)
		return false;
	if (jam->full & BIT(bin))
		return lanes->capacity[type.vehicle][jam->resource] >
				   lanes->capacity[old.vehicle][jam->resource] &&
			   try_type(search, bin, type, ceiling);

	/* A new route starts from the lane of one that changed. */
	if (old.level == NONE)
		type.lane =
			search->assignment->old_types[lowest_bit(search->assignment->changed_types)].lane;
	if (random_chance(run, old.level == NONE ? CHANCE_TO_TURN_NEW : CHANCE_TO_TURN_HELPER))
		type.lane = draw_lane(lanes, type.lane);
	type.level = level_for_jam(lanes, jam, type.lane);
	if (type.level == NONE || (type.level <= old.level && type.lane == old.lane))
		return false;
	type.level = MAX(type.level, old.level);
	return try_type(search, bin, type, ceiling);
}

static bool
find_helper(LayoutSearch *search, double ceiling)
{
	const Problem *problem = search->assignment->lanes->problem;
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

/* Two routes of about the same reach change places, each keeping its lane. */
static bool
swap_levels(LayoutSearch *search, int32_t bin, double ceiling)
{
	const Lanes *lanes = search->assignment->lanes;
	int32_t other = random_below(lanes->problem->run, search->bin_count);
	Type types[2] = {search->assignment->bins[bin].type, search->assignment->bins[other].type};
	int32_t level = types[1].level;

	if (level == NONE || level <= types[0].level ||
		level - types[0].level > 1 + 2 * lanes->level_count / STRIDES)
		return false;
	types[1].level = types[0].level;
	types[0].level = level;
	return try_type(search, other, types[1], INFINITY) && try_type(search, bin, types[0], ceiling);
}

/* The change that a step starts from. */
static bool
propose(LayoutSearch *search, double ceiling)
{
	const Lanes *lanes = search->assignment->lanes;
	Run *run = lanes->problem->run;
	int32_t bin = random_below(run, search->bin_count);
	Type type = search->assignment->bins[bin].type;

	if (type.level == NONE)
		return false;
	if (random_chance(run, CHANCE_TO_SWAP_LEVELS))
		return swap_levels(search, bin, ceiling);
	if (lanes->problem->vehicle_count > 1 && random_chance(run, CHANCE_OF_OTHER_VEHICLE))
	{
		type.vehicle = draw_vehicle(search);
		return type.vehicle != NONE && try_type(search, bin, type, ceiling);
	}
	if (random_chance(run, CHANCE_TO_CLOSE))
		type.level = NONE;
	else if (random_chance(run, CHANCE_TO_SHORTEN))
	{
		type.level -= draw_stride(run, lanes->level_count / STRIDES);
		type.level = MAX(type.level, NONE);
		if (random_chance(run, CHANCE_TO_TURN_SHORTER))
			type.lane = draw_lane(lanes, type.lane);
	}
	else
		type.lane = draw_lane(lanes, type.lane);
	return try_type(search, bin, type, ceiling);
}

bool
layout_move(LayoutSearch *search, double ceiling)
{
	Assignment *assignment = search->assignment;
	double before = search->freight;
	bool mended = propose(search, ceiling);

	spend(assignment->lanes->problem->run, 70);
	for (int32_t helpers = 0; mended && !balance(assignment, &search->jam); helpers++)
		mended = helpers < MOST_HELPERS && find_helper(search, ceiling);
	if (mended)
	{
		/* A route that gave its farthest items away need not go that far. */
		FOR_EACH_BIT (bin, assignment->touched)
		{
			Type type = assignment->bins[bin].type;

			type.level = assignment_level(assignment, (int32_t) bin);
			if (type.level != assignment->bins[bin].type.level)
				assignment_set_type(assignment, (int32_t) bin, type);
		}
		search->freight = assignment_freight(assignment, search->bin_count);
		mended = search->freight <= ceiling;
	}
	if (mended)
		assignment_keep(assignment);
	else
	{
		assignment_undo(assignment);
		search->freight = before;
	}
	return mended;
}
