/*
 * simplex.c
 *	  The primal and the dual simplex method on a dense tableau, with Harris's ratio test.
 */
#include "solver/bound/layouts/simplex.h"

#include <math.h>
#include <string.h>

#define FEASIBLE 1e-8 /* how far below zero a value may be */
#define OPTIMAL 1e-11 /* and a reduced cost */
#define PIVOTABLE 1e-7
#define NEGLIGIBLE 1e-12
#define TABLEAU_BLOCK 8 /* lines are padded to this many entries, so that their loops vectorise */

Simplex *
simplex_create(Run *run, int32_t most_rows, int32_t most_columns)
{
	Simplex *simplex = ALLOCATE(run, Simplex, 1);

	simplex->run = run;
	simplex->stride = (most_columns / TABLEAU_BLOCK + 1) * TABLEAU_BLOCK;
	simplex->storage = ALLOCATE(run, double, (size_t) most_rows * simplex->stride);
	simplex->lines = ALLOCATE(run, double *, most_rows);
	simplex->values = ALLOCATE(run, double, most_rows);
	simplex->reduced = ALLOCATE(run, double, simplex->stride);
	simplex->line_variable = ALLOCATE(run, int32_t, most_rows);
	simplex->row_place = ALLOCATE(run, int32_t, most_rows);
	simplex->entry_variable = ALLOCATE(run, int32_t, most_columns);
	simplex->column_place = ALLOCATE(run, int32_t, most_columns);
	for (int32_t l = 0; l < most_rows; l++)
		simplex->lines[l] = simplex->storage + (size_t) l * simplex->stride;
	return simplex;
}

void
simplex_free(Simplex *simplex)
{
	RELEASE(simplex->run, simplex->storage, simplex->lines, simplex->values, simplex->reduced,
			simplex->line_variable, simplex->row_place, simplex->entry_variable,
			simplex->column_place);
	run_release(simplex->run, simplex);
}

void
simplex_clear(Simplex *simplex)
{
	simplex->row_count = simplex->column_count = 0;
	memset(simplex->reduced, 0, sizeof(double) * simplex->stride);
}

static void
set_place(Simplex *simplex, int32_t variable, int32_t place)
{
	if (variable >= 0)
		simplex->column_place[variable] = place;
	else
		simplex->row_place[~variable] = place;
	if (place >= 0)
		simplex->entry_variable[place] = variable;
	else
		simplex->line_variable[~place] = variable;
}

/* Entries past the last are zero in every line. */
static inline void
add_multiple(double *restrict to, const double *restrict from, double factor, int32_t count)
{
	for (int32_t block = 0; block < count;
		 block += TABLEAU_BLOCK, to += TABLEAU_BLOCK, from += TABLEAU_BLOCK)
	{
#pragma GCC unroll 8
		for (int32_t e = 0; e < TABLEAU_BLOCK; e++)
			to[e] += factor * from[e];
	}
}

static double
squared_norm(const double *line, int32_t count)
{
	double sums[TABLEAU_BLOCK] = {0};
	double sum = 1;

	for (int32_t block = 0; block < count; block += TABLEAU_BLOCK, line += TABLEAU_BLOCK)
	{
#pragma GCC unroll 8
		for (int32_t e = 0; e < TABLEAU_BLOCK; e++)
			sums[e] += line[e] * line[e];
	}
	for (int32_t e = 0; e < TABLEAU_BLOCK; e++)
		sum += sums[e];
	return sum;
}

