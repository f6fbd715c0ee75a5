/*
 * terms.h
 *	  What an order or its customer asks of a delivery, besides its place and its load.
 */
#ifndef PAPECP_PG_INPUT_TERMS_H
#define PAPECP_PG_INPUT_TERMS_H

#include "nodes/pg_list.h"
#include "utils/numeric.h"

#include "instance/driving.h"
#include "pg/base/dictionary.h"

/* The two ways in which an order takes up room. */
typedef enum LoadMeasure
{
	QUANTITY,
	VOLUME
} LoadMeasure;

#define MEASURE_COUNT (VOLUME + 1)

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
	double window_start;     /* -INFINITY for none */
	double window_end;       /* INFINITY for none */
	const char *window_text; /* as in the `windows` column, or NULL */
	int32 window_count;      /* 0 unless it has several, which the two ends above then span */
	const Window *windows;
	double ready_at;
	double service;
	double customer_service;       /* once for the stop */
	Numeric priority;              /* NULL counts as 0 */
	Numeric spot_freight;          /* NULL for never, as it is for every locked order */
	const Key *place;              /* where the vehicle parks, or NULL */
	Numeric pickup[MEASURE_COUNT]; /* NULL for none */
} Terms;

extern const Terms no_terms;

/* Each order has one at least. */
extern int32 count_windows(const Terms *terms);
extern Window true_window(const Terms *terms, int32 index);

/* The part of a window in which service is planned to begin, under the `margin` option. */
extern Window planned_window(const Terms *terms, int32 index, double margin);

/* The true window that a visit at this time was planned for: the last, if it is late for all. */
extern Window window_served(const Terms *terms, double service_start, double margin);

#endif
