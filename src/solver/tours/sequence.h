/*
 * sequence.h
 *	  The visiting order of each route.
 */
#ifndef PAPECP_SEQUENCE_H
#define PAPECP_SEQUENCE_H

#include "solver/model/plan.h"

/*
 * Puts each route's list of items in visiting order, with those of one stop adjacent: by 3-opt from
 * a space-filling curve.  Stops at the depot come first.  Under a clock, the items whose windows
 * close sooner are then moved ahead.
 */
extern void sequence_routes(Plan *plan);

/* The same for the routes that return, starting from the order that they have. */
extern void resequence_routes(Plan *plan);

#endif
