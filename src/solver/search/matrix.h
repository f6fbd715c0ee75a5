/*
 * matrix.h
 *	  The roads between a problem's stops as a table, and each item's nearest others.
 */
#ifndef PAPECP_SEARCH_MATRIX_H
#define PAPECP_SEARCH_MATRIX_H

#include "solver/model/duty.h"

/* The table's rows are these two, and then the stops, with near ones in near rows. */
#define DEPOT_ROW 0
#define OPEN_END_ROW 1 /* where a route that does not return ends: no way to it has any length */

#define LEAVING 0
#define ARRIVING 1

typedef struct Matrix
{
	const Problem *problem;
	int32_t size;
	int32_t *row_of;     /* each stop */
	int32_t *stop_at;    /* each row */
	Location *locations; /* of each row */
	double curvature;
	bool roads; /* some legs are given */

	/* The length of a blocked leg, which no duty on open roads comes near; infinite if none is. */
	double blocked_length;

	/*
	 * [direction][row * size + other row], or else one row each, filled in as it is needed.  The
	 * durations are as in a Road, and NULL unless the day is timed and has roads.
	 */
	bool tabled;
	double *lengths[2];
	double *durations[2];

	int32_t width;
	int32_t *neighbours; /* `width` for each item, the nearest first */
} Matrix;

/* It is tabled if that is worth it for a search of so many seconds. */
extern Matrix *matrix_create(const Problem *problem, double seconds);
extern void matrix_free(Matrix *matrix);

extern Road matrix_compute(const Matrix *matrix, int32_t from, int32_t to);

static inline double
matrix_straight_length(const Matrix *matrix, int32_t from, int32_t to)
{
	return to == OPEN_END_ROW ? 0
							  : straight_length(&matrix->locations[from], &matrix->locations[to],
												matrix->curvature);
}

static inline Road
matrix_road(const Matrix *matrix, int32_t from, int32_t to)
{
	size_t cell = (size_t) from * matrix->size + to;

	if (!matrix->tabled)
		return matrix->roads ? matrix_compute(matrix, from, to)
							 : (Road){matrix_straight_length(matrix, from, to), -1};
	return (Road){matrix->lengths[LEAVING][cell],
				  matrix->durations[LEAVING] != NULL ? matrix->durations[LEAVING][cell] : -1};
}

/*
 * Where it has roads and is not tabled: enters those between two rows, in the place of the second.
 */
extern void matrix_fill(const Matrix *matrix, int32_t row, int32_t other);

#endif
