/*
 * assignment.c
 *	  Items in a few dozen routes of given types, kept loaded while the types change.
 */
#include "solver/search/assignment.h"

Assignment *
assignment_create(const Lanes *lanes)
{
	Run *run = lanes->problem->run;
	Assignment *assignment = ALLOCATE(run, Assignment, 1);
	uint64_t *bits = ALLOCATE(run, uint64_t, (size_t) 2 * MOST_BINS * lanes->words);

	assignment->lanes = lanes;
	assignment->takers = ALLOCATE(run, uint64_t, lanes->item_count);
	assignment->holder = ALLOCATE(run, uint8_t, lanes->item_count);
	for (size_t b = 0; b < MOST_BINS; b++)
		assignment->bins[b] = (Bin){.type = {.level = NONE},
									.takes = bits + 2 * b * lanes->words,
									.holds = bits + (2 * b + 1) * lanes->words};
	return assignment;
}

void
assignment_free(Assignment *assignment)
{
	RELEASE(assignment->lanes->problem->run, assignment->bins[0].takes, assignment->takers,
			assignment->holder, assignment);
}

static void
set_type(Assignment *assignment, int32_t bin_number, Type type)
{
	const Lanes *lanes = assignment->lanes;
	Bin *bin = &assignment->bins[bin_number];
	int32_t end = type.level == NONE ? 0 : lanes->level_end[type.level];
	int32_t old_end = bin->type.level == NONE ? 0 : lanes->level_end[bin->type.level];
	int32_t first = type.lane == bin->type.lane ? MIN(end, old_end) / 64 : 0;
	int64_t work = 40;

	if (old_end > 0)
		assignment_add_room(assignment, bin_number, lanes->capacity[bin->type.vehicle], -1);
	if (end > 0)
		assignment_add_room(assignment, bin_number, lanes->capacity[type.vehicle], 1);
	bin->type = type;
	for (int32_t word = first; word * 64 < MAX(end, old_end); word++)
	{
		uint64_t takes = word * 64 < end ? members_before(lanes, type.lane, end, word) : 0;

		FOR_EACH_BIT (bit, takes ^ bin->takes[word])
		{
			int32_t item = word * 64 + (int32_t) bit;

			assignment->takers[item] ^= BIT(bin_number);
			assignment->stale |= BIT(assignment->holder[item]);
			work += 2;
		}
		bin->takes[word] = takes;
		work += 10;
	}
	spend(lanes->problem->run, work);
}

void
assignment_set_type(Assignment *assignment, int32_t bin, Type type)
{
	if ((assignment->changed_types & BIT(bin)) == 0)
		assignment->old_types[bin] = assignment->bins[bin].type;
	assignment->changed_types |= BIT(bin);
	assignment->touched |= BIT(bin);
	set_type(assignment, bin, type);
}

uint64_t
assignment_outlets(Assignment *assignment, int32_t bin_number)
{
	Bin *bin = &assignment->bins[bin_number];
	uint64_t outlets = 0;

	if ((assignment->stale & BIT(bin_number)) == 0)
		return bin->outlets;
	for (int32_t word = 0; word < assignment->lanes->words; word++)
		FOR_EACH_BIT (bit, bin->holds[word])
			outlets |= assignment->takers[word * 64 + (int32_t) bit];
	assignment->stale &= ~BIT(bin_number);
	spend(assignment->lanes->problem->run, 20 + 2 * assignment->lanes->words + 3 * bin->count);
	return bin->outlets = outlets;
}

int32_t
assignment_level(const Assignment *assignment, int32_t bin)
{
	const uint64_t *holds = assignment->bins[bin].holds;

	for (int32_t word = assignment->lanes->words - 1; word >= 0; word--)
		if (holds[word] != 0)
			return assignment->lanes->items[word * 64 + highest_bit(holds[word])].level;
	return NONE;
}

void
assignment_keep(Assignment *assignment)
{
	assignment->changed_types = assignment->touched = 0;
	assignment->shift_count = 0;
}

void
assignment_undo(Assignment *assignment)
{
	spend(assignment->lanes->problem->run, INT64_C(25) * assignment->shift_count);
	for (int32_t s = assignment->shift_count - 1; s >= 0; s--)
		assignment_move(assignment, assignment->shifts[s].item, assignment->shifts[s].from);
	FOR_EACH_BIT (bin, assignment->changed_types)
		set_type(assignment, (int32_t) bin, assignment->old_types[bin]);
	assignment_keep(assignment);
}
