/*
 * arcs.h
 *	  Rounded capacity cuts on arcs: routes enter a set at least as often as it fills vehicles.
 *
 * They hold the load where the pricer does not, and forbid the cycles of q-routes.
 */
#ifndef PAPECP_BOUND_CUTS_ARCS_H
#define PAPECP_BOUND_CUTS_ARCS_H

#include "solver/bound/cuts/separation.h"
#include "solver/bound/master/relaxation.h"

/* The worst such sets, at most `most`, if columns list visits.  The caller releases the arrays. */
extern Cuts find_arc_cuts(const Relaxation *relaxation, int32_t most, double until);

#endif
