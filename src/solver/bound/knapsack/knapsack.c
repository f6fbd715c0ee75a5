/*
 * knapsack.c
 *	  The most valuable load of a vehicle, as more and more items come within its reach.
 */
#include "solver/bound/knapsack/knapsack.h"

#include <math.h>
#include <string.h>

#include "instance/instance.h"
#include "solver/base/vectors.h"

#define ROW_BLOCK 8

void
filling_clear(FractionalKnapsack *filling)
{
	memset(filling->present, 0, sizeof(uint64_t) * (filling->count / 64 + 1));
	filling->cursor = 0;
	filling->size = filling->value = 0;
}

/* The last piece present before the cursor, or NONE. */
static inline int32_t
last_inside(const FractionalKnapsack *filling)
{
	int32_t word = filling->cursor / 64;
	uint64_t bits = filling->present[word] & (BIT(filling->cursor & 63) - 1);

	while (bits == 0 && word > 0)
		bits = filling->present[--word];
	return bits == 0 ? NONE : word * 64 + highest_bit(bits);
}

/* The first piece present from the cursor on, or the count. */
static inline int32_t
first_outside(const FractionalKnapsack *filling)
{
	int32_t word = filling->cursor / 64;
	uint64_t bits = filling->present[word] & ~(BIT(filling->cursor & 63) - 1);

	while (bits == 0 && word < filling->count / 64)
		bits = filling->present[++word];
	return bits == 0 ? filling->count : word * 64 + lowest_bit(bits);
}

/* A piece is inside if it pays its way with all better ones, which holds for a prefix of them. */
double
filling_best(FractionalKnapsack *filling, const Ramp *ramp)
{
	const KnapsackPiece *pieces = filling->pieces;

	for (int32_t last = last_inside(filling);
		 last != NONE && filling->size > ramp_limit(ramp, pieces[last].ratio);
		 last = last_inside(filling))
	{
		filling->size -= pieces[last].size;
		filling->value -= pieces[last].value;
		filling->cursor = last;
	}
	while ((filling->cursor = first_outside(filling)) < filling->count)
	{
		const KnapsackPiece *next = &pieces[filling->cursor];
		double room = MAX(ramp_limit(ramp, next->ratio) - filling->size, 0);

		if (room < next->size)
			return filling->value + room * next->ratio - ramp_cost(ramp, filling->size + room);
		filling->size += next->size;
		filling->value += next->value;
		filling->cursor++;
	}
	return filling->value - ramp_cost(ramp, filling->size);
}

static inline double *
table_row(const KnapsackTable *table, int32_t count)
{
	return table->rows + table_width(table->cells) * (table->remembers ? count : count & 1);
}

void
table_clear(KnapsackTable *table)
{
	table->count = 0;
	memset(table->rows, 0, sizeof(double) * table_width(table->cells));
}

/* It runs up to a block past the end of the rows, which have room for that. */
VECTORISED static void
extend_row(double *restrict after, const double *restrict before, int32_t end, int32_t cells,
		   double value)
{
	for (int32_t block = 0; block < cells; block += ROW_BLOCK)
		memcpy(after + block, before + block, sizeof(double) * ROW_BLOCK);
	for (ptrdiff_t block = cells; block < end; block += ROW_BLOCK)
	{
#pragma GCC unroll 8
		for (ptrdiff_t i = 0; i < ROW_BLOCK; i++)
		{
			double with = before[block + i - cells] + value;

			after[block + i] = MAX(with, before[block + i]);
		}
	}
}

void
table_add(KnapsackTable *table, int32_t cells, double value)
{
	extend_row(table_row(table, table->count + 1), table_row(table, table->count), table->cells + 1,
			   cells, value);
	table->count++;
}

void
table_open_group(KnapsackTable *table, double fee)
{
	const double *before = table_row(table, table->count);
	double *after = table_row(table, ++table->count);

	memcpy(table->before_group, before, sizeof(double) * (table->cells + 1));
	for (int32_t cells = 0; cells <= table->cells; cells++)
		after[cells] = before[cells] - fee;
}

void
table_close_group(KnapsackTable *table)
{
	const double *before = table_row(table, table->count);
	double *after = table_row(table, ++table->count);

	for (int32_t cells = 0; cells <= table->cells; cells++)
		after[cells] = MAX(before[cells], table->before_group[cells]);
}

double
table_best(const KnapsackTable *table, const Ramp *ramp, double cell, int32_t *filled)
{
	const double *row = table_row(table, table->count);
	double best = row[table->cells] - ramp_cost(ramp, table->cells * cell);

	*filled = table->cells;
	for (int32_t cells = table->cells - 1;
		 cells >= 0 && ramp_cost(ramp, (cells + 1) * cell) > 0 && row[cells] > best; cells--)
	{
		double net = row[cells] - ramp_cost(ramp, cells * cell);

		if (net > best)
		{
			best = net;
			*filled = cells;
		}
	}
	return best;
}

const double *
table_worth(const KnapsackTable *table)
{
	return table_row(table, table->count);
}

bool
table_improves(const KnapsackTable *table, int32_t step, int32_t cells)
{
	return table_row(table, step + 1)[cells] > table_row(table, step)[cells];
}
