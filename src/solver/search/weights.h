/*
 * weights.h
 *	  The temperature, and the prices of all but the freight, as a search cools.
 */
#ifndef PAPECP_SEARCH_WEIGHTS_H
#define PAPECP_SEARCH_WEIGHTS_H

#include "solver/search/stage.h"
#include "solver/search/state.h"

/* The sizes of things in one search, by which all weights are set. */
typedef struct Magnitudes
{
	double freight; /* above zero, even where the vehicles are free */
	double driven;  /* the part of it that is billed by the km or the hour */
	double way;     /* above zero, as are the rest */
	double leg;     /* the mean way between two stops */
	double reach;   /* the sum of the trips' farthest distances */
	int32_t trips;
	int32_t riders;
	double per_item;
	double per_trip;
} Magnitudes;

/* How the trips' penalties move. */
typedef struct PenaltyControl
{
	Penalty unit; /* about what it saves to break a limit */
	Penalty least;
	double fall; /* of a valid trip's penalties, in each round */
} PenaltyControl;

extern Magnitudes measure_magnitudes(const Search *search);

/* For a search with no trips to go by. */
extern void weigh_for_construction(Search *search);

/* Sets the weights for this point of a cooling, and returns the temperature. */
extern double set_weights(Search *search, const Magnitudes *magnitudes, const Stage *stage,
						  double progress);

/* Sets what each item is worth where not all are served. */
extern void weigh_service(Search *search, const Shortfall *shortfall);

extern PenaltyControl first_penalties(const Magnitudes *magnitudes);

/*
 * After a round of steps, in which all trips were valid at some moment or never: what is broken now
 * gets dearer, and the rest a little cheaper.
 */
extern void adapt_penalties(Search *search, PenaltyControl *control, bool was_valid);

#endif
