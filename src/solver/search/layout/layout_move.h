/*
 * layout_move.h
 *	  One step of the search over layouts: change a route's type, and mend the rest.
 */
#ifndef PAPECP_LAYOUT_MOVE_H
#define PAPECP_LAYOUT_MOVE_H

#include "solver/search/layout/tentative_move.h"
#include "solver/search/layout/tuning.h"

#define MOST_LAID_ROUTES (MOST_BINS - SPARE_BINS)

typedef struct LayoutSearch
{
	BinDomains domains;
	Assignment *assignment;
	int32_t bin_count;
	double freight;
	double freights[MOST_BINS]; /* as of the last step that was kept */
	TentativeMove tentative;
	Bottleneck bottleneck;
} LayoutSearch;

/* Each of these routes becomes a bin.  None may be closed, or on a type that is priced by zone. */
extern LayoutSearch *layout_search_open(const Plan *plan, const int32_t *routes, int32_t count);
extern void layout_search_close(LayoutSearch *search);

/* Returns whether it changed the assignment, which then costs no more than `ceiling`. */
extern bool layout_move(LayoutSearch *search, double ceiling);

#endif
