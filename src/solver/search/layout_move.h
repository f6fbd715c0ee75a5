/*
 * layout_move.h
 *	  One step of the search over layouts: change a route's type, and mend the rest.
 */
#ifndef PAPECP_LAYOUT_MOVE_H
#define PAPECP_LAYOUT_MOVE_H

#include "solver/search/balance.h"

typedef struct LayoutSearch
{
	Assignment *assignment;
	int32_t bin_count;
	double freight;
	Jam jam;
} LayoutSearch;

/* Each item must be a stop of its own, where stops matter. */
extern double assignment_freight(const Assignment *assignment, int32_t bin_count);

/* Returns whether it changed the assignment, which then costs no more than `ceiling`. */
extern bool layout_move(LayoutSearch *search, double ceiling);

#endif
