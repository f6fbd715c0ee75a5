/*
 * fleet.h
 *	  Reads the types of vehicle and their rates, and refuses nonsense in them.
 */
#ifndef PAPECP_PG_READING_FLEET_H
#define PAPECP_PG_READING_FLEET_H

#include "pg/input/input.h"

extern void read_fleet(Input *input);

#endif
