/*
 * shifts.h
 *	  Puts the shifts that are worked at a depot into its instance.
 */
#ifndef PAPECP_PG_GROUPING_SHIFTS_H
#define PAPECP_PG_GROUPING_SHIFTS_H

#include "pg/grouping/depot_group.h"

/* Needs the vehicles.  Sets `available` of those that have shifts, and mends their drivers. */
extern void take_shifts(DepotGroup *group, Driving *driving, Driver *drivers);

#endif
