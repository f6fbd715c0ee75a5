/*
 * retype.c
 *	  One step of the search over layouts: change a route's type, and mend the rest.
 *
 * Where the other routes cannot absorb the change, the jam says which demands need more room,
 * and a route from outside it turns, reaches farther or opens to take them.  That is an ejection
 * chain of whole routes.
 */
#include "solver/search/retype.h"

/* The chances of each proposal, among the steps that did not make an earlier one. */
#define CHANCE_TO_SWAP_LEVELS 0.2
#define CHANCE_OF_OTHER_VEHICLE 0.3
#define CHANCE_TO_CLOSE 0.03
#define CHANCE_TO_SHORTEN 0.55

/* The chances of another lane for a route that shortens, that helps, or that opens to help. */
#define CHANCE_TO_TURN_SHORTER 0.25
#define CHANCE_TO_TURN_HELPER 0.15
#define CHANCE_TO_TURN_NEW 0.8

/* A stride covers up to about one in this many of all windows or levels. */
#define STRIDES 6

#define MOST_HELPERS 2
#define TRIES_FOR_A_HELPER 20

static double
freight_as(const Loading *loading, int32_t bay, Type type)
{
	if (type.level == NONE)
		return 0;
	return vehicle_bill(&loading->lanes->problem->vehicles[type.vehicle],
						level_haul(loading->lanes, type.level, type.vehicle),
						loading->bays[bay].count);
}

double
loading_freight(const Loading *loading, int32_t bay_count)
{
	double freight = 0;

	for (int32_t bay = 0; bay < bay_count; bay++)
		freight += freight_as(loading, bay, loading->bays[bay].type);
	spend(loading->lanes->problem->run, INT64_C(3) * bay_count);
	return freight;
}

/* Changes a bay's type unless that takes the freight, as far as is known yet, over the ceiling. */
static bool
try_type(Retyper *retyper, int32_t bay, Type type, double ceiling)
{
	Loading *loading = retyper->loading;
	double change =
		freight_as(loading, bay, type) - freight_as(loading, bay, loading->bays[bay].type);

	if (isinf(change) || retyper->freight + change > ceiling)
		return false;
	retyper->freight += change;
	loading_retype(loading, bay, type);
	return true;
}

/* From 1 to about `most`, each order of magnitude alike. */
static int32_t
draw_stride(Run *run, int32_t most)
{
	int32_t scale = random_below(run, 1 + highest_bit(most | 1));

	return (int32_t) (BIT(scale) | (random_bits(run) & (BIT(scale) - 1)));
}

/* A lane with another clique, a nearby window, or both. */
static int32_t
draw_lane(const Lanes *lanes, int32_t lane)
{
	Run *run = lanes->problem->run;
	int32_t windows = lanes->window_count;
	int32_t window = lane / lanes->clique_count;
	int32_t clique = lane % lanes->clique_count;
	double draw = random_fraction(run);

	if (draw < 0.3)
		clique = random_below(run, lanes->clique_count);
	if (draw > 0.18)
		window +=
			windows + (random_chance(run, 0.5) ? 1 : -1) * draw_stride(run, windows / STRIDES);
	return window % windows * lanes->clique_count + clique;
}

/* A random vehicle of which one is spare, or NONE. */
static int32_t
draw_vehicle(const Retyper *retyper)
{
	const Problem *problem = retyper->loading->lanes->problem;
	int32_t vehicle = random_below(problem->run, problem->vehicle_count);
	int32_t left = problem->vehicles[vehicle].available;

	for (int32_t b = 0; b < retyper->bay_count && left <= MOST_BAYS; b++)
		left -= retyper->loading->bays[b].type.level != NONE &&
				retyper->loading->bays[b].type.vehicle == vehicle;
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
			const Demand *demand = &lanes->demands[word * 64 + (int32_t) bit];

			level = demand->level;
			excess -= demand->size[jam->resource];
			if (excess <= 0)
				return level;
		}
	return level;
}

