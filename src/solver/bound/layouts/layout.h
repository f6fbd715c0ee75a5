/*
 * layout.h
 *	  The linear relaxation of a layout: how many routes there are of each type.
 *
 * It has no variable for any item.  Each row says that the routes that could carry something
 * from a set of items must be enough to carry the whole set.  Types are priced in as needed.
 */
#ifndef PAPECP_BOUND_LAYOUTS_LAYOUT_H
#define PAPECP_BOUND_LAYOUTS_LAYOUT_H

#include "solver/bound/domains/domains.h"
#include "solver/bound/layouts/simplex.h"

#define LAYOUT_VEHICLES 8 /* the most types of vehicle that a layout can have */
#define NO_LEVEL INT32_MAX

/* CountRows closer than this to a whole number are whole. */
#define WHOLE 1e-6

/* A route counts, by its vehicle's weight, if it reaches the row's level for its domain. */
typedef struct LayoutRow
{
	int32_t *from_level;
	double weight[LAYOUT_VEHICLES];
	double need;
	int32_t idle;
	int32_t owner; /* NONE for a cut, which may be dropped; otherwise the adder's tag */
} LayoutRow;

typedef struct Layout
{
	const Domains *domains;
	Simplex *simplex;
	double until;
	int32_t most_rows;
	int32_t most_types;
	LayoutRow *rows;
	RouteType *types; /* types[0] is a stand-in that meets every row at a prohibitive cost */
	double unit;      /* of cost in the programme */
	double *cost;     /* [level * vehicle_count + vehicle]; infinite if it cannot go */

	/* Of the last solve. */
	double value;
	int32_t support_count;
	RouteType *support; /* the types in use */
	bool feasible;      /* without the stand-in */

	double *coefficients;
	double *bonus;
	uint64_t *bonus_levels;
	SortEntry *offers;
	RouteType *offered;
	int32_t *level_storage;
} Layout;

/* `plan` sets the scale of the costs and of the programme's room. */
extern Layout *layout_create(const Domains *domains, const Plan *plan);
extern void layout_free(Layout *layout);

/* The row to fill in for layout_add_row(), or NULL when there is no room. */
extern LayoutRow *layout_next_row(Layout *layout);
extern void layout_add_row(Layout *layout, int32_t owner);
extern void layout_remove_row(Layout *layout, int32_t row);

/* Sets a row's levels so that it counts the routes that can carry any of these items. */
extern void layout_reach(const Layout *layout, const uint64_t *items, int32_t *from_level);

/* For network_create(), in new memory. */
extern uint64_t *list_holds(const Domains *domains, const RouteType *types, int32_t type_count);

/* Drops the cuts and types that have been idle for long. */
extern void layout_tidy(Layout *layout);

/*
 * Returns a bound that is valid for every plan that meets the rows, however far it got.  It may
 * stop once that reaches `cutoff`.  Otherwise `value` is finite if the support is optimal.
 */
extern double layout_solve(Layout *layout, double cutoff);

static inline double
row_coefficient(const LayoutRow *row, const RouteType *type)
{
	return type->level >= row->from_level[type->domain] ? row->weight[type->vehicle] : 0;
}

static inline double
type_cost(const Layout *layout, const RouteType *type)
{
	return layout->cost[type->level * layout->domains->problem->vehicle_count + type->vehicle];
}

#endif
