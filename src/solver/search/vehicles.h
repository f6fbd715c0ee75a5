/*
 * vehicles.h
 *	  Which type of vehicle, and which driver, runs which trip.
 */
#ifndef PAPECP_SEARCH_VEHICLES_H
#define PAPECP_SEARCH_VEHICLES_H

#include "solver/search/state.h"

/* Before the insertions: gives some of the step's trips another vehicle or duty, at random. */
extern void shake_vehicles(Search *search);

/* The same, and it closes some emptied trips and may open an empty one, for items near the seed. */
extern void vary_fleet(Search *search, int32_t seed);

/* An empty trip next to another in its duty, or else in a new duty, on no barred type; or NONE. */
extern int32_t open_trip_like(Search *search, int32_t beside, uint64_t barred);

/* After them: the touched trips take, or trade for, cheaper vehicles and places in duties. */
extern void settle_vehicles(Search *search);

#endif
