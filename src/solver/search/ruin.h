/*
 * ruin.h
 *	  The first half of a search step: choose related routes, and lift items off them.
 */
#ifndef PAPECP_RUIN_H
#define PAPECP_RUIN_H

#include "solver/model/candidate.h"

/*
 * Begins the candidate, with slots for some of the open routes given, and gathers its pool, which
 * may include items that are on no route.  If no routes are given, there must be such items.
 */
extern void ruin(Candidate *candidate, const int32_t *routes, int32_t route_count);

#endif
