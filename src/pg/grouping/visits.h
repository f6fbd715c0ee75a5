/*
 * visits.h
 *	  Divides a customer's orders into visits, so that the windows of each have a moment in common.
 */
#ifndef PAPECP_PG_GROUPING_VISITS_H
#define PAPECP_PG_GROUPING_VISITS_H

#include "pg/input/delivery.h"

/* Takes the orders of one customer at one place, sets their `visit`, and returns how many. */
extern int32 number_visits(Delivery *const *deliveries, int32 count);

#endif
