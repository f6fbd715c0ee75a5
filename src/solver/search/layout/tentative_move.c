/*
 * tentative_move.c
 *	  New types for a few bins, priced and checked before any lot moves.
 */
#include "solver/search/layout/tentative_move.h"

#include <stdlib.h>
#include <string.h>

#include "solver/search/layout/tuning.h"

void
tentative_open(TentativeMove *tentative, Assignment *assignment, int32_t bin_count)
{
	*tentative = (TentativeMove){assignment, .all_bins = UINT64_MAX >> (MOST_BINS - bin_count)};
	for (int32_t bin = 0; bin < MOST_BINS; bin++)
		tentative->types[bin] = assignment->bins[bin].type;
	memcpy(tentative->fleet_left, assignment->fleet_left, sizeof(tentative->fleet_left));
}

static inline void
write_type(TentativeMove *tentative, int32_t bin, BinType type)
{
	tentative->fleet_left[tentative->types[bin].vehicle] += tentative->types[bin].level != NONE;
	tentative->fleet_left[type.vehicle] -= type.level != NONE;
	tentative->types[bin] = type;
}

/* The change in freight as far as is known before any lot moves; infinite if it cannot be. */
static inline double
type_change(const TentativeMove *tentative, int32_t bin, BinType type)
{
	const Assignment *assignment = tentative->assignment;

	spend(assignment->run, 15);
	if ((assignment->locked & BIT(bin)) && !assignment_allows(assignment, bin, type))
		return INFINITY;
	return assignment_freight(assignment, bin, type) -
		   assignment_freight(assignment, bin, tentative->types[bin]);
}

bool
tentative_type(TentativeMove *tentative, int32_t bin, BinType type)
{
	double change = type_change(tentative, bin, type);

	if (!(change <= tentative->slack))
		return false;
	tentative->slack -= change;
	tentative->pending |= BIT(bin);
	write_type(tentative, bin, type);
	return true;
}

bool
tentative_pair(TentativeMove *tentative, const int32_t *bins, const BinType *types)
{
	double change =
		type_change(tentative, bins[0], types[0]) + type_change(tentative, bins[1], types[1]);

	if (!(change <= tentative->slack))
		return false;
	tentative->slack -= change;
	tentative->pending |= BIT(bins[0]) | BIT(bins[1]);
	write_type(tentative, bins[0], types[0]);
	write_type(tentative, bins[1], types[1]);
	return true;
}

bool
tentative_vehicle(TentativeMove *tentative, int32_t bin, int32_t vehicle, uint64_t partners)
{
	Run *run = tentative->assignment->run;
	BinType types[2] = {tentative->types[bin]};
	int32_t bins[2] = {bin};
	uint64_t holders = 0;

	if (vehicle == types[0].vehicle)
		return false;
	types[0].vehicle = vehicle;
	if (tentative->fleet_left[vehicle] > 0 && !random_chance(run, CHANCE_TO_EXCHANGE_VEHICLES))
		return tentative_type(tentative, bin, types[0]);
	FOR_EACH_BIT (other, partners)
		if (tentative->types[other].level != NONE && tentative->types[other].vehicle == vehicle)
			holders |= BIT(other);
	spend(run, INT64_C(2) * count_bits(partners));
	if (holders == 0)
		return false;
	bins[1] = random_bit(run, holders);
	types[1] = tentative->types[bins[1]];
	types[1].vehicle = tentative->types[bin].vehicle;
	return tentative_pair(tentative, bins, types);
}

bool
tentative_uncovers(const TentativeMove *tentative, Bottleneck *bottleneck)
{
	const Assignment *assignment = tentative->assignment;
	const Lots *lots = assignment->lots;
	uint64_t *lost = bottleneck->surplus;
	int32_t words = lots->words;
	int64_t work = 20 + INT64_C(2) * words * (count_bits(tentative->pending) + 1);

	*bottleneck = (Bottleneck){.first_word = words, .farthest = NONE, .surplus = lost};
	memset(lost, 0, sizeof(uint64_t) * words);
	FOR_EACH_BIT (bin, tentative->pending)
		for (int32_t word = 0; word < words; word++)
			lost[word] |= assignment->bins[bin].holds[word];
	FOR_EACH_BIT (bin, tentative->pending)
	{
		EligibleLots eligible = eligible_lots(assignment->domains, tentative->types[bin]);

		for (int32_t word = 0; word * 64 < eligible.end; word++)
			lost[word] &= ~eligible_word(&eligible, word);
	}
	for (int32_t word = 0; word < words; word++)
	{
		uint64_t uncovered = 0;

		FOR_EACH_BIT (bit, lost[word])
		{
			uncovered |= (uint64_t) ((assignment->takers[word * 64 + (int32_t) bit] &
									  ~tentative->pending) == 0)
						 << bit;
			work += 2;
		}
		lost[word] = uncovered;
		if (uncovered == 0)
			continue;
		bottleneck->first_word = MIN(bottleneck->first_word, word);
		bottleneck->farthest = word * 64 + highest_bit(uncovered);
	}
	bottleneck->excess = INFINITY;
	spend(assignment->run, work);
	return bottleneck->farthest != NONE;
}

void
tentative_apply(TentativeMove *tentative)
{
	FOR_EACH_BIT (bin, tentative->pending)
		assignment_set_type(tentative->assignment, (int32_t) bin, tentative->types[bin]);
	tentative->pending = 0;
}

/* A closed bin counts as past the last sector, and as having no category. */
static void
index_bin(TentativeMove *tentative, int32_t bin, BinType old, BinType type)
{
	const BinDomains *domains = tentative->assignment->domains;
	int32_t from = old.level == NONE ? domains->sector_count : old.domain.sector;
	int32_t to = type.level == NONE ? domains->sector_count : type.domain.sector;
	uint64_t had = old.level == NONE ? 0 : domains->categories[old.domain.clique];
	uint64_t has = type.level == NONE ? 0 : domains->categories[type.domain.clique];

	for (int32_t sector = MIN(from, to); sector < MAX(from, to); sector++)
		tentative->before[sector + 1] ^= BIT(bin);
	FOR_EACH_BIT (category, had ^ has)
		tentative->with_category[category] ^= BIT(bin);
	tentative->open = tentative->before[domains->sector_count];
	spend(tentative->assignment->run, 20 + abs(from - to) / 2);
}

void
tentative_keep(TentativeMove *tentative)
{
	Assignment *assignment = tentative->assignment;

	FOR_EACH_BIT (bin, assignment->changed_types)
	{
		index_bin(tentative, (int32_t) bin, assignment->old_types[bin], assignment->bins[bin].type);
		write_type(tentative, (int32_t) bin, assignment->bins[bin].type);
	}
	assignment_keep(assignment);
}

void
tentative_undo(TentativeMove *tentative)
{
	Assignment *assignment = tentative->assignment;
	uint64_t changed = tentative_changed(tentative);

	if (assignment->changed_types != 0)
		assignment_undo(assignment);
	FOR_EACH_BIT (bin, changed)
		write_type(tentative, (int32_t) bin, assignment->bins[bin].type);
	tentative->pending = 0;
}
