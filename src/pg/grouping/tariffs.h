/*
 * tariffs.h
 *	  Gives a depot's vehicles the prices that depend on its orders: by zone, and by quantity.
 */
#ifndef PAPECP_PG_GROUPING_TARIFFS_H
#define PAPECP_PG_GROUPING_TARIFFS_H

#include "pg/grouping/depot_group.h"

/* `units` is how many of the instance's units of quantity make one of the user's. */
extern void scale_tariffs(DepotGroup *group, double units);

#endif
