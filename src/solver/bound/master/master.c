/*
 * master.c
 *	  A pool of routes, and duals at which none of them gains.
 */
#include "solver/bound/master/master.h"

#include <string.h>

#include "solver/bound/master/tuning.h"

Master *
master_create(Run *run, int32_t column_room, int32_t entry_room)
{
	Master *master = ALLOCATE(run, Master, 1);
	uint64_t slots = BIT(highest_bit(column_room) + 2);

	*master = (Master){.run = run,
					   .column_room = column_room,
					   .columns = ALLOCATE(run, MasterColumn, column_room),
					   .entry_room = entry_room,
					   .entries = ALLOCATE(run, Coefficient, entry_room),
					   .active = ALLOCATE(run, int32_t, column_room),
					   .hashes = ALLOCATE(run, uint64_t, slots),
					   .hash_mask = slots - 1};
	return master;
}

void
master_free(Master *master)
{
	RELEASE(master->run, master->duals, master->rows, master->steps, master->columns,
			master->entries, master->active, master->hashes, master);
}

static void *
enlarged(Run *run, void *old, size_t used, size_t room, size_t size)
{
	void *fresh = run_allocate(run, room, size);

	if (used > 0)
		memcpy(fresh, old, used * size);
	run_release(run, old);
	return fresh;
}

int32_t
master_add_rows(Master *master, int32_t count)
{
	Run *run = master->run;
	int32_t first = master->row_count;

	master->row_count += count;
	master->duals = enlarged(run, master->duals, first, master->row_count, sizeof(double));
	master->rows = enlarged(run, master->rows, first, master->row_count, sizeof(MasterRow));
	master->steps = enlarged(run, master->steps, first, master->row_count, sizeof(RowStep));
	return first;
}

void
master_set_row(Master *master, int32_t row, double need, double scale, double ceiling)
{
	master->duals[row] = 0;
	master->rows[row] = (MasterRow){.lack = need, .ceiling = ceiling};
	master->steps[row] = (RowStep){need, scale, 1, 0};
}

void
master_set_dual(Master *master, int32_t row, double dual)
{
	master->duals[row] = MIN(MAX(dual, 0), master->rows[row].ceiling);
	master->steps[row].last_move = 0;
}

void
master_set_duals(Master *master, const double *duals)
{
	for (int32_t r = 0; r < master->row_count; r++)
	{
		master_set_dual(master, r, duals[r]);
		master->steps[r].boost = 1;
	}
	spend(master->run, INT64_C(4) * master->row_count);
}

void
master_clear(Master *master)
{
	master->column_count = master->entry_count = 0;
	memset(master->hashes, 0, sizeof(uint64_t) * (master->hash_mask + 1));
	for (int32_t r = 0; r < master->row_count; r++)
		master->rows[r].lack = master->steps[r].need;
	spend(master->run, INT64_C(2) * master->row_count + master->column_room);
}

void
master_hasten(Master *master, int32_t row)
{
	master->steps[row].boost = HASTY_BOOST;
}

static inline double
dual_of(const MasterRow *row)
{
	double dual = MIN(row->level, row->ceiling);

	/* Its positive part, with no branch to mispredict. */
	return (dual + fabs(dual)) / 2;
}

bool
master_add_column(Master *master, RouteType type, double cost, const Coefficient *entries,
				  int32_t length)
{
	uint64_t hash = (uint64_t) type.vehicle << 56 ^ (uint64_t) type.domain << 32 ^ type.level;
	uint64_t *slot;

	spend(master->run, 20 + 2 * length);
	if (master->column_count == master->column_room ||
		length > master->entry_room - master->entry_count)
		return false;
	for (int32_t e = 0; e < length; e++)
	{
		uint64_t bits;

		memcpy(&bits, &entries[e], sizeof(bits));
		hash = (hash ^ hash >> 29) * UINT64_C(0x9e3779b97f4a7c15) + bits;
	}
	slot = &master->hashes[(hash ^ hash >> 32) & master->hash_mask];
	if (*slot == hash)
		return false;
	*slot = hash;
	type.idle = 0;
	for (int32_t e = 0; e < length && type.count > 0; e++)
		master->rows[entries[e].row].lack -= type.count * entries[e].share;
	master->columns[master->column_count++] =
		(MasterColumn){type, cost, 0, hash, master->columns_added++, master->entry_count, length};
	memcpy(master->entries + master->entry_count, entries, sizeof(Coefficient) * length);
	master->entry_count += length;
	return true;
}

/* Takes a column's amount out of the lacks, and leaves the duals alone. */
static void
forget_column(Master *master, const MasterColumn *column)
{
	const Coefficient *entries = master->entries + column->first;

	for (int32_t e = 0; e < column->length && column->type.count > 0; e++)
		master->rows[entries[e].row].lack += column->type.count * entries[e].share;
	master->hashes[(column->hash ^ column->hash >> 32) & master->hash_mask] = 0;
}

