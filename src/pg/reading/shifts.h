/*
 * shifts.h
 *	  Reads the drivers' shifts.
 */
#ifndef PAPECP_PG_READING_SHIFTS_H
#define PAPECP_PG_READING_SHIFTS_H

#include "pg/input/input.h"

/* Needs the depots and the fleet. */
extern void read_shifts(Input *input);

#endif
