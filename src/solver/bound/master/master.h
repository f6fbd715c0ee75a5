/*
 * master.h
 *	  A pool of routes, and duals at which none of them gains: the master of a column generation.
 *
 *		  minimise cost . amounts, where shares . amounts >= need in each row
 *
 * It is solved roughly, by the proximal method of multipliers, a column at a time.  That keeps
 * the duals near their last values, which column generation needs, and costs only a few passes
 * over the pool.  Nothing is trusted to it: the bound is worked out afresh from the duals.
 */
#ifndef PAPECP_BOUND_MASTER_MASTER_H
#define PAPECP_BOUND_MASTER_MASTER_H

#include "solver/bound/domains/domains.h"

typedef struct Coefficient
{
	int32_t row;
	float share;
} Coefficient;

/* During a solve, a row's dual is its level kept between zero and the ceiling. */
typedef struct MasterRow
{
	double level; /* the centre, plus the weight times the lack */
	double weight;
	double ceiling;
	double lack; /* the need, less what the columns give; as of the last centring */
} MasterRow;

/* What sets a row's weight. */
typedef struct RowStep
{
	double need;
	double scale; /* about the size of its dual, for a lack of 1 */
	double boost; /* grows while the dual keeps moving one way */
	double last_move;
} RowStep;

typedef struct MasterColumn
{
	RouteType type; /* its count is the column's amount */
	double cost;
	double inverse_curvature;
	uint64_t hash;
	int64_t serial; /* rises from one to the next */
	int32_t first;  /* of its entries */
	int32_t length;
} MasterColumn;

typedef struct Master
{
	Run *run;
	int32_t row_count;
	double *duals;
	MasterRow *rows;
	RowStep *steps;

	int32_t column_count;
	int32_t column_room;
	MasterColumn *columns;
	int64_t columns_added;
	int32_t entry_count;
	int32_t entry_room;
	Coefficient *entries;
	int32_t *active;  /* the columns that a pass visits */
	uint64_t *hashes; /* of the columns, as far as they fit */
	uint64_t hash_mask;
} Master;

typedef struct ColumnAmount
{
	int64_t serial;
	double amount;
} ColumnAmount;

/* A solution to come back to.  The caller releases both arrays. */
typedef struct MasterSnapshot
{
	double *duals;
	int32_t count;
	ColumnAmount *amounts; /* of the columns in use, in their order */
} MasterSnapshot;

extern Master *master_create(Run *run, int32_t column_room, int32_t entry_room);
extern void master_free(Master *master);

/* Returns the number of the first of `count` new rows, which are off until they are set. */
extern int32_t master_add_rows(Master *master, int32_t count);

/* For a row in which no column has an entry.  A ceiling of zero turns it off. */
extern void master_set_row(Master *master, int32_t row, double need, double scale, double ceiling);
extern void master_set_dual(Master *master, int32_t row, double dual);

/* For a row whose dual is known to have far to go. */
extern void master_hasten(Master *master, int32_t row);

extern void master_set_duals(Master *master, const double *duals);

/* Empties the pool. */
extern void master_clear(Master *master);

/*
 * Its amount is the type's count.  Returns false if the column is there already, or there is no
 * room for it.
 */
extern bool master_add_column(Master *master, RouteType type, double cost,
							  const Coefficient *entries, int32_t length);

/* Drops the idle columns, and then the least used, until there is room for a round of new ones. */
extern void master_make_room(Master *master);

/* Adds a column's entries in the rewritten rows to its first `length`.  Returns how many. */
typedef int32_t (*CoefficientWriter)(void *context, const RouteType *type, Coefficient *entries,
									 int32_t length);

/* Replaces all entries in the rows marked, of which there are at most `most`. */
extern void master_rewrite_rows(Master *master, const bool *marked, int32_t most,
								CoefficientWriter write, void *context);

/* Moves the duals by about `step` times their scales. */
extern void master_solve(Master *master, double step);

extern MasterSnapshot master_save(const Master *master);

/* Columns that have since been dropped stay out. */
extern void master_restore(Master *master, const MasterSnapshot *snapshot);

extern double master_reduced_cost(const Master *master, int32_t column);

/* About what a solution would cost that met the rows. */
extern double master_estimate(const Master *master);

#endif