static void
drop_columns(Master *master, int32_t idle, double amount)
{
	int32_t count = master->column_count;

	master->column_count = master->entry_count = 0;
	for (int32_t c = 0; c < count; c++)
	{
		MasterColumn column = master->columns[c];

		spend(master->run, 10 + column.length / 4);
		if (column.type.idle >= idle && column.type.count <= amount)
		{
			forget_column(master, &column);
			continue;
		}
		memmove(master->entries + master->entry_count, master->entries + column.first,
				sizeof(Coefficient) * column.length);
		column.first = master->entry_count;
		master->entry_count += column.length;
		master->columns[master->column_count++] = column;
	}
}

static bool
is_full(const Master *master)
{
	return master->column_count > FULL_MASTER * master->column_room ||
		   master->entry_count > FULL_MASTER * master->entry_room;
}

void
master_make_room(Master *master)
{
	drop_columns(master, IDLE_SOLVES, 0);
	for (int32_t idle = IDLE_SOLVES / 2; idle > 0 && is_full(master); idle /= 2)
		drop_columns(master, idle, 0);
	for (int32_t part = 8192; part > 1 && is_full(master); part /= 3)
		drop_columns(master, 0, 1.0 / part);
}

void
master_rewrite_rows(Master *master, const bool *marked, int32_t most, CoefficientWriter write,
					void *context)
{
	Run *run = master->run;
	Coefficient *old = run_scratch(run, sizeof(Coefficient) * master->entry_count);
	int32_t kept = 0;

	memcpy(old, master->entries, sizeof(Coefficient) * master->entry_count);
	for (int32_t r = 0; r < master->row_count; r++)
		if (marked[r])
			master->rows[r].lack = master->steps[r].need;
	master->entry_count = 0;
	for (int32_t c = 0; c < master->column_count; c++)
	{
		MasterColumn column = master->columns[c];
		Coefficient *entries = master->entries + master->entry_count;
		int32_t length = 0;
		int32_t written;

		if (column.length + most > master->entry_room - master->entry_count)
		{
			for (int32_t e = column.first; e < column.first + column.length; e++)
				if (!marked[old[e].row])
					master->rows[old[e].row].lack += column.type.count * old[e].share;
			continue;
		}
		for (int32_t e = 0; e < column.length; e++)
		{
			entries[length] = old[column.first + e];
			length += !marked[entries[length].row];
		}
		written = write(context, &column.type, entries, length);
		for (int32_t e = length; e < length + written; e++)
			master->rows[entries[e].row].lack -= column.type.count * entries[e].share;
		spend(run, 10 + 2 * column.length);
		column.first = master->entry_count;
		column.length = length + written;
		master->entry_count += column.length;
		master->columns[kept++] = column;
	}
	master->column_count = kept;
}

MasterSnapshot
master_save(const Master *master)
{
	MasterSnapshot snapshot = {ALLOCATE(master->run, double, master->row_count), 0, NULL};
	int32_t used = 0;

	memcpy(snapshot.duals, master->duals, sizeof(double) * master->row_count);
	for (int32_t c = 0; c < master->column_count; c++)
		used += master->columns[c].type.count > 0;
	snapshot.amounts = ALLOCATE(master->run, ColumnAmount, used);
	for (int32_t c = 0; c < master->column_count; c++)
		if (master->columns[c].type.count > 0)
			snapshot.amounts[snapshot.count++] =
				(ColumnAmount){master->columns[c].serial, master->columns[c].type.count};
	spend(master->run, INT64_C(6) * master->column_count);
	return snapshot;
}

void
master_restore(Master *master, const MasterSnapshot *snapshot)
{
	const ColumnAmount *next = snapshot->amounts;
	const ColumnAmount *end = next + snapshot->count;

	for (int32_t c = 0; c < master->column_count; c++)
	{
		MasterColumn *column = &master->columns[c];
		double amount;

		while (next < end && next->serial < column->serial)
			next++;
		amount = next < end && next->serial == column->serial ? next->amount : 0;
		if (amount != column->type.count)
		{
			for (const Coefficient *entry = master->entries + column->first;
				 entry < master->entries + column->first + column->length; entry++)
				master->rows[entry->row].lack -= (amount - column->type.count) * entry->share;
			spend(master->run, 2 * (int64_t) column->length);
		}
		column->type.count = amount;
		column->type.idle = amount > 0 ? 0 : column->type.idle;
	}
	master_set_duals(master, snapshot->duals);
	spend(master->run, INT64_C(4) * master->column_count);
}

double
master_estimate(const Master *master)
{
	double estimate = 0;

	for (int32_t c = 0; c < master->column_count; c++)
		estimate += master->columns[c].type.count * master->columns[c].cost;
	for (int32_t r = 0; r < master->row_count; r++)
		estimate += master->duals[r] * master->rows[r].lack;
	spend(master->run, INT64_C(2) * (master->column_count + master->row_count));
	return estimate;
}

double
master_reduced_cost(const Master *master, int32_t column)
{
	const MasterColumn *priced = &master->columns[column];
	double cost = priced->cost;

	for (int32_t e = priced->first; e < priced->first + priced->length; e++)
		cost -= master->entries[e].share * master->duals[master->entries[e].row];
	spend(master->run, 5 + priced->length);
	return cost;
}

