/*
 * insertion.h
 *	  The cheapest place for one item.
 *
 * The costs here are estimates.  Each trip is measured as it changes, and only those figures decide
 * whether a step is kept.
 */
#ifndef PAPECP_SEARCH_INSERTION_H
#define PAPECP_SEARCH_INSERTION_H

#include "solver/search/duties.h"

typedef struct Insertion
{
	double cost;
	int32_t trip;    /* NONE for a new one */
	int32_t vehicle; /* that the trip is to have; NONE if no place was found */
	int32_t after;   /* a node */
	bool new_stop;
	Window window;
	Posting posting; /* of a new trip */
} Insertion;

typedef enum Breadth
{
	NEAR_TRIPS, /* the step's targets and the neighbours' trips, overlooking a place now and then */
	ALL_TRIPS,
	OTHER_TRIPS, /* as the first, but not the trip that it came from */
	ONE_TRIP,    /* the one given as Removal.from */
	NEW_TRIP     /* as the first, but a new trip if any place there costs more than nothing */
} Breadth;

/* For a removed item.  It finds only what costs less than `ceiling`. */
extern Insertion find_insertion(Search *search, Removal removal, Breadth breadth, double ceiling);

/* Returns false, with nothing changed, if there is no room for a new trip. */
extern bool make_insertion(Search *search, int32_t item, const Insertion *insertion);

/* A random type of which a vehicle is idle or that has shifts, and which is not barred; or NONE. */
extern int32_t draw_vehicle(Search *search, uint64_t barred);

#endif
