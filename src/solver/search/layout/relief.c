/*
 * relief.c
 *	  Finds a route that turns, reaches farther, grows or opens to take the parcels of a jam.
 */
#include "solver/search/layout/relief.h"

#define TRIES 5

/* Once two routes have changed, they may take back what the step has jammed. */
#define CHANCE_TO_CHANGE_AGAIN 0.4

/* The level at which a type takes the jam's excess, or else all of the jam that it ever does. */
static int32_t
level_for_jam(const Assignment *assignment, const Jam *jam, BinType type)
{
	const Parcels *parcels = assignment->parcels;
	double excess = jam->excess;
	int32_t last = NONE;
	Scope scope;

	type.level = parcels->level_count - 1;
	scope = scope_of(assignment->beats, type);
	if (isinf(excess))
		return has_bit(scope.sets[2], jam->farthest) ? parcels->parcels[jam->farthest].level : NONE;
	spend(assignment->run, 30 + 2 * (jam->farthest / 64 - jam->first_word));
	for (int32_t word = jam->first_word; word <= jam->farthest / 64 && excess > 0; word++)
		for (uint64_t taken = jam->stuck[word] & scope_word(&scope, word); taken != 0 && excess > 0;
			 taken &= taken - 1)
		{
			last = word * 64 + lowest_bit(taken);
			excess -= parcels->parcels[last].size[jam->measure];
		}
	return last == NONE ? NONE : parcels->parcels[last].level;
}

/* Stranded parcels must all find a route, the farthest too.  Of a full set, any will do. */
static int32_t
draw_aim(Run *run, const Jam *jam)
{
	int32_t word;

	if (isinf(jam->excess))
		return jam->farthest;
	word = jam->first_word + random_below(run, jam->farthest / 64 - jam->first_word + 1);
	while (jam->stuck[word] == 0)
		word++;
	return word * 64 + random_bit(run, jam->stuck[word]);
}

static bool
try_growing(Sketch *sketch, const Jam *jam, int32_t bin)
{
	const Parcels *parcels = sketch->assignment->parcels;
	int32_t vehicle = random_below(sketch->assignment->run, parcels->problem->vehicle_count);

	return parcels->capacity[vehicle][jam->measure] >
			   parcels->capacity[sketch->types[bin].vehicle][jam->measure] &&
		   sketch_vehicle(sketch, bin, vehicle, sketch->all_bins & ~jam->full);
}

static bool
try_opening(Sketch *sketch, const Jam *jam, int32_t bin, int32_t aim)
{
	const Assignment *assignment = sketch->assignment;
	BinType type = {beat_with(assignment->beats, aim), NONE,
					random_below(assignment->run, assignment->parcels->problem->vehicle_count)};

	if (sketch->fleet_left[type.vehicle] == 0)
		return false;
	type.level = level_for_jam(assignment, jam, type);
	return type.level != NONE && sketch_type(sketch, bin, type);
}

static bool
try_reaching(Sketch *sketch, const Jam *jam, int32_t bin, int32_t aim)
{
	const Assignment *assignment = sketch->assignment;
	const Beats *beats = assignment->beats;
	BinType old = sketch->types[bin];
	BinType type = old;

	if (!assortment_holds(beats, type.beat.assortment, aim))
		type.beat.assortment = assortment_with(beats, type.beat.assortment, aim);
	if (!sector_holds(beats, type.beat.sector, aim))
		type.beat.sector = sector_towards(beats, type.beat.sector, aim);
	type.level = level_for_jam(assignment, jam, type);
	if (type.level == NONE || (type.level <= old.level && same_beat(type.beat, old.beat)))
		return false;
	type.level = MAX(type.level, old.level);
	return sketch_type(sketch, bin, type);
}

/* Each bit is set once in 2 to this power. */
static inline uint64_t
sparse_bits(Run *run, int32_t power)
{
	uint64_t bits = random_bits(run);

	while (--power > 0)
		bits &= random_bits(run);
	return bits;
}

/* The routes whose beat holds the parcel, and a few of those that a turn or other goods would suit.
 */
static uint64_t
draw_candidates(const Sketch *sketch, int32_t aim)
{
	const Assignment *assignment = sketch->assignment;
	Run *run = assignment->run;
	Fan fan = assignment->beats->fans[aim];
	uint64_t stocking = UINT64_MAX;

	FOR_EACH_BIT (category, assignment->parcels->contents[aim].cargo.categories)
		stocking &= sketch->stocking[category];
	return (stocking | sparse_bits(run, 3)) &
		   (bins_facing(sketch, fan.first, fan.count) |
			(bins_facing(sketch, fan.first - fan.count, 3 * fan.count) & sparse_bits(run, 2)));
}

bool
find_relief(Sketch *sketch, const Jam *jam)
{
	Run *run = sketch->assignment->run;
	uint64_t changed = sketch_changed(sketch);
	uint64_t closed = sketch->all_bins & ~sketch->open & ~changed;
	uint64_t bins;
	int32_t aim;

	if (jam->farthest == NONE)
		return false;
	aim = draw_aim(run, jam);
	bins = draw_candidates(sketch, aim) & ~jam->full;
	if ((changed & (changed - 1)) == 0 || !random_chance(run, CHANCE_TO_CHANGE_AGAIN))
		bins &= ~changed;
	bins |= closed & -closed & random_bits(run);
	if (sketch->assignment->parcels->problem->vehicle_count > 1)
		bins |= jam->full & ~changed;
	spend(run, 90);
	for (int32_t tries = 0; tries < TRIES && bins != 0; tries++)
	{
		int32_t bin = random_bit(run, bins);

		bins &= ~BIT(bin);
		spend(run, 30);
		if (jam->full & BIT(bin)               ? try_growing(sketch, jam, bin)
			: sketch->types[bin].level == NONE ? try_opening(sketch, jam, bin, aim)
											   : try_reaching(sketch, jam, bin, aim))
			return true;
	}
	return false;
}
