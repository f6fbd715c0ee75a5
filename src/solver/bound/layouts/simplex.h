/*
 * simplex.h
 *	  A small dense linear programme, whose rows and columns come and go:
 *
 *		  minimise cost . y, where A y >= need, y >= 0 and cost >= 0
 *
 * It keeps a condensed tableau, with a line for each basic variable and an entry for each other.
 * Nothing is trusted to its accuracy: bounds are worked out afresh from the duals.
 */
#ifndef PAPECP_BOUND_LAYOUTS_SIMPLEX_H
#define PAPECP_BOUND_LAYOUTS_SIMPLEX_H

#include "solver/base/run.h"

typedef struct Simplex
{
	Run *run;
	int32_t row_count; /* rows and columns are numbered from 0, without gaps */
	int32_t column_count;
	int32_t stride;
	double **lines;  /* basic = value + line . nonbasic */
	double *values;  /* of each line */
	double *reduced; /* cost of each entry */
	double *storage;

	/* A variable is a column c, or the slack ~r of a row.  A place is an entry e, or line ~l. */
	int32_t *line_variable;
	int32_t *entry_variable;
	int32_t *row_place;
	int32_t *column_place;
} Simplex;

extern Simplex *simplex_create(Run *run, int32_t most_rows, int32_t most_columns);
extern void simplex_free(Simplex *simplex);
extern void simplex_clear(Simplex *simplex);

/* Each takes a coefficient for every column, or for every row. */
extern void simplex_add_row(Simplex *simplex, const double *coefficients, double need);
extern void simplex_add_column(Simplex *simplex, const double *coefficients, double cost);

/* The last row or column takes the number of the one removed.  The column must not be basic. */
extern void simplex_remove_row(Simplex *simplex, int32_t row);
extern void simplex_remove_column(Simplex *simplex, int32_t column);

/* Returns false if it stalls or runs out of time.  The programme must be feasible. */
extern bool simplex_solve(Simplex *simplex, double until);

static inline bool
simplex_is_basic(const Simplex *simplex, int32_t column)
{
	return simplex->column_place[column] < 0;
}

static inline bool
simplex_is_binding(const Simplex *simplex, int32_t row)
{
	return simplex->row_place[row] >= 0;
}

static inline double
simplex_value(const Simplex *simplex, int32_t column)
{
	return simplex_is_basic(simplex, column) ? simplex->values[~simplex->column_place[column]] : 0;
}

static inline double
simplex_dual(const Simplex *simplex, int32_t row)
{
	return simplex_is_binding(simplex, row) ? MAX(simplex->reduced[simplex->row_place[row]], 0) : 0;
}

#endif