static bool
try_helper(Retyper *retyper, int32_t bay, double ceiling)
{
	const Lanes *lanes = retyper->loading->lanes;
	const Jam *jam = &retyper->jam;
	Run *run = lanes->problem->run;
	Type old = retyper->loading->bays[bay].type;
	Type type = old;

	if (old.level == NONE || (jam->full & BIT(bay)))
		type.vehicle = draw_vehicle(retyper);
	if (type.vehicle == NONE)
		return false;
	if (jam->full & BIT(bay))
		return lanes->capacity[type.vehicle][jam->resource] >
				   lanes->capacity[old.vehicle][jam->resource] &&
			   try_type(retyper, bay, type, ceiling);

	/* A new route starts from the lane of one that changed. */
	if (old.level == NONE)
		type.lane = retyper->loading->old_types[lowest_bit(retyper->loading->retyped)].lane;
	if (random_chance(run, old.level == NONE ? CHANCE_TO_TURN_NEW : CHANCE_TO_TURN_HELPER))
		type.lane = draw_lane(lanes, type.lane);
	type.level = level_for_jam(lanes, jam, type.lane);
	if (type.level == NONE || (type.level <= old.level && type.lane == old.lane))
		return false;
	type.level = MAX(type.level, old.level);
	return try_type(retyper, bay, type, ceiling);
}

static bool
find_helper(Retyper *retyper, double ceiling)
{
	const Problem *problem = retyper->loading->lanes->problem;
	uint64_t useless =
		retyper->loading->retyped | (problem->vehicle_count == 1 ? retyper->jam.full : 0);

	for (int32_t tries = 0; tries < TRIES_FOR_A_HELPER; tries++)
	{
		int32_t bay = random_below(problem->run, retyper->bay_count);

		spend(problem->run, 12);
		if ((useless & BIT(bay)) == 0 && try_helper(retyper, bay, ceiling))
			return true;
	}
	return false;
}

/* Two routes of about the same reach change places, each keeping its lane. */
static bool
swap_levels(Retyper *retyper, int32_t bay, double ceiling)
{
	const Lanes *lanes = retyper->loading->lanes;
	int32_t other = random_below(lanes->problem->run, retyper->bay_count);
	Type types[2] = {retyper->loading->bays[bay].type, retyper->loading->bays[other].type};
	int32_t level = types[1].level;

	if (level == NONE || level <= types[0].level ||
		level - types[0].level > 1 + 2 * lanes->level_count / STRIDES)
		return false;
	types[1].level = types[0].level;
	types[0].level = level;
	return try_type(retyper, other, types[1], INFINITY) &&
		   try_type(retyper, bay, types[0], ceiling);
}

/* The change that a step starts from. */
static bool
propose(Retyper *retyper, double ceiling)
{
	const Lanes *lanes = retyper->loading->lanes;
	Run *run = lanes->problem->run;
	int32_t bay = random_below(run, retyper->bay_count);
	Type type = retyper->loading->bays[bay].type;

	if (type.level == NONE)
		return false;
	if (random_chance(run, CHANCE_TO_SWAP_LEVELS))
		return swap_levels(retyper, bay, ceiling);
	if (lanes->problem->vehicle_count > 1 && random_chance(run, CHANCE_OF_OTHER_VEHICLE))
	{
		type.vehicle = draw_vehicle(retyper);
		return type.vehicle != NONE && try_type(retyper, bay, type, ceiling);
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
	return try_type(retyper, bay, type, ceiling);
}

bool
retype_step(Retyper *retyper, double ceiling)
{
	Loading *loading = retyper->loading;
	double before = retyper->freight;
	bool mended = propose(retyper, ceiling);

	spend(loading->lanes->problem->run, 70);
	for (int32_t helpers = 0; mended && !balance(loading, &retyper->jam); helpers++)
		mended = helpers < MOST_HELPERS && find_helper(retyper, ceiling);
	if (mended)
	{
		/* A route that gave its farthest demands away need not go that far. */
		FOR_EACH_BIT (bay, loading->touched)
		{
			Type type = loading->bays[bay].type;

			type.level = loading_level(loading, (int32_t) bay);
			if (type.level != loading->bays[bay].type.level)
				loading_retype(loading, (int32_t) bay, type);
		}
		retyper->freight = loading_freight(loading, retyper->bay_count);
		mended = retyper->freight <= ceiling;
	}
	if (mended)
		loading_keep(loading);
	else
	{
		loading_undo(loading);
		retyper->freight = before;
	}
	return mended;
}
