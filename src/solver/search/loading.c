/*
 * loading.c
 *	  Demands in a few dozen routes of given types, kept loaded while the types change.
 */
#include "solver/search/loading.h"

Loading *
loading_create(const Lanes *lanes)
{
	Run *run = lanes->problem->run;
	Loading *loading = ALLOCATE(run, Loading, 1);
	uint64_t *bits = ALLOCATE(run, uint64_t, (size_t) 2 * MOST_BAYS * lanes->words);

	loading->lanes = lanes;
	loading->takers = ALLOCATE(run, uint64_t, lanes->demand_count);
	loading->holder = ALLOCATE(run, uint8_t, lanes->demand_count);
	for (size_t b = 0; b < MOST_BAYS; b++)
		loading->bays[b] = (Bay){.type = {.level = NONE},
								 .takes = bits + 2 * b * lanes->words,
								 .holds = bits + (2 * b + 1) * lanes->words};
	return loading;
}

void
loading_free(Loading *loading)
{
	RELEASE(loading->lanes->problem->run, loading->bays[0].takes, loading->takers, loading->holder,
			loading);
}

static void
set_type(Loading *loading, int32_t bay_number, Type type)
{
	const Lanes *lanes = loading->lanes;
	Bay *bay = &loading->bays[bay_number];
	int32_t end = type.level == NONE ? 0 : lanes->level_end[type.level];
	int32_t old_end = bay->type.level == NONE ? 0 : lanes->level_end[bay->type.level];
	int32_t first = type.lane == bay->type.lane ? MIN(end, old_end) / 64 : 0;
	int64_t work = 40;

	if (old_end > 0)
		loading_add_room(loading, bay_number, lanes->capacity[bay->type.vehicle], -1);
	if (end > 0)
		loading_add_room(loading, bay_number, lanes->capacity[type.vehicle], 1);
	bay->type = type;
	for (int32_t word = first; word * 64 < MAX(end, old_end); word++)
	{
		uint64_t takes = word * 64 < end ? members_before(lanes, type.lane, end, word) : 0;

		FOR_EACH_BIT (bit, takes ^ bay->takes[word])
		{
			int32_t demand = word * 64 + (int32_t) bit;

			loading->takers[demand] ^= BIT(bay_number);
			loading->stale |= BIT(loading->holder[demand]);
			work += 2;
		}
		bay->takes[word] = takes;
		work += 10;
	}
	spend(lanes->problem->run, work);
}

void
loading_retype(Loading *loading, int32_t bay, Type type)
{
	if ((loading->retyped & BIT(bay)) == 0)
		loading->old_types[bay] = loading->bays[bay].type;
	loading->retyped |= BIT(bay);
	loading->touched |= BIT(bay);
	set_type(loading, bay, type);
}

uint64_t
loading_outlets(Loading *loading, int32_t bay_number)
{
	Bay *bay = &loading->bays[bay_number];
	uint64_t outlets = 0;

	if ((loading->stale & BIT(bay_number)) == 0)
		return bay->outlets;
	for (int32_t word = 0; word < loading->lanes->words; word++)
		FOR_EACH_BIT (bit, bay->holds[word])
			outlets |= loading->takers[word * 64 + (int32_t) bit];
	loading->stale &= ~BIT(bay_number);
	spend(loading->lanes->problem->run, 20 + 2 * loading->lanes->words + 3 * bay->count);
	return bay->outlets = outlets;
}

int32_t
loading_level(const Loading *loading, int32_t bay)
{
	const uint64_t *holds = loading->bays[bay].holds;

	for (int32_t word = loading->lanes->words - 1; word >= 0; word--)
		if (holds[word] != 0)
			return loading->lanes->demands[word * 64 + highest_bit(holds[word])].level;
	return NONE;
}

void
loading_keep(Loading *loading)
{
	loading->retyped = loading->touched = 0;
	loading->shift_count = 0;
}

void
loading_undo(Loading *loading)
{
	spend(loading->lanes->problem->run, INT64_C(25) * loading->shift_count);
	for (int32_t s = loading->shift_count - 1; s >= 0; s--)
		loading_move(loading, loading->shifts[s].demand, loading->shifts[s].from);
	FOR_EACH_BIT (bay, loading->retyped)
		set_type(loading, (int32_t) bay, loading->old_types[bay]);
	loading_keep(loading);
}
