/*
 * zones.h
 *	  Reads the orders' zones, and what each vehicle that is priced by zone asks for them.
 */
#ifndef PAPECP_PG_READING_ZONES_H
#define PAPECP_PG_READING_ZONES_H

#include "pg/input/input.h"

/* Returns NULL for a null or a blank. */
extern const Zone *read_zone(Input *input, const RowScan *scan, Column *column);

/* Needs the zones of all orders, since it keeps no other's price. */
extern void read_zone_prices(Input *input);

#endif
