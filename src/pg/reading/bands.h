/*
 * bands.h
 *	  Reads the prices by band of distance, and refuses any that fall with it.
 */
#ifndef PAPECP_PG_READING_BANDS_H
#define PAPECP_PG_READING_BANDS_H

#include "pg/input/input.h"

extern void read_rates(Input *input);

/* Sorts and checks each vehicle's rates, and gives its model their bands. */
extern void build_bands(Input *input);

#endif
