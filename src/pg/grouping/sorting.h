/*
 * sorting.h
 *	  The order in which a depot's instance lists the orders.
 */
#ifndef PAPECP_PG_GROUPING_SORTING_H
#define PAPECP_PG_GROUPING_SORTING_H

#include "pg/input/delivery.h"

/* A stop is one customer at one address. */
extern int compare_stops(const Delivery *a, const Delivery *b);

extern int compare_windows(const Delivery *a, const Delivery *b);

/* Zero for the orders of a stop that are alike in all that makes a bundle. */
extern int compare_bundles(const Delivery *a, const Delivery *b);

/* By depot, stop and bundle. */
extern void sort_deliveries(Delivery **deliveries, int32 count);

#endif
