/*
 * assignment.c
 *	  Lots in a few dozen routes of given types, kept loaded while the types change.
 */
#include "solver/search/layout/assignment.h"

Assignment *
assignment_create(const BinDomains *domains)
{
	const Lots *lots = domains->lots;
	Run *run = lots->problem->run;
	Assignment *assignment = ALLOCATE(run, Assignment, 1);
	uint64_t *bits = ALLOCATE(run, uint64_t, (size_t) 2 * MOST_BINS * lots->words);

	assignment->lots = lots;
	assignment->domains = domains;
	assignment->run = run;
	assignment->takers = ALLOCATE(run, uint64_t, lots->count);
	assignment->holder = ALLOCATE(run, uint8_t, lots->count);
	for (size_t b = 0; b < MOST_BINS; b++)
		assignment->bins[b] = (Bin){.type = {.level = NONE},
									.takes = bits + 2 * b * lots->words,
									.holds = bits + (2 * b + 1) * lots->words};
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
	const Lots *lots = assignment->lots;
	EligibleLots eligible = eligible_lots(assignment->domains, type);

	for (int32_t word = 0; word < lots->words; word++)
		if (assignment->bins[bin].holds[word] & lots->locked[word] &
			~eligible_word(&eligible, word))
			return false;
	return true;
}

static void
set_type(Assignment *assignment, int32_t bin_number, BinType type)
{
	const Lots *lots = assignment->lots;
	Bin *bin = &assignment->bins[bin_number];
	BinType old = bin->type;
	EligibleLots eligible = eligible_lots(assignment->domains, type);
	int32_t end = eligible.end;
	int32_t old_end = eligible_lots(assignment->domains, old).end;
	bool alike = same_domain(type.domain, old.domain) && type.vehicle == old.vehicle;
	uint64_t stale = 0;
	int64_t work = 40;

	if (old.level != NONE)
	{
		assignment_add_room(assignment, bin_number, lots->capacity[old.vehicle], -1);
		assignment->fleet_left[old.vehicle]++;
	}
	if (type.level != NONE)
	{
		assignment_add_room(assignment, bin_number, lots->capacity[type.vehicle], 1);
		assignment->fleet_left[type.vehicle]--;
	}
	bin->type = type;
	for (int32_t word = alike ? MIN(end, old_end) / 64 : 0; word * 64 < MAX(end, old_end); word++)
	{
		uint64_t takes = eligible_word(&eligible, word) & (bin->holds[word] | ~lots->locked[word]);

		FOR_EACH_BIT (bit, takes ^ bin->takes[word])
		{
			int32_t lot = word * 64 + (int32_t) bit;

			assignment->takers[lot] ^= BIT(bin_number);
			stale |= BIT(assignment->holder[lot]);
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
assignment_successors(Assignment *assignment, int32_t bin_number)
{
	Bin *bin = &assignment->bins[bin_number];
	uint64_t successors = 0;

	if ((assignment->stale & BIT(bin_number)) == 0)
		return bin->successors;
	for (int32_t word = 0; word < assignment->lots->words; word++)
		FOR_EACH_BIT (bit, bin->holds[word])
			successors |= assignment->takers[word * 64 + (int32_t) bit];
	assignment->stale &= ~BIT(bin_number);
	assignment->refreshed |= BIT(bin_number);
	spend(assignment->run, 20 + 2 * assignment->lots->words + 3 * bin->count);
	return bin->successors = successors;
}

int32_t
assignment_level(const Assignment *assignment, int32_t bin)
{
	const uint64_t *holds = assignment->bins[bin].holds;

	for (int32_t word = assignment->lots->words - 1; word >= 0; word--)
		if (holds[word] != 0)
			return assignment->lots->lots[word * 64 + highest_bit(holds[word])].level;
	return NONE;
}

/* The bins whose successors may have changed since the last keep. */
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
	assignment->reassignment_count = 0;
}

void
assignment_keep(Assignment *assignment)
{
	FOR_EACH_BIT (bin, disturbed_bins(assignment))
		assignment->bins[bin].kept_successors = assignment_successors(assignment, (int32_t) bin);
	forget_changes(assignment);
}

void
assignment_undo(Assignment *assignment)
{
	spend(assignment->run, INT64_C(25) * assignment->reassignment_count);
	for (int32_t s = assignment->reassignment_count - 1; s >= 0; s--)
		assignment_move(assignment, assignment->reassignments[s].lot,
						assignment->reassignments[s].from);
	FOR_EACH_BIT (bin, assignment->changed_types)
		set_type(assignment, (int32_t) bin, assignment->old_types[bin]);
	FOR_EACH_BIT (bin, disturbed_bins(assignment))
		assignment->bins[bin].successors = assignment->bins[bin].kept_successors;
	forget_changes(assignment);
}
