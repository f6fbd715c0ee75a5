/*
 * split.h
 *	  Chooses how to branch on a fractional layout.
 */
#ifndef PAPECP_SPLIT_H
#define PAPECP_SPLIT_H

#include "solver/bound/layout.h"

/* A count of routes that is at most `floor` on side 0, and above it on side 1. */
typedef struct Split
{
	int32_t *from_level; /* as in a Row */
	uint64_t vehicles;
	double floor;
	double bounds[2];
} Split;

/*
 * Fills in a split, whose from_level the caller provides, or returns false if the layout is
 * whole.  The layout keeps its rows, but not its support.
 */
extern bool choose_split(Layout *layout, double cutoff, Split *split);

/* Returns false if the layout has no room for the row. */
extern bool impose_split(Layout *layout, const Split *split, int32_t side, int32_t owner);

#endif
