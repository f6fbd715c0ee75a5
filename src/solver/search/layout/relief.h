/*
 * relief.h
 *	  Finds a route that turns, reaches farther, grows or opens to take the parcels of a jam.
 */
#ifndef PAPECP_RELIEF_H
#define PAPECP_RELIEF_H

#include "solver/search/layout/sketch.h"

/* Adds its new type to the sketch, or returns false. */
extern bool find_relief(Sketch *sketch, const Jam *jam);

#endif
