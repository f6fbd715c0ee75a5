/*
 * branching.h
 *	  Chooses how to branch on a fractional layout.
 */
#ifndef PAPECP_BOUND_LAYOUTS_BRANCHING_H
#define PAPECP_BOUND_LAYOUTS_BRANCHING_H

#include "solver/bound/layouts/layout.h"

/* A count of routes that is at most `floor` on side 0, and above it on side 1. */
typedef struct Branching
{
	int32_t *from_level; /* as in a LayoutRow */
	uint64_t vehicles;
	double floor;
	double bounds[2];
} Branching;

/*
 * Fills in a branching, whose from_level the caller provides, or returns false if the layout is
 * whole.  The layout keeps its rows, but not its support.
 */
extern bool choose_branching(Layout *layout, double cutoff, Branching *branching);

/* Returns false if the layout has no room for the row. */
extern bool impose_branching(Layout *layout, const Branching *branching, int32_t side,
							 int32_t owner);

#endif
