/*
 * incumbent.h
 *	  The best trips that a search has met.
 */
#ifndef PAPECP_SEARCH_INCUMBENT_H
#define PAPECP_SEARCH_INCUMBENT_H

#include "solver/search/state.h"

typedef struct Incumbent
{
	Search *search;
	Totals totals;
	double excess; /* of all limits, where a trip breaks any */
	Listing listing;
	bool improved; /* since the start */
} Incumbent;

/* It starts from the trips as they are. */
extern Incumbent incumbent_open(Search *search);
extern void incumbent_close(Incumbent *incumbent);

/*
 * Takes the trips in if they are better: valid first, then serving the most, then cheapest with
 * their moves, then by the second objective.
 */
extern void incumbent_offer(Incumbent *incumbent);

#endif
