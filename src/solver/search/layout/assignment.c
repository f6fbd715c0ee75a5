/*
 * assignment.c
 *	  Parcels in a few dozen routes of given types, kept loaded while the types change.
 */
#include "solver/search/layout/assignment.h"

Assignment *
assignment_create(const Beats *beats)
{
	const Parcels *parcels = beats->parcels;
	Run *run = parcels->problem->run;
	Assignment *assignment = ALLOCATE(run, Assignment, 1);
	uint64_t *bits = ALLOCATE(run, uint64_t, (size_t) 2 * MOST_BINS * parcels->words);

	assignment->parcels = parcels;
	assignment->beats = beats;
	assignment->run = run;
	assignment->takers = ALLOCATE(run, uint64_t, parcels->count);
	assignment->holder = ALLOCATE(run, uint8_t, parcels->count);
	for (size_t b = 0; b < MOST_BINS; b++)
		assignment->bins[b] = (Bin){.type = {.level = NONE},
									.takes = bits + 2 * b * parcels->words,
									.holds = bits + (2 * b + 1) * parcels->words};
	return assignment;
}

void
assignment_free(Assignment *assignment)
{
	RELEASE(assignment->run, assignment->bins[0].takes, assignment->takers, assignment->holder,
			assignment);
}

bool
assignment_allows(const Assignment *assignment, int32_t bin, BinType type)
{
	const Parcels *parcels = assignment->parcels;
	Scope scope = scope_of(assignment->beats, type);

	for (int32_t word = 0; word < parcels->words; word++)
		if (assignment->bins[bin].holds[word] & parcels->locked[word] & ~scope_word(&scope, word))
			return false;
	return true;
}

static void
set_type(Assignment *assignment, int32_t bin_number, BinType type)
{
	const Parcels *parcels = assignment->parcels;
	Bin *bin = &assignment->bins[bin_number];
	BinType old = bin->type;
	Scope scope = scope_of(assignment->beats, type);
	int32_t end = scope.end;
	int32_t old_end = scope_of(assignment->beats, old).end;
	bool alike = same_beat(type.beat, old.beat) && type.vehicle == old.vehicle;
	uint64_t stale = 0;
	int64_t work = 40;

	if (old.level != NONE)
	{
		assignment_add_room(assignment, bin_number, parcels->capacity[old.vehicle], -1);
		assignment->fleet_left[old.vehicle]++;
	}
	if (type.level != NONE)
	{
		assignment_add_room(assignment, bin_number, parcels->capacity[type.vehicle], 1);
		assignment->fleet_left[type.vehicle]--;
	}
	bin->type = type;
	for (int32_t word = alike ? MIN(end, old_end) / 64 : 0; word * 64 < MAX(end, old_end); word++)
	{
		uint64_t takes = scope_word(&scope, word) & (bin->holds[word] | ~parcels->locked[word]);

		FOR_EACH_BIT (bit, takes ^ bin->takes[word])
		{
			int32_t parcel = word * 64 + (int32_t) bit;

			assignment->takers[parcel] ^= BIT(bin_number);
			stale |= BIT(assignment->holder[parcel]);
			work += 2;
		}
		bin->takes[word] = takes;
		work += 10;
	}
	assignment->stale |= stale;
	spend(assignment->run, work);
}

void
assignment_set_type(Assignment *assignment, int32_t bin, BinType type)
{
	if ((assignment->changed_types & BIT(bin)) == 0)
		assignment->old_types[bin] = assignment->bins[bin].type;
	assignment->changed_types |= BIT(bin);
	set_type(assignment, bin, type);
}

uint64_t
assignment_outlets(Assignment *assignment, int32_t bin_number)
{
	Bin *bin = &assignment->bins[bin_number];
	uint64_t outlets = 0;

	if ((assignment->stale & BIT(bin_number)) == 0)
		return bin->outlets;
	for (int32_t word = 0; word < assignment->parcels->words; word++)
		FOR_EACH_BIT (bit, bin->holds[word])
			outlets |= assignment->takers[word * 64 + (int32_t) bit];
	assignment->stale &= ~BIT(bin_number);
	assignment->refreshed |= BIT(bin_number);
	spend(assignment->run, 20 + 2 * assignment->parcels->words + 3 * bin->count);
	return bin->outlets = outlets;
}

int32_t
assignment_level(const Assignment *assignment, int32_t bin)
{
	const uint64_t *holds = assignment->bins[bin].holds;

	for (int32_t word = assignment->parcels->words - 1; word >= 0; word--)
		if (holds[word] != 0)
			return assignment->parcels->parcels[word * 64 + highest_bit(holds[word])].level;
	return NONE;
}

/* The bins whose outlets may have changed since the last keep. */
static inline uint64_t
disturbed_bins(const Assignment *assignment)
{
	return assignment->stale | assignment->refreshed | assignment->loaded;
}

static void
forget_changes(Assignment *assignment)
{
	assignment->changed_types = assignment->unloaded = assignment->loaded = 0;
	assignment->stale = assignment->refreshed = 0;
	assignment->shift_count = 0;
}

void
assignment_keep(Assignment *assignment)
{
	FOR_EACH_BIT (bin, disturbed_bins(assignment))
		assignment->bins[bin].kept_outlets = assignment_outlets(assignment, (int32_t) bin);
	forget_changes(assignment);
}

void
assignment_undo(Assignment *assignment)
{
	spend(assignment->run, INT64_C(25) * assignment->shift_count);
	for (int32_t s = assignment->shift_count - 1; s >= 0; s--)
		assignment_move(assignment, assignment->shifts[s].parcel, assignment->shifts[s].from);
	FOR_EACH_BIT (bin, assignment->changed_types)
		set_type(assignment, (int32_t) bin, assignment->old_types[bin]);
	FOR_EACH_BIT (bin, disturbed_bins(assignment))
		assignment->bins[bin].outlets = assignment->bins[bin].kept_outlets;
	forget_changes(assignment);
}
