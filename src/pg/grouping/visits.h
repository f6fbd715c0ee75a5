/*
 * visits.h
 *	  Divides a customer's orders into visits, so that the windows of each have a moment in common.
 */
#ifndef PAPECP_PG_GROUPING_VISITS_H
#define PAPECP_PG_GROUPING_VISITS_H

#include "pg/input/delivery.h"

/* Gives sorted orders their usual visits, and keeps them sorted. */
extern void divide_into_visits(Delivery **sorted, int32 count);

/*
 * Reorders some orders of one door, and gives them the fewest visits that their own windows allow.
 * Those that would get the visit `shunned` get another, if they can; NAN shuns none.
 * Returns how many visits that is.
 */
extern int32 share_visits(Delivery **deliveries, int32 count, double shunned);

#endif
