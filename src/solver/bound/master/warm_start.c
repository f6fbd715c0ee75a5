/*
 * warm_start.c
 *	  The master's duals, cuts and routes in use, put aside while other work is done.
 */
#include "solver/bound/master/warm_start.h"

#include <string.h>

#include "solver/bound/master/tuning.h"

static inline bool
is_count(const Relaxation *relaxation, int32_t row)
{
	return (uint32_t) (row - relaxation->counts->first_row) < MOST_COUNTS;
}

static int32_t
copy_entries(const Relaxation *relaxation, const MasterColumn *column, Coefficient *copies)
{
	const Coefficient *entries = relaxation->master->entries + column->first;
	int32_t length = 0;

	/* The counts come last. */
	while (length < column->length && !is_count(relaxation, entries[length].row))
		length++;
	if (copies != NULL)
		memcpy(copies, entries, sizeof(Coefficient) * length);
	spend(relaxation->run, 10 + length);
	return length;
}

static void
warm_start_columns(const Relaxation *relaxation, WarmStart *warm_start)
{
	const Master *master = relaxation->master;
	const MasterColumn *end = master->columns + master->column_count;
	size_t columns = 0;
	int32_t entries = 0;

	for (const MasterColumn *column = master->columns; column < end; column++)
		if (column->type.count > LEAST_SAVED_AMOUNT)
		{
			columns++;
			entries += copy_entries(relaxation, column, NULL);
		}
	warm_start->bytes += sizeof(MasterColumn) * columns + sizeof(Coefficient) * entries;
	warm_start->columns = RESERVE(relaxation->run, MasterColumn, columns);
	warm_start->entries = RESERVE(relaxation->run, Coefficient, entries);
	entries = 0;
	for (const MasterColumn *column = master->columns; column < end; column++)
		if (column->type.count > LEAST_SAVED_AMOUNT)
		{
			MasterColumn *copy = &warm_start->columns[warm_start->column_count++];

			*copy = *column;
			copy->first = entries;
			copy->length = copy_entries(relaxation, column, warm_start->entries + entries);
			entries += copy->length;
		}
}

static void
warm_start_counts(const Relaxation *relaxation, WarmStart *warm_start)
{
	const CountRows *counts = relaxation->counts;
	const double *duals = relaxation->master->duals + counts->first_row;
	size_t words = relaxation->domains->words;
	size_t priced = 0;

	FOR_EACH_COUNT (slot, counts->used)
		priced += duals[slot] > 0;
	warm_start->bytes += (sizeof(SavedCount) + sizeof(uint64_t) * words) * priced;
	warm_start->counts = RESERVE(relaxation->run, SavedCount, priced);
	warm_start->sets = RESERVE(relaxation->run, uint64_t, priced * words);
	FOR_EACH_COUNT (slot, counts->used)
		if (duals[slot] > 0)
		{
			counts_read_set(counts, slot, warm_start->sets + warm_start->count_count * words);
			warm_start->counts[warm_start->count_count++] =
				(SavedCount){counts->counts[slot], duals[slot]};
		}
}

WarmStart
warm_start_create(const Relaxation *relaxation)
{
	const Master *master = relaxation->master;
	size_t rows = (size_t) master->row_count - MOST_COUNTS;
	WarmStart warm_start = {RESERVE(relaxation->run, double, rows), .bytes = sizeof(double) * rows};

	for (int32_t r = 0, kept = 0; r < master->row_count; r++)
		if (!is_count(relaxation, r))
			warm_start.duals[kept++] = master->duals[r];
	warm_start_counts(relaxation, &warm_start);
	warm_start_columns(relaxation, &warm_start);
	return warm_start;
}

void
warm_start_free(Run *run, WarmStart *warm_start)
{
	RELEASE(run, warm_start->duals, warm_start->counts, warm_start->sets, warm_start->columns,
			warm_start->entries);
	*warm_start = (WarmStart){0};
}

/* Its slot, or NONE. */
static int32_t
restore_count(CountRows *counts, const CountRow *count, const uint64_t *items)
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
warm_start_restore(Relaxation *relaxation, const WarmStart *warm_start)
{
	Master *master = relaxation->master;
	CountRows *counts = relaxation->counts;
	double *duals = ALLOCATE(relaxation->run, double, master->row_count);

	for (int32_t r = 0, kept = 0; r < master->row_count; r++)
		if (!is_count(relaxation, r))
			duals[r] = warm_start->duals[kept++];
	for (int32_t c = 0; c < warm_start->count_count; c++)
	{
		int32_t slot = restore_count(counts, &warm_start->counts[c].count,
									 warm_start->sets + (size_t) c * relaxation->domains->words);

		if (slot != NONE)
			duals[counts->first_row + slot] = warm_start->counts[c].dual;
	}
	master_clear(master);
	counts_settle(counts);
	for (int32_t c = 0; c < warm_start->column_count; c++)
	{
		const MasterColumn *column = &warm_start->columns[c];

		memcpy(relaxation->draft, warm_start->entries + column->first,
			   sizeof(Coefficient) * column->length);
		relaxation_offer(relaxation, column->type, column->cost, column->length);
	}
	master_set_duals(master, duals);
	run_release(relaxation->run, duals);
}
