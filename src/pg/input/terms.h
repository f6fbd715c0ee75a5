/*
 * terms.h
 *	  What an order or its customer asks of a delivery, besides its place and its load.
 */
#ifndef PAPECP_PG_INPUT_TERMS_H
#define PAPECP_PG_INPUT_TERMS_H

#include "nodes/pg_list.h"
#include "utils/numeric.h"

/* A town, a district or a range of postcodes that some order of the call is in. */
typedef struct Zone
{
	const char *name; /* as the orders or their customers spell it */
	int32 index;
} Zone;

/* Times are seconds from midnight.  What is missing, or not switched on, is as in `no_terms`. */
typedef struct Terms
{
	List *requires; /* the Key of each feature: the order's, its customer's and its category's */
	const Zone *zone;
	double window_start; /* -INFINITY for none */
	double window_end;   /* INFINITY for none */
	double service;
	double customer_service; /* once for the stop */
	Numeric priority;        /* NULL counts as 0 */
	Numeric spot_freight;    /* NULL for never, as it is for every locked order */
} Terms;

extern const Terms no_terms;

#endif
