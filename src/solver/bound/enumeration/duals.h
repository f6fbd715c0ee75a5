/*
 * duals.h
 *	  Duals for the items and the quotas of a list of columns.
 */
#ifndef PAPECP_BOUND_ENUMERATION_DUALS_H
#define PAPECP_BOUND_ENUMERATION_DUALS_H

#include "solver/bound/enumeration/columns.h"

/* No reduced cost is negative, and a plan costs at least the bound plus its own columns'. */
typedef struct ListDuals
{
	double items[MOST_COLUMN_ITEMS];
	double quotas[MOST_QUOTAS]; /* for each unit drawn */
	double bound;
} ListDuals;

/* The bound will not exceed `freight`, which is above zero. */
extern ListDuals find_duals(const RouteList *list, double freight, double until);

static inline double
reduced_cost(const ListDuals *duals, const EnumeratedRoute *column)
{
	double cost = column->freight;

	FOR_EACH_BIT (i, column->items)
		cost -= duals->items[i];
	return cost +
		   (column->quota == NONE ? 0 : duals->quotas[column->quota] * (double) column->draws);
}

#endif