static void
pivot(Simplex *simplex, int32_t leaving, int32_t entering)
{
	int32_t count = simplex->column_count;
	double *source = simplex->lines[leaving];
	double inverse = -1 / source[entering];
	int32_t variable = simplex->line_variable[leaving];
	int64_t touched = 4;
	double factor;

	source[entering] = -1;
	for (int32_t e = 0; e < count; e++)
		source[e] = fabs(source[e]) < NEGLIGIBLE ? 0 : source[e] * inverse;
	simplex->values[leaving] *= inverse;
	for (int32_t l = 0; l < simplex->row_count; l++)
	{
		factor = simplex->lines[l][entering];
		if (l == leaving)
			continue;
		simplex->lines[l][entering] = 0;
		if (fabs(factor) < NEGLIGIBLE)
			continue;
		add_multiple(simplex->lines[l], source, factor, count);
		simplex->values[l] += factor * simplex->values[leaving];
		touched++;
	}
	factor = simplex->reduced[entering];
	simplex->reduced[entering] = 0;
	add_multiple(simplex->reduced, source, factor, count);
	set_place(simplex, simplex->entry_variable[entering], ~leaving);
	set_place(simplex, variable, entering);
	spend(simplex->run, touched * (count / 3 + 10) + INT64_C(8) * (simplex->row_count + count));
}

/* The line that first reaches zero as the entry moves this way, or NONE. */
static int32_t
blocking_line(const Simplex *simplex, int32_t entry, double direction)
{
	double limit = INFINITY;
	double steepest = PIVOTABLE;
	int32_t chosen = -1;

	for (int32_t l = 0; l < simplex->row_count; l++)
	{
		double fall = -direction * simplex->lines[l][entry];

		if (fall > PIVOTABLE)
			limit = MIN(limit, (MAX(simplex->values[l], 0) + FEASIBLE / 2) / fall);
	}
	for (int32_t l = 0; l < simplex->row_count; l++)
	{
		double fall = -direction * simplex->lines[l][entry];

		if (fall > steepest && simplex->values[l] <= limit * fall)
		{
			steepest = fall;
			chosen = l;
		}
	}
	return chosen;
}

/* The entry whose reduced cost first reaches zero as the line is raised, or NONE. */
static int32_t
blocking_entry(const Simplex *simplex, const double *line)
{
	double limit = INFINITY;
	double steepest = PIVOTABLE;
	int32_t chosen = -1;

	for (int32_t e = 0; e < simplex->column_count; e++)
		if (line[e] > PIVOTABLE)
			limit = MIN(limit, (MAX(simplex->reduced[e], 0) + OPTIMAL / 2) / line[e]);
	for (int32_t e = 0; e < simplex->column_count; e++)
	{
		if (line[e] > steepest && simplex->reduced[e] <= limit * line[e])
		{
			steepest = line[e];
			chosen = e;
		}
	}
	return chosen;
}

/* The negative line that is farthest from feasible for its length: dual steepest edge. */
static int32_t
most_negative_line(const Simplex *simplex)
{
	double worst = 0;
	int32_t chosen = -1;

	for (int32_t l = 0; l < simplex->row_count; l++)
	{
		double value = simplex->values[l];

		if (value < -FEASIBLE && value * value > worst)
		{
			double depth = value * value / squared_norm(simplex->lines[l], simplex->column_count);

			spend(simplex->run, simplex->column_count / 4 + 10);
			if (depth > worst)
			{
				worst = depth;
				chosen = l;
			}
		}
	}
	return chosen;
}

static int32_t
cheapest_entry(const Simplex *simplex)
{
	double least = -OPTIMAL;
	int32_t chosen = -1;

	for (int32_t e = 0; e < simplex->column_count; e++)
	{
		if (simplex->reduced[e] < least)
		{
			least = simplex->reduced[e];
			chosen = e;
		}
	}
	return chosen;
}

bool
simplex_solve(Simplex *simplex, double until)
{
	for (int32_t left = 20 * (simplex->row_count + simplex->column_count) + 50;
		 left > 0 && simplex->run->now < until; left--)
	{
		int32_t line = most_negative_line(simplex);
		int32_t entry;

		if (line >= 0)
			entry = blocking_entry(simplex, simplex->lines[line]);
		else
		{
			entry = cheapest_entry(simplex);
			if (entry < 0)
				return true;
			line = blocking_line(simplex, entry, 1);
		}
		if (line < 0 || entry < 0)
			return false;
		pivot(simplex, line, entry);
	}
	return false;
}

