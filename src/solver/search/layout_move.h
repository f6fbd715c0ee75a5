/*
 * layout_move.h
 *	  One step of the search over layouts: change a route's type, and mend the rest.
 */
#ifndef PAPECP_LAYOUT_MOVE_H
#define PAPECP_LAYOUT_MOVE_H

#include "solver/search/sketch.h"

typedef struct LayoutSearch
{
	Assignment *assignment;
	int32_t bin_count;
	double freight;
	double freights[MOST_BINS]; /* as of the last step that was kept */
	Sketch sketch;
	Jam jam;
} LayoutSearch;

/* Prices the bins that have changed, and keeps the changes. */
extern void layout_keep(LayoutSearch *search);

/* Returns whether it changed the assignment, which then costs no more than `ceiling`. */
extern bool layout_move(LayoutSearch *search, double ceiling);

#endif
