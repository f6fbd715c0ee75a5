/*
 * stash.c
 *	  The master's prices and the routes that it uses, put aside while other branches are solved.
 */
#include "solver/prices/stash.h"

#include <string.h>

#define LEAST_AMOUNT 0.001

static int32_t
copy_entries(const Relaxation *relaxation, const Column *column, Entry *copies)
{
	const Entry *entries = relaxation->master->entries + column->first;
	int32_t length = 0;

	/* The counts come last. */
	while (length < column->length &&
		   (uint32_t) (entries[length].row - relaxation->counts->first_row) >= MOST_COUNTS)
		length++;
	if (copies != NULL)
		memcpy(copies, entries, sizeof(Entry) * length);
	spend(relaxation->run, 10 + length);
	return length;
}

Stash
stash_create(const Relaxation *relaxation)
{
	Run *run = relaxation->run;
	const Master *master = relaxation->master;
	const Column *end = master->columns + master->column_count;
	size_t columns = 0;
	int32_t entries = 0;
	Stash stash;

	for (const Column *column = master->columns; column < end; column++)
		if (column->type.count > LEAST_AMOUNT)
		{
			columns++;
			entries += copy_entries(relaxation, column, NULL);
		}
	stash = (Stash){sizeof(double) * (master->row_count + MOST_COUNTS) + sizeof(Column) * columns +
						sizeof(Entry) * entries,
					ALLOCATE(run, double, master->row_count),
					ALLOCATE(run, int64_t, MOST_COUNTS),
					0,
					ALLOCATE(run, Column, columns),
					ALLOCATE(run, Entry, entries)};
	memcpy(stash.prices, master->prices, sizeof(double) * master->row_count);
	FOR_EACH_COUNT (slot, relaxation->counts->used)
		stash.tags[slot] = relaxation->counts->counts[slot].tag;
	entries = 0;
	for (const Column *column = master->columns; column < end; column++)
		if (column->type.count > LEAST_AMOUNT)
		{
			Column *copy = &stash.columns[stash.column_count++];

			*copy = *column;
			copy->first = entries;
			copy->length = copy_entries(relaxation, column, stash.entries + entries);
			entries += copy->length;
		}
	return stash;
}

void
stash_free(Run *run, Stash *stash)
{
	RELEASE(run, stash->prices, stash->tags, stash->columns, stash->entries);
	*stash = (Stash){0};
}

void
stash_restore(Relaxation *relaxation, const Stash *stash)
{
	Master *master = relaxation->master;
	Counts *counts = relaxation->counts;

	master_clear(master);
	counts_settle(counts);
	for (const Column *column = stash->columns; column < stash->columns + stash->column_count;
		 column++)
	{
		memcpy(relaxation->draft, stash->entries + column->first, sizeof(Entry) * column->length);
		relaxation_offer(relaxation, column->type, column->cost, column->length);
	}
	master_set_prices(master, stash->prices);
	FOR_EACH_COUNT (slot, counts->used)
	{
		int32_t before = 0;

		while (before < MOST_COUNTS && stash->tags[before] != counts->counts[slot].tag)
			before++;
		master_set_price(master, counts->first_row + slot,
						 before < MOST_COUNTS ? stash->prices[counts->first_row + before] : 0);
		spend(relaxation->run, 10 + before / 2);
	}
}
