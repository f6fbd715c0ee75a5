/*
 * recreate.h
 *	  The second half of a step: put each removed item where it costs least.
 */
#ifndef PAPECP_SEARCH_RECREATE_H
#define PAPECP_SEARCH_RECREATE_H

#include "solver/search/ruin.h"

/*
 * Gives up, and returns false, once the step looks sure to cost over `ceiling`.  An item stays
 * unrouted where that is cheapest.
 */
extern bool recreate(Search *search, Ruin ruin, double ceiling);

#endif
