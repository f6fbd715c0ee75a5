/*
 * transfer.h
 *	  Passes load from one bin to another, by moving and swapping whole lots.
 */
#ifndef PAPECP_LAYOUT_TRANSFER_H
#define PAPECP_LAYOUT_TRANSFER_H

#include "solver/search/layout/assignment.h"

/* Passes on about `wanted` of a measure, as far as the taker has room.  False if nothing went. */
extern bool transfer_load(Assignment *assignment, int32_t measure, int32_t from, int32_t to,
						  double wanted);

#endif
