/*
 * stash.c
 *	  The master's prices, cuts and routes in use, put aside while other work is done.
 */
#include "solver/prices/stash.h"

#include <string.h>

#define LEAST_AMOUNT 0.001

static inline bool
is_count(const Relaxation *relaxation, int32_t row)
{
	return (uint32_t) (row - relaxation->counts->first_row) < MOST_COUNTS;
}

static int32_t
copy_entries(const Relaxation *relaxation, const Column *column, Entry *copies)
{
	const Entry *entries = relaxation->master->entries + column->first;
	int32_t length = 0;

	/* The counts come last. */
	while (length < column->length && !is_count(relaxation, entries[length].row))
		length++;
	if (copies != NULL)
		memcpy(copies, entries, sizeof(Entry) * length);
	spend(relaxation->run, 10 + length);
	return length;
}

static void
stash_columns(const Relaxation *relaxation, Stash *stash)
{
	const Master *master = relaxation->master;
	const Column *end = master->columns + master->column_count;
	size_t columns = 0;
	int32_t entries = 0;

	for (const Column *column = master->columns; column < end; column++)
		if (column->type.count > LEAST_AMOUNT)
		{
			columns++;
			entries += copy_entries(relaxation, column, NULL);
		}
	stash->bytes += sizeof(Column) * columns + sizeof(Entry) * entries;
	stash->columns = RESERVE(relaxation->run, Column, columns);
	stash->entries = RESERVE(relaxation->run, Entry, entries);
	entries = 0;
	for (const Column *column = master->columns; column < end; column++)
		if (column->type.count > LEAST_AMOUNT)
		{
			Column *copy = &stash->columns[stash->column_count++];

			*copy = *column;
			copy->first = entries;
			copy->length = copy_entries(relaxation, column, stash->entries + entries);
			entries += copy->length;
		}
}

static void
stash_counts(const Relaxation *relaxation, Stash *stash)
{
	const Counts *counts = relaxation->counts;
	const double *prices = relaxation->master->prices + counts->first_row;
	size_t words = relaxation->lanes->words;
	size_t priced = 0;

	FOR_EACH_COUNT (slot, counts->used)
		priced += prices[slot] > 0;
	stash->bytes += (sizeof(PricedCount) + sizeof(uint64_t) * words) * priced;
	stash->counts = RESERVE(relaxation->run, PricedCount, priced);
	stash->sets = RESERVE(relaxation->run, uint64_t, priced * words);
	FOR_EACH_COUNT (slot, counts->used)
		if (prices[slot] > 0)
		{
			counts_read_set(counts, slot, stash->sets + stash->count_count * words);
			stash->counts[stash->count_count++] = (PricedCount){counts->counts[slot], prices[slot]};
		}
}

Stash
stash_create(const Relaxation *relaxation)
{
	const Master *master = relaxation->master;
	size_t rows = (size_t) master->row_count - MOST_COUNTS;
	Stash stash = {RESERVE(relaxation->run, double, rows), .bytes = sizeof(double) * rows};

	for (int32_t r = 0, kept = 0; r < master->row_count; r++)
		if (!is_count(relaxation, r))
			stash.prices[kept++] = master->prices[r];
	stash_counts(relaxation, &stash);
	stash_columns(relaxation, &stash);
	return stash;
}

void
stash_free(Run *run, Stash *stash)
{
	RELEASE(run, stash->prices, stash->counts, stash->sets, stash->columns, stash->entries);
	*stash = (Stash){0};
}

/* Its slot, or NONE. */
static int32_t
restore_count(Counts *counts, const Count *count, const uint64_t *items)
{
	FOR_EACH_COUNT (slot, counts->used)
	{
		if (counts->counts[slot].tag == count->tag)
			return slot;
		spend(counts->master->run, 2);
	}
	return count->cut && counts_room(counts) > 0 ? counts_add(counts, *count, items) : NONE;
}

void
stash_restore(Relaxation *relaxation, const Stash *stash)
{
	Master *master = relaxation->master;
	Counts *counts = relaxation->counts;
	double *prices = ALLOCATE(relaxation->run, double, master->row_count);

	for (int32_t r = 0, kept = 0; r < master->row_count; r++)
		if (!is_count(relaxation, r))
			prices[r] = stash->prices[kept++];
	for (int32_t c = 0; c < stash->count_count; c++)
	{
		int32_t slot = restore_count(counts, &stash->counts[c].count,
									 stash->sets + (size_t) c * relaxation->lanes->words);

		if (slot != NONE)
			prices[counts->first_row + slot] = stash->counts[c].price;
	}
	master_clear(master);
	counts_settle(counts);
	for (int32_t c = 0; c < stash->column_count; c++)
	{
		const Column *column = &stash->columns[c];

		memcpy(relaxation->draft, stash->entries + column->first, sizeof(Entry) * column->length);
		relaxation_offer(relaxation, column->type, column->cost, column->length);
	}
	master_set_prices(master, prices);
	run_release(relaxation->run, prices);
}
