/*
 * sketch.c
 *	  New types for a few bins, priced and checked before any parcel moves.
 */
#include "solver/search/layout/sketch.h"

#include <stdlib.h>
#include <string.h>

void
sketch_open(Sketch *sketch, Assignment *assignment, int32_t bin_count)
{
	*sketch = (Sketch){assignment, .all_bins = UINT64_MAX >> (MOST_BINS - bin_count)};
	for (int32_t bin = 0; bin < MOST_BINS; bin++)
		sketch->types[bin] = assignment->bins[bin].type;
	memcpy(sketch->fleet_left, assignment->fleet_left, sizeof(sketch->fleet_left));
}

static inline void
write_type(Sketch *sketch, int32_t bin, BinType type)
{
	sketch->fleet_left[sketch->types[bin].vehicle] += sketch->types[bin].level != NONE;
	sketch->fleet_left[type.vehicle] -= type.level != NONE;
	sketch->types[bin] = type;
}

/* The change in freight as far as is known before any parcel moves; infinite if it cannot be. */
static inline double
type_change(const Sketch *sketch, int32_t bin, BinType type)
{
	const Assignment *assignment = sketch->assignment;

	spend(assignment->run, 15);
	if ((assignment->locked & BIT(bin)) && !assignment_allows(assignment, bin, type))
		return INFINITY;
	return assignment_freight(assignment, bin, type) -
		   assignment_freight(assignment, bin, sketch->types[bin]);
}

bool
sketch_type(Sketch *sketch, int32_t bin, BinType type)
{
	double change = type_change(sketch, bin, type);

	if (!(change <= sketch->leeway))
		return false;
	sketch->leeway -= change;
	sketch->pending |= BIT(bin);
	write_type(sketch, bin, type);
	return true;
}

bool
sketch_pair(Sketch *sketch, const int32_t *bins, const BinType *types)
{
	double change = type_change(sketch, bins[0], types[0]) + type_change(sketch, bins[1], types[1]);

	if (!(change <= sketch->leeway))
		return false;
	sketch->leeway -= change;
	sketch->pending |= BIT(bins[0]) | BIT(bins[1]);
	write_type(sketch, bins[0], types[0]);
	write_type(sketch, bins[1], types[1]);
	return true;
}

bool
sketch_vehicle(Sketch *sketch, int32_t bin, int32_t vehicle, uint64_t partners)
{
	Run *run = sketch->assignment->run;
	BinType types[2] = {sketch->types[bin]};
	int32_t bins[2] = {bin};
	uint64_t holders = 0;

	if (vehicle == types[0].vehicle)
		return false;
	types[0].vehicle = vehicle;
	if (sketch->fleet_left[vehicle] > 0 && !random_chance(run, 0.2))
		return sketch_type(sketch, bin, types[0]);
	FOR_EACH_BIT (other, partners)
		if (sketch->types[other].level != NONE && sketch->types[other].vehicle == vehicle)
			holders |= BIT(other);
	spend(run, INT64_C(2) * count_bits(partners));
	if (holders == 0)
		return false;
	bins[1] = random_bit(run, holders);
	types[1] = sketch->types[bins[1]];
	types[1].vehicle = sketch->types[bin].vehicle;
	return sketch_pair(sketch, bins, types);
}

bool
sketch_strands(const Sketch *sketch, Jam *jam)
{
	const Assignment *assignment = sketch->assignment;
	const Parcels *parcels = assignment->parcels;
	uint64_t *lost = jam->stuck;
	int32_t words = parcels->words;
	int64_t work = 20 + INT64_C(2) * words * (count_bits(sketch->pending) + 1);

	*jam = (Jam){.first_word = words, .farthest = NONE, .stuck = lost};
	memset(lost, 0, sizeof(uint64_t) * words);
	FOR_EACH_BIT (bin, sketch->pending)
		for (int32_t word = 0; word < words; word++)
			lost[word] |= assignment->bins[bin].holds[word];
	FOR_EACH_BIT (bin, sketch->pending)
	{
		Scope scope = scope_of(assignment->beats, sketch->types[bin]);

		for (int32_t word = 0; word * 64 < scope.end; word++)
			lost[word] &= ~scope_word(&scope, word);
	}
	for (int32_t word = 0; word < words; word++)
	{
		uint64_t stranded = 0;

		FOR_EACH_BIT (bit, lost[word])
		{
			stranded |=
				(uint64_t) ((assignment->takers[word * 64 + (int32_t) bit] & ~sketch->pending) == 0)
				<< bit;
			work += 2;
		}
		lost[word] = stranded;
		if (stranded == 0)
			continue;
		jam->first_word = MIN(jam->first_word, word);
		jam->farthest = word * 64 + highest_bit(stranded);
	}
	jam->excess = INFINITY;
	spend(assignment->run, work);
	return jam->farthest != NONE;
}

void
sketch_apply(Sketch *sketch)
{
	FOR_EACH_BIT (bin, sketch->pending)
		assignment_set_type(sketch->assignment, (int32_t) bin, sketch->types[bin]);
	sketch->pending = 0;
}

/* A closed bin counts as past the last sector, and as having no category. */
static void
index_bin(Sketch *sketch, int32_t bin, BinType old, BinType type)
{
	const Beats *beats = sketch->assignment->beats;
	int32_t from = old.level == NONE ? beats->sector_count : old.beat.sector;
	int32_t to = type.level == NONE ? beats->sector_count : type.beat.sector;
	uint64_t had = old.level == NONE ? 0 : beats->categories[old.beat.assortment];
	uint64_t has = type.level == NONE ? 0 : beats->categories[type.beat.assortment];

	for (int32_t sector = MIN(from, to); sector < MAX(from, to); sector++)
		sketch->before[sector + 1] ^= BIT(bin);
	FOR_EACH_BIT (category, had ^ has)
		sketch->stocking[category] ^= BIT(bin);
	sketch->open = sketch->before[beats->sector_count];
	spend(sketch->assignment->run, 20 + abs(from - to) / 2);
}

void
sketch_keep(Sketch *sketch)
{
	Assignment *assignment = sketch->assignment;

	FOR_EACH_BIT (bin, assignment->changed_types)
	{
		index_bin(sketch, (int32_t) bin, assignment->old_types[bin], assignment->bins[bin].type);
		write_type(sketch, (int32_t) bin, assignment->bins[bin].type);
	}
	assignment_keep(assignment);
}

void
sketch_undo(Sketch *sketch)
{
	Assignment *assignment = sketch->assignment;
	uint64_t changed = sketch_changed(sketch);

	if (assignment->changed_types != 0)
		assignment_undo(assignment);
	FOR_EACH_BIT (bin, changed)
		write_type(sketch, (int32_t) bin, assignment->bins[bin].type);
	sketch->pending = 0;
}
