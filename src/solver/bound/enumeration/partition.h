/*
 * partition.h
 *	  The optimum of a few dozen items, by set partitioning over all their routes.
 */
#ifndef PAPECP_BOUND_ENUMERATION_PARTITION_H
#define PAPECP_BOUND_ENUMERATION_PARTITION_H

#include "solver/bound/enumeration/columns.h"

/*
 * Improves a plan, unless its problem has too many routes for the time.  Returns a bound on the
 * plans that serve as much, which is at least 0 and at most the plan's freight.
 */
extern double partition_items(Plan *best, double until);

#endif
