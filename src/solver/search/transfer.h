/*
 * transfer.h
 *	  From a plan's routes to a search's trips, and back.
 */
#ifndef PAPECP_SEARCH_TRANSFER_H
#define PAPECP_SEARCH_TRANSFER_H

#include "solver/search/state.h"

/*
 * A search that starts from the plan, for about so many seconds.  The plan's routes may break their
 * limits, and those that have no duty yet are given one.
 */
extern Search *search_open(const Plan *plan, double seconds);

/* Writes the trips over what the listing has.  It must have room for all that there can be. */
extern void list_trips(const Search *search, Listing *listing);

/* Replaces the plan's routes, and prices their duties exactly. */
extern void store_listing(Plan *plan, Listing *listing);
extern void search_store(const Search *search, Plan *plan);

#endif
