/*
 * duals.h
 *	  Prices for the items and the quotas of a list of columns.
 */
#ifndef PAPECP_DUALS_H
#define PAPECP_DUALS_H

#include "solver/exact/columns.h"

/* No column has a negative reduced cost, and a plan costs at least the bound plus those of its own.
 */
typedef struct Duals
{
	double items[MOST_COLUMN_ITEMS];
	double quotas[MOST_QUOTAS]; /* for each unit drawn */
	double bound;
} Duals;

/* The bound will not exceed `freight`, which is above zero. */
extern Duals find_duals(const Columns *columns, double freight, double until);

static inline double
reduced_cost(const Duals *duals, const Column *column)
{
	double cost = column->freight;

	FOR_EACH_BIT (i, column->items)
		cost -= duals->items[i];
	return cost +
		   (column->quota == NONE ? 0 : duals->quotas[column->quota] * (double) column->draws);
}

#endif
