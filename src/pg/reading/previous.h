/*
 * previous.h
 *	  Reads the saved plan that the `previous` option names, and finds today's orders in it.
 */
#ifndef PAPECP_PG_READING_PREVIOUS_H
#define PAPECP_PG_READING_PREVIOUS_H

#include "pg/input/input.h"

/* Needs the orders.  `order` is their key's column. */
extern void read_previous_plan(Input *input, const Column *order);

#endif
