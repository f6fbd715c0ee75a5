/*
 * sorting.h
 *	  The order in which a depot's instance lists the orders.
 */
#ifndef PAPECP_PG_GROUPING_SORTING_H
#define PAPECP_PG_GROUPING_SORTING_H

#include "pg/input/delivery.h"

/* A door is one customer at one place.  It is one stop for each of its visits. */
extern int compare_doors(const Delivery *a, const Delivery *b);
extern int compare_stops(const Delivery *a, const Delivery *b);

/* By depot, door, stop and bundle. */
extern void sort_deliveries(Delivery **deliveries, int32 count);

#endif
