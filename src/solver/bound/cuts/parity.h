/*
 * parity.h
 *	  Finds odd sets of items that a layout covers only by halves of routes.
 *
 * CountRow each route once for every two of the set that it could carry, and once for one left
 * over.  Then the routes number at least half the set, rounded up.
 */
#ifndef PAPECP_BOUND_CUTS_PARITY_H
#define PAPECP_BOUND_CUTS_PARITY_H

#include "solver/bound/cuts/separation.h"

/* Their resource is PRESENCE.  The caller releases both arrays. */
extern Cuts find_odd_sets(const Network *network, int32_t most);

#endif
