/*
 * fees.h
 *	  Costs for the types of a layout, which does not know how many stops a route makes.
 */
#ifndef PAPECP_FEES_H
#define PAPECP_FEES_H

#include "solver/lanes/lanes.h"

/*
 * Fills `costs`, indexed as Lanes.haul, and returns a sum that every plan pays beside them.  The
 * costs are never negative and never fall with the level.  They are tightest near `plan`.
 */
extern double share_stop_fees(const Lanes *lanes, const Plan *plan, double *costs);

#endif
