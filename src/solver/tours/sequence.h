/*
 * sequence.h
 *	  The visiting order of each route.
 */
#ifndef PAPECP_SEQUENCE_H
#define PAPECP_SEQUENCE_H

#include "solver/model/plan.h"

/*
 * Puts each route's list of items in visiting order, with those of one stop adjacent: by 3-opt from
 * a space-filling curve, in the direction that unloads sooner.
 */
extern void sequence_routes(Plan *plan);

/* The same for the routes that are marked, starting from the order that they have. */
extern void resequence_routes(Plan *plan, const bool *changed);

#endif
