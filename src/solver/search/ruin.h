/*
 * ruin.h
 *	  The first half of a step: remove items that could take each other's places.
 */
#ifndef PAPECP_SEARCH_RUIN_H
#define PAPECP_SEARCH_RUIN_H

#include "solver/search/state.h"

typedef enum Ruin
{
	STRINGS,      /* of consecutive visits, from trips that pass near one item; needs `driving` */
	RELATED_TRIPS /* items by their reach and their angle, from trips that are alike in both */
} Ruin;

/* It may also remove unrouted items, to be tried again, and change vehicles and duties. */
extern void remove_strings(Search *search);
extern void remove_from_related_trips(Search *search);

#endif
