/*
 * depots.h
 *	  Reads the depots, and gives each order its own.
 */
#ifndef PAPECP_PG_READING_DEPOTS_H
#define PAPECP_PG_READING_DEPOTS_H

#include "pg/input/input.h"

extern void read_depots(Input *input);
extern void assign_depots(Input *input);
extern void mark_depots_without_vehicles(Input *input);

#endif
