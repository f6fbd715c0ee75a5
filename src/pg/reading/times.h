/*
 * times.h
 *	  Settles each order's windows and times, once its customer's are known.
 */
#ifndef PAPECP_PG_READING_TIMES_H
#define PAPECP_PG_READING_TIMES_H

#include "pg/input/input.h"

/* Gives `invalid_window` to the orders whose times make no sense, and takes those times away. */
extern void settle_times(Input *input);

#endif
