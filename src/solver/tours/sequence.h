/*
 * sequence.h
 *	  The visiting order of each route.
 */
#ifndef PAPECP_SEQUENCE_H
#define PAPECP_SEQUENCE_H

#include "solver/model/plan.h"

/*
 * Puts each route's list of items in visiting order, with those of one stop adjacent, by 3-opt.
 * It starts from the order that they have, or else `afresh` along a space-filling curve.
 */
extern void sequence_routes(Plan *plan, bool afresh);

#endif
