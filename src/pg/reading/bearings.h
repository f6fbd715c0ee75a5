/*
 * bearings.h
 *	  Gives each order its distance and azimuth from its depot.
 */
#ifndef PAPECP_PG_READING_BEARINGS_H
#define PAPECP_PG_READING_BEARINGS_H

#include "pg/input/input.h"

extern void measure_deliveries(Input *input);

#endif