void
simplex_add_row(Simplex *simplex, const double *coefficients, double need)
{
	int32_t row = simplex->row_count++;
	double *line = simplex->lines[row];
	int64_t touched = 6;

	memset(line, 0, sizeof(double) * simplex->stride);
	simplex->values[row] = -need;
	for (int32_t c = 0; c < simplex->column_count; c++)
	{
		int32_t place = simplex->column_place[c];

		if (coefficients[c] == 0)
			continue;
		if (place >= 0)
			line[place] += coefficients[c];
		else
		{
			add_multiple(line, simplex->lines[~place], coefficients[c], simplex->column_count);
			simplex->values[row] += coefficients[c] * simplex->values[~place];
			touched++;
		}
	}
	set_place(simplex, ~row, ~row);
	spend(simplex->run, touched * (simplex->column_count / 3 + 10));
}

void
simplex_add_column(Simplex *simplex, const double *coefficients, double cost)
{
	int32_t column = simplex->column_count++;
	int32_t rows = simplex->row_count;
	double *weights = run_scratch(simplex->run, (sizeof(double) + sizeof(int32_t)) * rows);
	int32_t *entries = (int32_t *) (weights + rows);
	int32_t count = 0;

	for (int32_t r = 0; r < rows; r++)
	{
		if (coefficients[r] == 0 || simplex->row_place[r] < 0)
			continue;
		weights[count] = coefficients[r];
		entries[count++] = simplex->row_place[r];
		cost -= coefficients[r] * simplex->reduced[simplex->row_place[r]];
	}
	for (int32_t l = 0; l < rows; l++)
	{
		double *line = simplex->lines[l];
		double sum = simplex->line_variable[l] < 0 ? coefficients[~simplex->line_variable[l]] : 0;

		for (int32_t i = 0; i < count; i++)
			sum -= weights[i] * line[entries[i]];
		line[column] = sum;
	}
	simplex->reduced[column] = cost;
	set_place(simplex, column, column);
	spend(simplex->run, (int64_t) rows * (count + 8));
}

void
simplex_remove_row(Simplex *simplex, int32_t row)
{
	int32_t last = simplex->row_count - 1;
	int32_t line;
	double *freed;

	/* Its slack is now free to go negative.  Making that basic keeps all else feasible. */
	if (simplex_is_binding(simplex, row))
	{
		int32_t entry = simplex->row_place[row];

		line = blocking_line(simplex, entry, -1);
		if (line < 0)
			line = blocking_line(simplex, entry, 1);
		if (line < 0)
		{
			/* Only lost accuracy leads here, and the caller's checks then start afresh. */
			line = 0;
			simplex->lines[line][entry] = 1;
		}
		pivot(simplex, line, entry);
	}
	line = ~simplex->row_place[row];
	freed = simplex->lines[line];
	simplex->lines[line] = simplex->lines[last];
	simplex->lines[last] = freed;
	simplex->values[line] = simplex->values[last];
	set_place(simplex, simplex->line_variable[last], ~line);
	if (row != last)
		set_place(simplex, ~row, simplex->row_place[last]);
	simplex->row_count--;
}

void
simplex_remove_column(Simplex *simplex, int32_t column)
{
	int32_t last = --simplex->column_count;
	int32_t entry = simplex->column_place[column];

	for (int32_t l = 0; l < simplex->row_count; l++)
	{
		simplex->lines[l][entry] = simplex->lines[l][last];
		simplex->lines[l][last] = 0;
	}
	simplex->reduced[entry] = simplex->reduced[last];
	simplex->reduced[last] = 0;
	set_place(simplex, simplex->entry_variable[last], entry);
	if (column != last)
		set_place(simplex, column, simplex->column_place[last]);
	spend(simplex->run, INT64_C(3) * simplex->row_count);
}
