/*
 * fleet.h
 *	  Reads the types of vehicle, and finds which rules they switch on.
 */
#ifndef PAPECP_PG_READING_FLEET_H
#define PAPECP_PG_READING_FLEET_H

#include "pg/input/input.h"

/* Needs the depots. */
extern void read_fleet(Input *input);

#endif
