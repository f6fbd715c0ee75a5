/*
 * two_opt.h
 *	  Moves that cut trips and join the pieces anew, and so move more items than any string does.
 */
#ifndef PAPECP_SEARCH_TWO_OPT_H
#define PAPECP_SEARCH_TWO_OPT_H

#include "solver/search/state.h"

/*
 * Begins a step.  Where the neighbour is on another trip, the two trade their ends, by Potvin and
 * Rousseau's 2-opt*.  Without a clock, one on the same trip reverses the stretch between them.
 * Returns the neighbour's trip; or NONE, with nothing changed, if that would break a firm rule.
 */
extern int32_t two_opt(Search *search, int32_t item);

/*
 * Begins a step.  The item's trip ends where it would fill a random type of vehicle, or else at the
 * item, and a new trip takes the rest.  Returns that; or NONE, with nothing changed.
 */
extern int32_t split_trip(Search *search, int32_t item);

#endif
