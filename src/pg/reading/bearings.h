/*
 * bearings.h
 *	  Gives each order its distance and azimuth from its depot.
 */
#ifndef PAPECP_PG_READING_BEARINGS_H
#define PAPECP_PG_READING_BEARINGS_H

#include "pg/input/input.h"

extern void measure_deliveries(Input *input);

/* A parcel carrier goes where no route does.  The caller is told, since the place may be wrong. */
extern void send_far_orders_at_spot(Input *input);

#endif
