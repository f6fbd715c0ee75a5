/*
 * exchange.h
 *	  A step for a fleet that must be filled to the brim, which greedy insertion seldom does.
 */
#ifndef PAPECP_SEARCH_EXCHANGE_H
#define PAPECP_SEARCH_EXCHANGE_H

#include "solver/search/state.h"

/*
 * A trip that is overloaded, or else any, trades up to two items for up to two of another trip's or
 * of the unrouted ones: those whose sizes suit best.  Returns false if the step is to be undone.
 */
extern bool exchange_items(Search *search);

#endif