static void
set_weights(Master *master, double step)
{
	for (int32_t r = 0; r < master->row_count; r++)
	{
		const RowStep *stride = &master->steps[r];

		master->rows[r].weight = step * stride->boost * stride->scale;
	}
	for (int32_t c = 0; c < master->column_count; c++)
		master->columns[c].inverse_curvature = 0;
}

/* Until close_centring(), `duals` holds the centres, and only the levels move. */
static void
open_centring(Master *master)
{
	for (int32_t r = 0; r < master->row_count; r++)
		master->rows[r].level = master->duals[r] + master->rows[r].weight * master->rows[r].lack;
}

static void
close_centring(Master *master)
{
	for (int32_t r = 0; r < master->row_count; r++)
	{
		MasterRow *row = &master->rows[r];

		if (row->weight > 0)
			row->lack = (row->level - master->duals[r]) / row->weight;
		master->duals[r] = dual_of(row);
	}
	spend(master->run, INT64_C(3) * master->row_count);
}

/* What a column earns at the duals of the moment, less its cost. */
static inline double
column_profit(const Master *master, const MasterColumn *column)
{
	const Coefficient *entries = master->entries + column->first;
	double sums[2] = {0, 0};
	int32_t e = 0;

	for (; e + 1 < column->length; e += 2)
	{
		sums[0] += entries[e].share * dual_of(&master->rows[entries[e].row]);
		sums[1] += entries[e + 1].share * dual_of(&master->rows[entries[e + 1].row]);
	}
	if (e < column->length)
		sums[0] += entries[e].share * dual_of(&master->rows[entries[e].row]);
	return sums[0] + sums[1] - column->cost;
}

/* The amount that is best with all others fixed, or a step towards it where duals are clipped. */
static inline void
adjust_amount(Master *master, MasterColumn *column, double profit)
{
	const Coefficient *entries = master->entries + column->first;
	MasterRow *rows = master->rows;
	int32_t length = column->length;
	double change;

	if (column->inverse_curvature == 0)
	{
		double curvature = 1e-300;

		for (int32_t e = 0; e < length; e++)
			curvature += rows[entries[e].row].weight * entries[e].share * entries[e].share;
		column->inverse_curvature = 1 / curvature;
	}
	change = MAX(profit * column->inverse_curvature, -column->type.count);
	column->type.count += change;
	for (int32_t e = 0; e < length; e++)
		rows[entries[e].row].level -= change * entries[e].share * rows[entries[e].row].weight;
}

/* Visits the active columns in a random order.  Those that stay out of use leave the list. */
static int32_t
pass(Master *master, int32_t count)
{
	Run *run = master->run;
	int32_t *active = master->active;
	int32_t kept = 0;

	for (int32_t at = 1; at < count; at++)
	{
		int32_t pick = random_below(run, at + 1);
		int32_t c = active[at];

		active[at] = active[pick];
		active[pick] = c;
	}
	for (int32_t at = 0; at < count; at++)
	{
		int32_t c = active[at];
		MasterColumn *column = &master->columns[c];
		double profit;

		if (at + 2 < count)
		{
			const Coefficient *ahead = master->entries + master->columns[active[at + 1]].first;

			__builtin_prefetch(&master->columns[active[at + 2]]);
			__builtin_prefetch(ahead);
			__builtin_prefetch(ahead + 8);
		}
		profit = column_profit(master, column);
		if (profit > 0 || column->type.count > 0)
		{
			adjust_amount(master, column, profit);
			active[kept++] = c;
			spend(run, 25 + 5 * column->length / 2);
		}
		spend(run, 25 + column->length);
	}
	return kept;
}

static void
adapt_boosts(Master *master, const double *before)
{
	for (int32_t r = 0; r < master->row_count; r++)
	{
		RowStep *stride = &master->steps[r];
		double move = master->duals[r] - before[r];
		double boost = stride->boost * (move * stride->last_move > 0 ? BOOST_GROWTH : BOOST_DECAY);

		stride->boost = MIN(MAX(boost, 1), MOST_BOOST);
		stride->last_move = move;
	}
	spend(master->run, INT64_C(6) * master->row_count);
}

void
master_solve(Master *master, double step)
{
	Run *run = master->run;
	double *before = run_scratch(run, sizeof(double) * master->row_count);

	memcpy(before, master->duals, sizeof(double) * master->row_count);
	set_weights(master, step / CENTRINGS);
	for (int32_t centring = 0; centring < CENTRINGS && !run->expired; centring++)
	{
		int32_t count = master->column_count;

		for (int32_t c = 0; c < count; c++)
			master->active[c] = c;
		open_centring(master);
		for (int32_t p = 0; p < CENTRING_PASSES && !run->expired; p++)
			count = pass(master, count);
		close_centring(master);
	}
	for (int32_t c = 0; c < master->column_count; c++)
	{
		RouteType *type = &master->columns[c].type;

		type->idle = type->count > 0 ? 0 : type->idle + 1;
	}
	adapt_boosts(master, before);
}
