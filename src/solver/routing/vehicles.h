/*
 * vehicles.h
 *	  Which type of vehicle runs which tour.
 */
#ifndef PAPECP_VEHICLES_H
#define PAPECP_VEHICLES_H

#include "solver/routing/routing.h"

/* A random type of which one is left, and which is not barred; or NONE. */
extern int32_t draw_vehicle(const Routing *routing, uint64_t barred);

/* Puts a touched tour on a random other type, if need be in exchange with another tour. */
extern void shake_vehicle(Routing *routing, int32_t tour);

/* Closes the touched tours that are empty.  The others take, or trade for, cheaper types. */
extern void settle_vehicles(Routing *routing);

#endif
